using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Data;

/// <summary>
/// Maximises Turnbull's likelihood over the cumulative hazard, in which it is concave even under truncation.
/// EM steps, which alone would crawl, alternate with steps of the iterative convex minorant (Wellner and Zhan 1997).
/// </summary>
/// <param name="survivors">For each interval, the units known to have lived through it.</param>
/// <param name="failures">Units that failed somewhere in the intervals from From up to, but without, To.</param>
internal sealed class HazardSolver(double[] survivors, (int From, int To, double Count)[] failures)
{
    private const int MaximumIterations = 5000;
    private const int MaximumHalvings = 12;
    private const double Tolerance = 1e-10;

    /// <summary>The cumulative hazard before the first interval, and after each.</summary>
    public double[] Cumulative { get; private set; } = new double[survivors.Length + 1];

    public bool Solve()
    {
        var candidates = SumOverFailures(_ => 1);
        for (var j = 0; j < survivors.Length; j++)
        {
            Cumulative[j + 1] = Cumulative[j] + (1.0 / survivors.Length);
        }

        for (var iteration = 0; iteration < MaximumIterations; iteration++)
        {
            var before = Cumulative;
            Cumulative = ExpectationStep(candidates);
            Cumulative = MinorantStep();
            if (before.Zip(Cumulative).All(pair => Math.Abs(pair.First - pair.Second) < Tolerance))
            {
                return true;
            }
        }

        return false;
    }

    private double[] ExpectationStep(double[] candidates)
    {
        var expected = SumOverFailures(hazard => -1 / Portable.Expm1(-hazard));
        var next = new double[Cumulative.Length];
        for (var j = 0; j < survivors.Length; j++)
        {
            next[j + 1] = next[j] + ((Cumulative[j + 1] - Cumulative[j]) * Math.Max(0, expected[j]) / (survivors[j] + candidates[j]));
        }

        return next;
    }

    private double[] MinorantStep()
    {
        var slope = new double[Cumulative.Length];
        var curvature = new double[Cumulative.Length];
        for (var j = 0; j < survivors.Length; j++)
        {
            slope[j] += survivors[j];
            slope[j + 1] -= survivors[j];
        }

        foreach (var (from, to, count) in failures)
        {
            var odds = 1 / Portable.Expm1(Cumulative[to] - Cumulative[from]);
            slope[to] += count * odds;
            slope[from] -= count * odds;
            curvature[to] += count * odds * (1 + odds);
            curvature[from] += count * odds * (1 + odds);
        }

        var trial = IncreasingNewtonPoint(slope, curvature);
        var reached = LogLikelihood(Cumulative);
        for (var halving = 0; halving < MaximumHalvings; halving++)
        {
            if (LogLikelihood(trial) > reached)
            {
                return trial;
            }

            for (var j = 0; j < trial.Length; j++)
            {
                trial[j] = (trial[j] + Cumulative[j]) / 2;
            }
        }

        return Cumulative;
    }

    /// <summary>The diagonal Newton step, made increasing by pooling adjacent violators.</summary>
    private double[] IncreasingNewtonPoint(double[] slope, double[] curvature)
    {
        const double LeastCurvature = 1e-6;
        var pools = new Stack<(int Start, double Sum, double Weight)>();
        for (var j = 1; j < Cumulative.Length; j++)
        {
            var weight = Math.Max(curvature[j], LeastCurvature);
            var pool = (Start: j, Sum: (weight * Cumulative[j]) + slope[j], Weight: weight);
            while (pools.TryPeek(out var previous) && previous.Sum / previous.Weight >= pool.Sum / pool.Weight)
            {
                pool = (pools.Pop().Start, previous.Sum + pool.Sum, previous.Weight + pool.Weight);
            }

            pools.Push(pool);
        }

        var point = new double[Cumulative.Length];
        for (var end = point.Length; pools.TryPop(out var pool); end = pool.Start)
        {
            point.AsSpan(pool.Start..end).Fill(Math.Max(0, pool.Sum / pool.Weight));
        }

        return point;
    }

    private double LogLikelihood(double[] cumulative)
    {
        var sum = 0.0;
        for (var j = 0; j < survivors.Length; j++)
        {
            sum -= survivors[j] * (cumulative[j + 1] - cumulative[j]);
        }

        foreach (var (from, to, count) in failures)
        {
            sum += count * Portable.Log(-Portable.Expm1(cumulative[from] - cumulative[to]));
        }

        return sum;
    }

    /// <summary>For each interval, a function of each row's hazard, summed over the units that may have failed in it.</summary>
    private double[] SumOverFailures(Func<double, double> ofHazard)
    {
        var sums = new double[Cumulative.Length];
        foreach (var (from, to, count) in failures)
        {
            var term = count * ofHazard(Cumulative[to] - Cumulative[from]);
            sums[from] += term;
            sums[to] -= term;
        }

        for (var j = 1; j < sums.Length; j++)
        {
            sums[j] += sums[j - 1];
        }

        return sums;
    }
}
