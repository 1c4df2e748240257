using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansLifetime.Numerics.Approximation;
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

    // A pass keeps eight vectors of scores in registers. Their width changes no score.
    private const int NarrowPass = 8 * 8, WidePass = 8 * 16;

    // Stands for a term that is not finite: it ranks last, yet vanishes with a weight of zero.
    private const float Hopeless = -1e20f;

    // [pass][point][seed], less the baseline, so that single precision is ample.
    private readonly AlignedBuffer table;
    private readonly double[] baseline;
    private readonly int passLength;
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

        passLength = Machine.Has512Bits && seeds.Count > NarrowPass ? WidePass : NarrowPass;
        (baseline, passes) = (new double[groups.Sum(group => group.Count)], (seeds.Count + passLength - 1) / passLength);
        table = new AlignedBuffer(passes * baseline.Length * passLength / 2, zeroed: false);
        waitingPoints = new AlignedBuffer(Block * baseline.Length, zeroed: false);
        var terms = new AlignedBuffer(baseline.Length * Lanes);
        var points = stackalloc double[problem.Dimension * Lanes];
        for (var first = 0; first < passes * passLength; first += Lanes)
        {
            for (var i = 0; i < problem.Dimension * Lanes; i++)
            {
                points[i] = seeds[Math.Min(first + (i % Lanes), seeds.Count - 1)][i / Lanes];
            }

            if (first < seeds.Count)
            {
                likelihood.Tabulate(points, terms.Pointer);
                knots?.ToControlValues(terms.Span, Lanes);
            }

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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> weights)
    {
        var first = waitingCount == 0 ? 0 : waiting[waitingCount - 1].End;
        var term = (WeightedPoint*)waitingPoints.Pointer + first;
        var (offset, bytesPerPoint) = (0u, (uint)passLength * sizeof(float));
        foreach (var weight in weights[..baseline.Length])
        {
            (term->Offset, term->Weight) = (offset, (float)weight);
            offset += bytesPerPoint;
            term++;
        }

        waiting[waitingCount++] = (first + baseline.Length, SampleQuadrature.Dot(baseline, weights));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> points, ReadOnlySpan<double> weights)
    {
        var (first, total) = (waitingCount == 0 ? 0 : waiting[waitingCount - 1].End, 0.0);
        var terms = (WeightedPoint*)waitingPoints.Pointer + first;
        var (levels, bytesPerPoint) = (baseline, (uint)passLength * sizeof(float));
        weights = weights[..points.Length];
        for (var i = 0; i < points.Length; i++)
        {
            total += weights[i] * levels[points[i]];
            terms[i] = new WeightedPoint((uint)points[i] * bytesPerPoint, (float)weights[i]);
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
            var entries = (byte*)((float*)table.Pointer + ((nint)pass * passLength * baseline.Length));
            if (passLength == WidePass)
            {
                ScoreWide(entries, pass * passLength, shortlists);
            }
            else
            {
                ScoreNarrow(entries, pass * passLength, shortlists);
            }
        }

        waitingCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoreNarrow(byte* entries, int firstSeed, Span<Shortlist> shortlists)
    {
        var term = (WeightedPoint*)waitingPoints.Pointer;
        var seeds = Vector256<int>.Indices + Vector256.Create(firstSeed);
        for (var i = 0; i < waitingCount; i++)
        {
            Vector256<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
            for (var end = (WeightedPoint*)waitingPoints.Pointer + waiting[i].End; term < end; term++)
            {
                var weight = Vector256.Create(term->Weight);
                var next = (Vector256<float>*)(entries + term->Offset);
                s0 = Vector256.FusedMultiplyAdd(weight, next[0], s0);
                s1 = Vector256.FusedMultiplyAdd(weight, next[1], s1);
                s2 = Vector256.FusedMultiplyAdd(weight, next[2], s2);
                s3 = Vector256.FusedMultiplyAdd(weight, next[3], s3);
                s4 = Vector256.FusedMultiplyAdd(weight, next[4], s4);
                s5 = Vector256.FusedMultiplyAdd(weight, next[5], s5);
                s6 = Vector256.FusedMultiplyAdd(weight, next[6], s6);
                s7 = Vector256.FusedMultiplyAdd(weight, next[7], s7);
            }

            var highest = Vector256.MaxNative(
                Vector256.MaxNative(Higher(s0, s1, 0), Higher(s2, s3, 2)),
                Vector256.MaxNative(Higher(s4, s5, 4), Higher(s6, s7, 6)));
            shortlists[i].Raise(highest | seeds.AsSingle());
        }
    }

    /// <summary>Written out again, since generic vectors would cost three instructions for each one here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoreWide(byte* entries, int firstSeed, Span<Shortlist> shortlists)
    {
        var term = (WeightedPoint*)waitingPoints.Pointer;
        var seeds = Vector512<int>.Indices + Vector512.Create(firstSeed);
        for (var i = 0; i < waitingCount; i++)
        {
            Vector512<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
            for (var end = (WeightedPoint*)waitingPoints.Pointer + waiting[i].End; term < end; term++)
            {
                var weight = Vector512.Create(term->Weight);
                var next = (Vector512<float>*)(entries + term->Offset);
                s0 = Vector512.FusedMultiplyAdd(weight, next[0], s0);
                s1 = Vector512.FusedMultiplyAdd(weight, next[1], s1);
                s2 = Vector512.FusedMultiplyAdd(weight, next[2], s2);
                s3 = Vector512.FusedMultiplyAdd(weight, next[3], s3);
                s4 = Vector512.FusedMultiplyAdd(weight, next[4], s4);
                s5 = Vector512.FusedMultiplyAdd(weight, next[5], s5);
                s6 = Vector512.FusedMultiplyAdd(weight, next[6], s6);
                s7 = Vector512.FusedMultiplyAdd(weight, next[7], s7);
            }

            var highest = Vector512.MaxNative(
                Vector512.MaxNative(Higher(s0, s1, 0), Higher(s2, s3, 2)),
                Vector512.MaxNative(Higher(s4, s5, 4), Higher(s6, s7, 6)));
            highest |= seeds.AsSingle();
            shortlists[i].Raise(Vector256.MaxNative(highest.GetLower(), highest.GetUpper()));
        }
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
        var (pass, place) = Math.DivRem(firstSeed, passLength);
        var entries = (float*)table.Pointer + ((nint)pass * baseline.Length * passLength) + place;
        var hopeless = Vector256.Create(Hopeless);
        for (var point = 0; point < baseline.Length; point++, entries += passLength, terms += Lanes)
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
    private static Vector256<float> Higher(Vector256<float> first, Vector256<float> second, int vector) =>
        Vector256.MaxNative(Shortlist.Tagged(first, vector * 8), Shortlist.Tagged(second, (vector + 1) * 8));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Higher(Vector512<float> first, Vector512<float> second, int vector) =>
        Vector512.MaxNative(Shortlist.Tagged(first, vector * 16), Shortlist.Tagged(second, (vector + 1) * 16));

    /// <param name="Offset">The bytes from the start of a pass to the point's entries.</param>
    private record struct WeightedPoint(uint Offset, float Weight);
}
