using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>Every lane's points of one kind, laid out for the kernels. A short lane is padded with points of no weight.</summary>
internal sealed unsafe class LaneTerms<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int PointsPerTile = Kernel.PointsPerTile;

    private readonly int[] lengths = new int[Lanes];
    private double[] gathered = [];
    private AlignedBuffer? buffer;
    private T* tiles;
    private int columns;
    private int capacity;
    private uint emptyLanes;

    public LaneTerms(TermKernels kernels, int capacity, bool probed = false)
    {
        Kernels = kernels;
        Reset(kernels, capacity, probed);
    }

    public TermKernels Kernels { get; private set; }

    public bool IsProbed { get; private set; }

    /// <summary>The points evaluated so far, over the lanes that were in use.</summary>
    public long PointsEvaluated { get; private set; }

    private static int Lanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Real<T>.Lanes;
    }

    private static int TileLength
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => PointsPerTile * Real<T>.Lanes;
    }

    /// <summary>Makes room for up to <paramref name="points"/> in each lane, reusing the memory if it can.</summary>
    public void Reset(TermKernels kernels, int points, bool probed = false)
    {
        (Kernels, capacity, IsProbed) = (kernels, points, probed);
        columns = 1 + kernels.FeatureCount + (probed ? TermKernels.Probes : 0);
        var tileCount = (points + PointsPerTile - 1) / PointsPerTile;
        tiles = (T*)AlignedBuffer.Reserve(ref buffer, tileCount * columns * PointsPerTile * Kernel.Lanes);
        Array.Clear(lengths);
        emptyLanes = 0;
    }

    /// <summary>Gives every lane the same points; features and probes are laid out [column][point].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Share(ReadOnlySpan<double> features, ReadOnlySpan<double> weights, ReadOnlySpan<double> probes = default)
    {
        for (var point = 0; point < weights.Length; point++)
        {
            for (var column = 0; column < columns; column++)
            {
                var value = column == 0 ? weights[point]
                    : column <= Kernels.FeatureCount ? features[((column - 1) * weights.Length) + point]
                    : probes.IsEmpty ? 0 : probes[((column - 1 - Kernels.FeatureCount) * weights.Length) + point];
                for (var lane = 0; lane < Lanes; lane += Vector<T>.Count)
                {
                    new Vector<T>(Real<T>.Of(value)).Store(At(point) + (column * TileLength) + lane);
                }
            }
        }

        Array.Fill(lengths, weights.Length);
        emptyLanes = 0;
    }

    /// <summary>Deals one sample's points round the lanes, so that the lanes' sums add up to the sample's.</summary>
    public void Deal(TermPoints points)
    {
        var rounds = (points.Count + Lanes - 1) / Lanes;
        for (var i = 0; i < rounds * Lanes; i++)
        {
            var (place, source) = (i / Lanes, Math.Min(i, points.Count - 1));
            At(place)[i % Lanes] = Real<T>.Of(i < points.Count ? points.Weights[i] : 0);
            for (var feature = 0; feature < Kernels.FeatureCount; feature++)
            {
                At(place)[((1 + feature) * TileLength) + (i % Lanes)] = Real<T>.Of(points.Features[(feature * points.Count) + source]);
            }
        }

        Array.Fill(lengths, rounds);
    }

    /// <summary>
    /// Gives one lane points of its own. Each must have weight, since a term that is infinite would not vanish when
    /// multiplied by zero.
    /// </summary>
    /// <param name="features">The first feature of the first point; the next feature follows after the stride.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int lane, ReadOnlySpan<double> features, int stride, ReadOnlySpan<double> weights)
    {
        var length = lengths[lane] = weights.Length;
        emptyLanes = length == 0 ? emptyLanes | (1u << lane) : emptyLanes & ~(1u << lane);
        for (var column = 0; column < columns && length > 0; column++)
        {
            var values = column == 0 ? weights : features.Slice((column - 1) * stride, length);
            Write(tiles + (column * TileLength) + lane, values, padding: column == 0 ? 0 : values[^1]);
        }
    }

    /// <summary>Gives one lane some of a sample's points, with new weights.</summary>
    /// <param name="points">Their numbers, which start from <paramref name="firstPoint"/> at the sample's first.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int lane, TermPoints sample, ReadOnlySpan<int> points, int firstPoint, ReadOnlySpan<double> weights)
    {
        var features = Buffers.Grow(ref gathered, Kernels.FeatureCount * capacity);
        for (var feature = 0; feature < Kernels.FeatureCount; feature++)
        {
            var all = sample.Features.AsSpan(feature * sample.Count, sample.Count);
            var own = features.Slice(feature * points.Length, points.Length);
            for (var i = 0; i < points.Length; i++)
            {
                own[i] = all[points[i] - firstPoint];
            }
        }

        Load(lane, features, points.Length, weights);
    }

    /// <summary>Gives one lane new weights on the shared points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reweigh(int lane, double* weights) => Write(tiles + lane, new ReadOnlySpan<double>(weights, capacity), padding: 0);

    /// <summary>Adds this kind's terms to so many rows of sums, for the given lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(T* sums, int rows, Kernel kernel, T* inputs, uint lanes)
    {
        var longest = 0;
        for (var rest = lanes; rest != 0 && longest < capacity; rest &= rest - 1)
        {
            longest = Math.Max(longest, lengths[BitOperations.TrailingZeroCount(rest)]);
        }

        PointsEvaluated += longest * BitOperations.PopCount(lanes);
        if ((emptyLanes & lanes) == 0)
        {
            kernel.Run((double*)inputs, (double*)tiles, longest, (double*)sums);
        }
        else
        {
            AddSparingEmptyLanes(sums, rows, kernel, inputs, longest);
        }
    }

    /// <summary>Writes the terms at the shared points, and returns their number.</summary>
    public int Tabulate(T* inputs, T* terms)
    {
        Kernels.Table.Run((double*)inputs, (double*)tiles, capacity, (double*)terms);
        return capacity;
    }

    // A lane with no point of this kind has none to pad with, so whatever it added is taken back.
    private void AddSparingEmptyLanes(T* sums, int rows, Kernel kernel, T* inputs, int points)
    {
        Span<T> before = stackalloc T[rows * Lanes];
        new Span<T>(sums, before.Length).CopyTo(before);
        kernel.Run((double*)inputs, (double*)tiles, points, (double*)sums);
        for (var rest = emptyLanes; rest != 0; rest &= rest - 1)
        {
            for (var i = BitOperations.TrailingZeroCount(rest); i < before.Length; i += Lanes)
            {
                sums[i] = before[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T* At(int point) => tiles + ((uint)point / PointsPerTile * (nint)columns * TileLength) + ((uint)point % PointsPerTile * Lanes);

    /// <summary>Fills one column of one lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(T* first, ReadOnlySpan<double> values, double padding)
    {
        var skip = (nint)(columns - 1) * TileLength;
        for (var start = 0; start < values.Length; start += PointsPerTile)
        {
            var tile = values.Slice(start, Math.Min(PointsPerTile, values.Length - start));
            first += start == 0 ? 0 : skip;
            foreach (var value in tile)
            {
                *first = Real<T>.Of(value);
                first += Lanes;
            }
        }

        var padded = Real<T>.Of(padding);
        for (var point = values.Length; point < capacity; point++, first += Lanes)
        {
            first += point % PointsPerTile == 0 ? skip : 0;
            *first = padded;
        }
    }
}
