using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>
/// The points that a case resample has, with their weights. A resample is loaded once to be searched and again to be
/// polished, so as many are remembered as stay in the processor's cache.
/// </summary>
internal sealed unsafe class ResampledPoints(RefitProblem problem, IRowCounts source)
{
    private const int MostRemembered = 1 << 15;

    private readonly int[] counts = new int[problem.Data.Rows.Length];
    private readonly double[] ofPoint = new double[problem.Terms.PointCount];
    private readonly int[]? rowOfPoint = problem.Terms.RowOfPoint();
    private (int First, int Count)[] places = [];
    private AlignedBuffer? pointBuffer;
    private AlignedBuffer? weightBuffer;
    private (int First, int Count) current;
    private int used;

    /// <summary>The resamples at hand.</summary>
    public IRowCounts Source { get; private set; } = source;

    /// <summary>False where resamples are searched on nodes, and so are loaded only once. Set it before the next <see cref="Reset"/>.</summary>
    public bool Remembers { get; set; } = true;

    /// <summary>Those of the resample last selected, in increasing order.</summary>
    public ReadOnlySpan<int> Points
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new((int*)pointBuffer!.Pointer + current.First, current.Count);
    }

    public ReadOnlySpan<double> Weights
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(weightBuffer!.Pointer + current.First, current.Count);
    }

    public void Reset(IRowCounts next)
    {
        (Source, used) = (next, 0);
        Array.Clear(places);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Select(int index)
    {
        if (index >= places.Length)
        {
            Array.Resize(ref places, Math.Max(2 * index, 1024));
        }

        current = places[index];
        if (current.Count > 0)
        {
            return;
        }

        var room = Math.Max(Remembers ? MostRemembered : 0, ofPoint.Length);
        var points = (int*)AlignedBuffer.Reserve(ref pointBuffer, (room + 1) / 2, zeroed: false) + used;
        var weights = AlignedBuffer.Reserve(ref weightBuffer, room, zeroed: false) + used;
        Source.Fill(index, counts);
        var kept = rowOfPoint is null ? KeepWeighed(points, weights) : KeepCounted(rowOfPoint, points, weights);
        current = (used, kept);
        if (used + kept + ofPoint.Length <= room)
        {
            places[index] = current;
            used += kept;
        }
    }

    /// <summary>Lists the points that have weight, without a branch, which could not be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int KeepWeighed(int* points, double* weights)
    {
        var (all, kept) = (ofPoint, 0);
        problem.Terms.Weigh(counts, all);
        for (var point = 0; point < all.Length; point++)
        {
            points[kept] = point;
            weights[kept] = all[point];
            kept += BitConverter.DoubleToInt64Bits(all[point]) != 0 ? 1 : 0;
        }

        return kept;
    }

    /// <summary>The same, where a point's weight is its row's count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int KeepCounted(int[] rows, int* points, double* weights)
    {
        var (ofRow, kept) = (counts, (nint)0);
        for (var point = 0; point < rows.Length; point++)
        {
            var count = ofRow[rows[point]];
            points[kept] = point;
            weights[kept] = count;
            kept += count != 0 ? 1 : 0;
        }

        return (int)kept;
    }
}
