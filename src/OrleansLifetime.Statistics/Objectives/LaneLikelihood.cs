using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>How many times a lane's gradient and Hessian were evaluated, and at how many points in all.</summary>
internal readonly record struct LaneWork(long Evaluations, long Points)
{
    public static LaneWork operator +(LaneWork a, LaneWork b) => new(a.Evaluations + b.Evaluations, a.Points + b.Points);
}

/// <summary>The log-likelihoods of many samples, one to a lane. Reusable, for one thread.</summary>
internal sealed unsafe class LaneLikelihood<T> : ILaneObjective<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly List<LaneTerms<T>> groups = [];
    private AlignedBuffer? buffer;
    private T* inputs;
    private T* sums;
    private int groupCount;
    private int dimension;
    private int jetLength;
    private long evaluations;

    public LaneWork Work => new(evaluations, groups.Sum(group => group.PointsEvaluated));

    private static int Lanes => Real<T>.Lanes;

    public LaneTerms<T> this[int group] => groups[group];

    /// <summary>Starts again with no terms.</summary>
    public void Reset(int coordinates, ReadOnlySpan<double> constants)
    {
        (dimension, jetLength, groupCount) = (coordinates, 1 + coordinates + Triangle.Size(coordinates), 0);
        inputs = (T*)AlignedBuffer.Reserve(ref buffer, (dimension + constants.Length + jetLength + TermKernels.Probes) * Kernel.Lanes);
        sums = inputs + ((dimension + constants.Length) * Lanes);
        for (var i = 0; i < constants.Length; i++)
        {
            new Span<T>(inputs + ((dimension + i) * Lanes), Lanes).Fill(Real<T>.Of(constants[i]));
        }
    }

    /// <summary>Adds a kind of term, with room for so many points in each lane.</summary>
    public LaneTerms<T> Add(TermKernels kernels, int capacity, bool probed = false)
    {
        if (groupCount == groups.Count)
        {
            groups.Add(new LaneTerms<T>(kernels, capacity, probed));
        }

        groups[groupCount].Reset(kernels, capacity, probed);
        return groups[groupCount++];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(T* points, T* jets, uint lanes)
    {
        Copy(points, inputs, dimension);
        new Span<T>(sums, (jetLength + TermKernels.Probes) * Lanes).Clear();
        for (var group = 0; group < groupCount; group++)
        {
            var terms = groups[group];
            terms.AddTo(sums, jetLength, terms.Kernels.Jet(Real<T>.Precision, terms.IsProbed), inputs, lanes);
        }

        evaluations += BitOperations.PopCount(lanes);
        Copy(sums, jets, jetLength);
    }

    /// <summary>In double precision only.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Values(T* points, T* values)
    {
        Copy(points, inputs, dimension);
        new Span<T>(values, Lanes).Clear();
        for (var group = 0; group < groupCount; group++)
        {
            groups[group].AddTo(values, 1, groups[group].Kernels.Value, inputs, Real<T>.AllLanes);
        }
    }

    /// <summary>Every term, without its weight, laid out [point][lane] on through the groups. In double precision only.</summary>
    public void Tabulate(T* points, T* terms)
    {
        Copy(points, inputs, dimension);
        for (var group = 0; group < groupCount; group++)
        {
            terms += groups[group].Tabulate(inputs, terms) * Lanes;
        }
    }

    /// <summary>The size of the probes' sums when the lane was last differentiated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ProbeSize(int lane) =>
        Real<T>.ToDouble(T.Abs(sums[(jetLength * Lanes) + lane]) + T.Abs(sums[((jetLength + 1) * Lanes) + lane]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(T* source, T* destination, int rows)
    {
        for (var row = 0; row < rows; row++)
        {
            Unsafe.CopyBlockUnaligned(destination + (row * Lanes), source + (row * Lanes), Real<T>.RowBytes);
        }
    }
}
