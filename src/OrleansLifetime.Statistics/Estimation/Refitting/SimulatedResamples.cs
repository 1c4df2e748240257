using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>Samples with times of their own, as a parametric bootstrap draws them. No table serves those, so a few seeds are evaluated for each.</summary>
internal sealed unsafe class SimulatedResamples : LaneResamples
{
    private const int Lanes = Kernel.Lanes;

    private readonly RefitProblem problem;
    private readonly TermKernels?[] kernels = new TermKernels?[TermKernels.Kinds];
    private readonly List<TermKind> kinds = [];
    private readonly LaneLikelihood scoring = new();
    private readonly double[] seedPoints;
    private readonly bool hasChoice;
    private IReadOnlyList<LifetimeData> samples = [];
    private double[] times = [];
    private double[] weights = [];
    private double[] features = [];

    public SimulatedResamples(RefitProblem problem, Basins basins)
        : base(problem)
    {
        (this.problem, hasChoice) = (problem, basins.Members.Length > 1);
        Seeds = new Seeds(hasChoice ? basins : Basins.Single([problem.Estimate]), 2 * Lanes / Seeds.Columns);
        seedPoints = new double[(Seeds.Count + Lanes - 1) / Lanes * Lanes * problem.Dimension];
        for (var i = 0; i < seedPoints.Length; i++)
        {
            seedPoints[i] = Seeds[Math.Min((i / (Lanes * problem.Dimension) * Lanes) + (i % Lanes), Seeds.Count - 1)][i / Lanes % problem.Dimension];
        }
    }

    public override Seeds Seeds { get; }

    public void Reset(IReadOnlyList<LifetimeData> next)
    {
        samples = next;
        Span<int> capacities = stackalloc int[TermKernels.Kinds];
        for (var i = 0; i < samples.Count; i++)
        {
            SampleTerms.RaiseToSizes(samples[i], problem.Space.Law.Start, capacities);
        }

        kinds.Clear();
        Likelihood.Reset(problem.Dimension, problem.Space.Constants);
        scoring.Reset(problem.Dimension, problem.Space.Constants);
        for (var kind = 0; kind < capacities.Length; kind++)
        {
            if (capacities[kind] is > 0 and var capacity)
            {
                var compiled = kernels[kind] ??= TermKernels.Of(problem.Space.Law, (TermKind)kind);
                kinds.Add((TermKind)kind);
                Likelihood.Add(compiled, capacity);
                scoring.Add(compiled, capacity);
                Grow(ref times, 2 * capacity);
                Grow(ref weights, capacity);
                Grow(ref features, compiled.FeatureCount * capacity);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Load(int index, int lane)
    {
        var rows = samples[index].Rows;
        for (var group = 0; group < kinds.Count; group++)
        {
            var (kind, count, ends) = (kinds[group], 0, times.Length / 2);
            foreach (ref readonly var row in rows)
            {
                if (Objectives.Likelihood.Contributes(row, kind, problem.Space.Law.Start))
                {
                    times[count] = Objectives.Likelihood.TimeOf(row, kind);
                    times[ends + count] = Objectives.Likelihood.EndOf(row, kind);
                    weights[count++] = row.TotalWeight;
                }
            }

            times.AsSpan(ends, count).CopyTo(times.AsSpan(count));
            var terms = Likelihood[group];
            var computed = features.AsSpan(0, terms.Kernels.FeatureCount * count);
            terms.Kernels.ComputeFeatures(times.AsSpan(0, kind.HasTwoTimes() ? 2 * count : count), computed);
            terms.Load(lane, computed, weights.AsSpan(0, count));
            if (hasChoice)
            {
                scoring[group].Share(computed, weights.AsSpan(0, count));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Shortlist Score()
    {
        if (!hasChoice)
        {
            return new Shortlist(Shortlist.Tagged(Vector256<float>.One, 0), 0);
        }

        var values = stackalloc double[2 * Lanes];
        fixed (double* points = seedPoints)
        {
            for (var first = 0; first < Seeds.Count; first += Lanes)
            {
                scoring.Values(points + (first * problem.Dimension), values + first);
            }
        }

        var (best, baseline) = (Shortlist.Nothing, double.IsFinite(values[0]) ? values[0] : 0);
        var gains = stackalloc float[Seeds.Columns];
        for (var row = 0; row < Seeds.Rows; row++)
        {
            for (var column = 0; column < Seeds.Columns; column++)
            {
                var gain = values[(row * Seeds.Columns) + column] - baseline;
                gains[column] = Math.Abs(gain) < 1e30 ? (float)gain : -1e30f;
            }

            best = Vector256.MaxNative(best, Shortlist.Tagged(Vector256.Load(gains), row));
        }

        return new Shortlist(best, baseline);
    }

    private static void Grow(ref double[] buffer, int length) => buffer = buffer.Length < length ? new double[length] : buffer;
}
