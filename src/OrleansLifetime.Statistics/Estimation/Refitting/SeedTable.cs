using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>Every seed's terms at every point, tabulated once. Scoring all seeds for a resample is then one small matrix-vector product. For one thread.</summary>
internal sealed unsafe class SeedTable
{
    /// <summary>The most resamples that are scored together.</summary>
    public const int Block = 64;

    private const int Lanes = Kernel.Lanes;
    private const int RowsPerPass = 8;
    private const int PassLength = RowsPerPass * Seeds.Columns;

    // Stands for a term that is not finite: it ranks last, yet vanishes with a weight of zero.
    private const float Hopeless = -1e20f;

    // [pass][point][seed], less the baseline, so that single precision is ample.
    private readonly AlignedBuffer table;
    private readonly double[] baseline;
    private readonly int[] allPoints;
    private readonly int passes;
    private readonly AlignedBuffer waitingPoints;
    private readonly (int End, double Baseline)[] waiting = new (int, double)[Block];
    private int waitingCount;

    /// <param name="knots">Those whose points the groups are, if any.</param>
    public SeedTable(RefitSpace problem, TermPoints[] groups, Seeds seeds, Knots? knots = null)
    {
        var likelihood = new LaneLikelihood<double>();
        likelihood.Reset(problem.Dimension, problem.Space.Constants);
        foreach (var group in groups)
        {
            likelihood.Add(group.Kernels, group.Count).Share(group.Features, group.Weights);
        }

        (baseline, passes) = (new double[groups.Sum(group => group.Count)], (seeds.Rows + RowsPerPass - 1) / RowsPerPass);
        table = new AlignedBuffer(passes * baseline.Length * PassLength / 2, zeroed: false);
        allPoints = [.. Enumerable.Range(0, baseline.Length)];
        waitingPoints = new AlignedBuffer(Block * baseline.Length, zeroed: false);
        var terms = new AlignedBuffer(baseline.Length * Lanes);
        var points = stackalloc double[problem.Dimension * Lanes];
        for (var first = 0; first < passes * PassLength; first += Lanes)
        {
            for (var i = 0; i < problem.Dimension * Lanes; i++)
            {
                points[i] = seeds[Math.Min(first + (i % Lanes), seeds.Count - 1)][i / Lanes];
            }

            likelihood.Tabulate(points, terms.Pointer);
            knots?.ToControlValues(terms.Span, Lanes);
            if (first == 0)
            {
                ChooseBaseline(terms.Span);
            }

            Enter(terms.Pointer, first, seeds.Count - first);
        }

        GC.KeepAlive(terms);
        GC.KeepAlive(likelihood);
    }

    /// <summary>Adds a resample, by a weight for every point, to those that wait to be scored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<double> weights) => Add(allPoints, weights);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> points, ReadOnlySpan<double> weights)
    {
        var (first, total) = (waitingCount == 0 ? 0 : waiting[waitingCount - 1].End, 0.0);
        var terms = (WeightedPoint*)waitingPoints.Pointer + first;
        var levels = baseline;
        weights = weights[..points.Length];
        for (var i = 0; i < points.Length; i++)
        {
            total += weights[i] * levels[points[i]];
            terms[i] = new WeightedPoint((uint)points[i] * PassLength * sizeof(float), (float)weights[i]);
        }

        waiting[waitingCount++] = (first + points.Length, total);
    }

    /// <summary>Scores the resamples that wait. Each part of the table serves them all while it is in the first-level cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Score(Span<Shortlist> shortlists)
    {
        for (var i = 0; i < waitingCount; i++)
        {
            shortlists[i] = new Shortlist(Shortlist.Nothing, waiting[i].Baseline);
        }

        for (var pass = 0; pass < passes; pass++)
        {
            var entries = (byte*)((float*)table.Pointer + ((nint)pass * PassLength * baseline.Length));
            var term = (WeightedPoint*)waitingPoints.Pointer;
            for (var i = 0; i < waitingCount; i++)
            {
                Vector256<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
                for (var end = (WeightedPoint*)waitingPoints.Pointer + waiting[i].End; term < end; term++)
                {
                    var weight = Vector256.Create(term->Weight);
                    var next = (Vector256<float>*)(entries + term->Offset);
                    (s0, s1) = (Vector256.FusedMultiplyAdd(weight, next[0], s0), Vector256.FusedMultiplyAdd(weight, next[1], s1));
                    (s2, s3) = (Vector256.FusedMultiplyAdd(weight, next[2], s2), Vector256.FusedMultiplyAdd(weight, next[3], s3));
                    (s4, s5) = (Vector256.FusedMultiplyAdd(weight, next[4], s4), Vector256.FusedMultiplyAdd(weight, next[5], s5));
                    (s6, s7) = (Vector256.FusedMultiplyAdd(weight, next[6], s6), Vector256.FusedMultiplyAdd(weight, next[7], s7));
                }

                var highest = Vector256.MaxNative(
                    Vector256.MaxNative(Higher(s0, s1, row: 0), Higher(s2, s3, row: 2)),
                    Vector256.MaxNative(Higher(s4, s5, row: 4), Higher(s6, s7, row: 6)));
                shortlists[i].Raise(highest, pass * PassLength);
            }
        }

        waitingCount = 0;
    }

    /// <summary>The first seed's terms, except where they lie so far below the others' that the differences would lose their digits.</summary>
    private void ChooseBaseline(ReadOnlySpan<double> terms)
    {
        const double Deepest = 5;
        for (var point = 0; point < baseline.Length; point++)
        {
            var level = terms[point * Lanes];
            foreach (var term in terms.Slice(point * Lanes, Lanes))
            {
                level = double.MaxNumber(level, term - Deepest);
            }

            baseline[point] = double.IsFinite(level) ? level : 0;
        }
    }

    /// <param name="seedsLeft">The lanes from this one on hold no seed.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(double* terms, int firstSeed, int seedsLeft)
    {
        var (pass, place) = Math.DivRem(firstSeed, PassLength);
        var entries = (float*)table.Pointer + ((nint)pass * baseline.Length * PassLength) + place;
        var hopeless = Vector256.Create(Hopeless);
        for (var point = 0; point < baseline.Length; point++, entries += PassLength, terms += Lanes)
        {
            var level = Vector256.Create(baseline[point]);
            for (var lane = 0; lane < Lanes; lane += Seeds.Columns)
            {
                var gains = Vector256.Narrow(Vector256.Load(terms + lane) - level, Vector256.Load(terms + lane + 4) - level);
                var isUsable = lane < seedsLeft ? Vector256.LessThan(Vector256.Abs(gains), -hopeless) : default;
                Vector256.ConditionalSelect(isUsable, gains, hopeless).Store(entries + lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Higher(Vector256<float> first, Vector256<float> second, int row) =>
        Vector256.MaxNative(Shortlist.Tagged(first, row), Shortlist.Tagged(second, row + 1));

    /// <param name="Offset">The bytes from the start of a pass to the point's entries.</param>
    private readonly record struct WeightedPoint(uint Offset, float Weight);
}
