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

/// <summary>The log-likelihoods of sixteen samples, one to a lane. Reusable, for one thread.</summary>
internal sealed unsafe class LaneLikelihood : ILaneObjective
{
    private const int Lanes = Kernel.Lanes;
    private const uint AllLanes = (1u << Lanes) - 1;

    private readonly List<LaneTerms> groups = [];
    private AlignedBuffer? buffer;
    private double* inputs;
    private double* sums;
    private int groupCount;
    private int dimension;
    private int jetLength;
    private long evaluations;

    public LaneTerms this[int group] => groups[group];

    public LaneWork Work => new(evaluations, groups.Sum(group => group.PointsEvaluated));

    /// <summary>Starts again with no terms.</summary>
    public void Reset(int coordinates, ReadOnlySpan<double> constants)
    {
        (dimension, jetLength, groupCount) = (coordinates, 1 + coordinates + Triangle.Size(coordinates), 0);
        inputs = AlignedBuffer.Reserve(ref buffer, (dimension + constants.Length + jetLength + TermKernels.Probes) * Lanes);
        sums = inputs + ((dimension + constants.Length) * Lanes);
        for (var i = 0; i < constants.Length; i++)
        {
            new Span<double>(inputs + ((dimension + i) * Lanes), Lanes).Fill(constants[i]);
        }
    }

    /// <summary>Adds a kind of term, with room for so many points in each lane.</summary>
    public LaneTerms Add(TermKernels kernels, int capacity, bool probed = false)
    {
        if (groupCount == groups.Count)
        {
            groups.Add(new LaneTerms(kernels, capacity, probed));
        }

        groups[groupCount].Reset(kernels, capacity, probed);
        return groups[groupCount++];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(double* points, double* jets, uint lanes)
    {
        Copy(points, inputs, dimension);
        new Span<double>(sums, (jetLength + TermKernels.Probes) * Lanes).Clear();
        for (var group = 0; group < groupCount; group++)
        {
            var terms = groups[group];
            terms.AddTo(sums, jetLength, terms.IsProbed ? terms.Kernels.ProbedJet : terms.Kernels.Jet, inputs, lanes);
        }

        evaluations += BitOperations.PopCount(lanes);
        Copy(sums, jets, jetLength);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Values(double* points, double* values)
    {
        Copy(points, inputs, dimension);
        new Span<double>(values, Lanes).Clear();
        for (var group = 0; group < groupCount; group++)
        {
            groups[group].AddTo(values, 1, groups[group].Kernels.Value, inputs, AllLanes);
        }
    }

    /// <summary>The size of the probes' sums when the lane was last differentiated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ProbeSize(int lane) => Math.Abs(sums[(jetLength * Lanes) + lane]) + Math.Abs(sums[((jetLength + 1) * Lanes) + lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(double* source, double* destination, int rows)
    {
        for (var row = 0; row < rows; row++)
        {
            Unsafe.CopyBlockUnaligned(destination + (row * Lanes), source + (row * Lanes), Lanes * sizeof(double));
        }
    }
}
