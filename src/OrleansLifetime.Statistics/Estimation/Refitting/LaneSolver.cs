using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>The inner loop of the product: one resample to a lane, each taking the next as it finishes. It allocates nothing.</summary>
internal sealed class LaneSolver(RefitProblem problem)
{
    // A short Newton step that promises less than this is taken unseen: its error is of the order of the square.
    private const double ShortStepGain = 1e-3;

    // A seed only has to be near a maximum, and dropping the hard ones would hide their basin.
    private const double RoughestSeed = 100;

    private static readonly ClimbLimits RefitLimits = new(600, Tolerances.ClimbGain) { ShortStepTolerance = ShortStepGain };
    private static readonly ClimbLimits PolishLimits = new(50, Tolerances.ClimbGain / 100);

    private readonly LaneNewton newton = new(problem.Dimension);
    private readonly int[] resampleOfLane = new int[Kernel.Lanes];
    private readonly Shortlist[] shortlists = new Shortlist[Kernel.Lanes];

    // One bit for each lane whose resample has had its climb from moderate parameters.
    private uint cameBack;

    /// <summary>
    /// Climbs from each resample's best seed, then from the best of every other basin that comes within a margin of the maximum so far.
    /// Resamples on which an approximation cannot be trusted go to <paramref name="doubtful"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(LaneResamples resamples, ReadOnlySpan<int> indices, double margin, Solutions solutions, List<int> doubtful, CancellationToken cancellation)
    {
        var (seeds, values, hasRidges) = (resamples.Seeds, solutions.Values, !problem.Space.IsBoxed);
        Span<double> point = stackalloc double[problem.Dimension];
        newton.Reset(problem.Space.Box, RefitLimits);
        for (var next = 0; next < indices.Length || newton.Busy != 0;)
        {
            for (; next < indices.Length && newton.IdleLane is var lane and >= 0; next++)
            {
                var index = resampleOfLane[lane] = indices[next];
                resamples.Load(index, lane);
                (values[index], solutions.Ends[index], shortlists[lane]) = (double.NegativeInfinity, ClimbEnd.NotFinite, resamples.Score());
                cameBack &= ~(1u << lane);
                var first = shortlists[lane].Take(seeds, double.NegativeInfinity);
                newton.Start(lane, (uint)first < seeds.Count ? seeds[first] : problem.Estimate);
            }

            cancellation.ThrowIfCancellationRequested();
            for (var finished = newton.Advance(resamples.Likelihood); finished != 0; finished &= finished - 1)
            {
                var lane = BitOperations.TrailingZeroCount(finished);
                var index = resampleOfLane[lane];
                if (!(resamples.Roughness(lane) <= 1))
                {
                    doubtful.Add(index);
                    continue;
                }

                var (value, end) = (newton.ReadExtrapolated(lane, point), newton.End(lane));
                if (end != ClimbEnd.NotFinite && value > values[index])
                {
                    (values[index], solutions.Ends[index]) = (value, end);
                    point.CopyTo(solutions.Point(index));
                }

                var best = values[index];
                if (shortlists[lane].Take(seeds, best - margin) is var seed && (uint)seed < seeds.Count)
                {
                    // The floor soon ends a climb that heads for the maximum already found.
                    newton.Start(lane, seeds[seed], best + Tolerances.SameHeight);
                }
                else if (hasRidges && (solutions.Ends[index] != ClimbEnd.Peak || problem.Space.Remoteness(solutions.Point(index)) > Tolerances.Moderate))
                {
                    ComeBackOnce(lane, solutions.Point(index), point);
                }
            }
        }
    }

    /// <summary>Climbs on from each solution to full precision, and records the Hessian there.</summary>
    public void Polish(LaneResamples resamples, ReadOnlySpan<int> indices, Solutions solutions, CancellationToken cancellation) =>
        Restart(resamples, indices, solutions, PolishLimits, cancellation);

    /// <summary>Replaces each solution's extrapolated value with the one at its point, which stays where it is.</summary>
    public void Evaluate(LaneResamples resamples, ReadOnlySpan<int> indices, Solutions solutions, CancellationToken cancellation) =>
        Restart(resamples, indices, solutions, new ClimbLimits(1, 0), cancellation);

    /// <summary>Climbs from each start on the resample that it names. A summit that cannot be trusted is left null.</summary>
    public Summit?[] Explore(LaneResamples resamples, IReadOnlyList<(int Resample, double[] Point)> starts, CancellationToken cancellation)
    {
        var summits = new Summit?[starts.Count];
        newton.Reset(problem.Space.Box, RefitLimits);
        newton.Run(resamples.Likelihood, starts.Count, (task, lane) =>
        {
            resamples.Load(starts[task].Resample, lane);
            newton.Start(lane, starts[task].Point);
        }, (task, lane) =>
        {
            var point = new double[problem.Dimension];
            summits[task] = resamples.Roughness(lane) <= RoughestSeed ? new Summit(point, newton.ReadExtrapolated(lane, point), newton.End(lane), 0) : null;
        }, cancellation);
        return summits;
    }

    /// <summary>Far out, a ridge is so level that a climb cannot tell whether there is a maximum further in. One from nearer in can.</summary>
    private void ComeBackOnce(int lane, ReadOnlySpan<double> far, Span<double> start)
    {
        const double Reach = 3;
        var (middle, share) = (problem.Space.Middle, Reach / problem.Space.Remoteness(far));
        if (share < 1 && (cameBack & (1u << lane)) == 0)
        {
            for (var i = 0; i < start.Length; i++)
            {
                start[i] = middle[i] + (share * (far[i] - middle[i]));
            }

            cameBack |= 1u << lane;
            newton.Start(lane, start);
        }
    }

    private void Restart(LaneResamples resamples, ReadOnlySpan<int> indices, Solutions solutions, ClimbLimits limits, CancellationToken cancellation)
    {
        var order = indices.ToArray();
        newton.Reset(problem.Space.Box, limits);
        newton.Run(resamples.Likelihood, order.Length, (task, lane) =>
        {
            resamples.Load(order[task], lane);
            newton.Start(lane, solutions.Ends[order[task]] == ClimbEnd.NotFinite ? problem.Estimate : solutions.Point(order[task]));
        }, (task, lane) =>
        {
            var index = order[task];
            solutions.Values[index] = newton.ReadEvaluated(lane, solutions.Point(index), solutions.Hessian(index));
            solutions.Ends[index] = limits.MaxIterations > 1 ? newton.End(lane) : solutions.Ends[index];
        }, cancellation);
    }
}
