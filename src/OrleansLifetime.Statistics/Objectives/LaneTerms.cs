using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>Sixteen lanes' points of one kind, laid out for the kernels. A short lane is padded with points of no weight.</summary>
internal sealed unsafe class LaneTerms
{
    private const int Lanes = Kernel.Lanes;
    private const int TileLength = Kernel.PointsPerTile * Lanes;

    private readonly int[] lengths = new int[Lanes];
    private AlignedBuffer? buffer;
    private double* tiles;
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

    /// <summary>Makes room for up to <paramref name="points"/> in each lane, reusing the memory if it can.</summary>
    public void Reset(TermKernels kernels, int points, bool probed = false)
    {
        (Kernels, capacity, IsProbed) = (kernels, points, probed);
        columns = 1 + kernels.FeatureCount + (probed ? TermKernels.Probes : 0);
        tiles = AlignedBuffer.Reserve(ref buffer, (points + Kernel.PointsPerTile - 1) / Kernel.PointsPerTile * columns * TileLength);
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
                for (var lane = 0; lane < Lanes; lane += Vector<double>.Count)
                {
                    new Vector<double>(value).Store(At(point) + (column * TileLength) + lane);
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
            var source = Math.Min(i, points.Count - 1);
            Write(At(i / Lanes) + (i % Lanes), i < points.Count ? points.Weights[i] : 0, points.Features, source, points.Count);
        }

        Array.Fill(lengths, rounds);
    }

    /// <summary>
    /// Gives one lane those points that have weight; <paramref name="features"/> are laid out [feature][point].
    /// The rest are left out, since a term that is infinite would not vanish when multiplied by zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int lane, ReadOnlySpan<double> features, ReadOnlySpan<double> weights)
    {
        var (length, last) = (0, 0);
        for (var point = 0; point < weights.Length && length < capacity; point++)
        {
            Write(At(length) + lane, weights[point], features, point, weights.Length);
            var kept = weights[point] != 0 ? 1 : 0;
            last += kept * (point - last);
            length += kept;
        }

        lengths[lane] = length;
        emptyLanes = length == 0 ? emptyLanes | (1u << lane) : emptyLanes & ~(1u << lane);
        for (; length > 0 && length < capacity; length++)
        {
            Write(At(length) + lane, 0, features, last, weights.Length);
        }
    }

    /// <summary>Gives one lane new weights on the shared points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reweigh(int lane, double* weights)
    {
        for (var point = 0; point < capacity; point++)
        {
            At(point)[lane] = weights[point];
        }
    }

    /// <summary>Adds this kind's terms to so many rows of sums, for the given lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(double* sums, int rows, Kernel kernel, double* inputs, uint lanes)
    {
        var longest = 0;
        for (var rest = lanes; rest != 0 && longest < capacity; rest &= rest - 1)
        {
            longest = Math.Max(longest, lengths[BitOperations.TrailingZeroCount(rest)]);
        }

        PointsEvaluated += longest * BitOperations.PopCount(lanes);
        if ((emptyLanes & lanes) == 0)
        {
            kernel.Run(inputs, tiles, longest, sums);
        }
        else
        {
            AddSparingEmptyLanes(sums, rows, kernel, inputs, longest);
        }
    }

    // A lane with no point of this kind has none to pad with, so whatever it added is taken back.
    private void AddSparingEmptyLanes(double* sums, int rows, Kernel kernel, double* inputs, int points)
    {
        Span<double> before = stackalloc double[rows * Lanes];
        new Span<double>(sums, before.Length).CopyTo(before);
        kernel.Run(inputs, tiles, points, sums);
        for (var i = 0; i < before.Length; i++)
        {
            sums[i] = (emptyLanes >> (i % Lanes) & 1) != 0 ? before[i] : sums[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* At(int point) => tiles + ((uint)point / Kernel.PointsPerTile * (nint)columns * TileLength) + ((uint)point % Kernel.PointsPerTile * Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write(double* place, double weight, ReadOnlySpan<double> features, int point, int stride)
    {
        *place = weight;
        for (; point < features.Length; point += stride)
        {
            place += TileLength;
            *place = features[point];
        }
    }
}
