using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansLifetime.Numerics.Approximation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>A <see cref="SampleBatch"/>'s points of one kind, one sample after another.</summary>
internal sealed unsafe class BatchPoints
{
    // Where each sample's points begin, and where the last one's end.
    private readonly List<int> firsts = [];
    // The times, any ends and any covariates.
    private readonly int columns;
    private AlignedBuffer? timeBuffer;
    private AlignedBuffer? weightBuffer;
    private AlignedBuffer? featureBuffer;
    private double* times;
    private double* ends;
    private double* weights;
    private int room;
    private double* features;

    public BatchPoints(TermKind kind, TermKernels kernels, int covariates, int capacity)
    {
        (Kind, Kernels, columns) = (kind, kernels, (kind.HasTwoTimes() ? 2 : 1) + covariates);
        Clear(capacity);
    }

    public TermKind Kind { get; }

    public TermKernels Kernels { get; }

    public int Count { get; private set; }

    /// <summary>The most points that one sample has.</summary>
    public int Longest { get; private set; }

    public ReadOnlySpan<double> AllTimes => new(times, Count);

    /// <summary>Empty unless the kind has two times.</summary>
    public ReadOnlySpan<double> AllEnds => new(ends, Kind.HasTwoTimes() ? Count : 0);

    public ReadOnlySpan<double> Times(int sample) => new(times + firsts[sample], firsts[sample + 1] - firsts[sample]);

    public ReadOnlySpan<double> Weights(int sample) => new(weights + firsts[sample], firsts[sample + 1] - firsts[sample]);

    /// <summary>From the sample's first point on; each feature lies <see cref="Count"/> places after the one before.</summary>
    public ReadOnlySpan<double> Features(int sample) => new(features + firsts[sample], (Kernels.FeatureCount * Count) - firsts[sample]);

    /// <param name="capacity">The most points that will be added.</param>
    public void Clear(int capacity)
    {
        firsts.Clear();
        (Count, room) = (0, capacity);
        times = AlignedBuffer.Reserve(ref timeBuffer, columns * capacity);
        ends = times + capacity;
        weights = AlignedBuffer.Reserve(ref weightBuffer, capacity);
        features = AlignedBuffer.Reserve(ref featureBuffer, Kernels.FeatureCount * capacity);
    }

    /// <summary>The quick way for the usual rows: adds those up to the first that is censored or truncated, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int AddPlainFailures(int sample, ReadOnlySpan<Observation> rows)
    {
        double* time = times + Count, weight = weights + Count;
        nint added = 0;
        foreach (ref readonly var row in rows)
        {
            if (row.Left < row.Right || row.Entry > double.NegativeInfinity || row.SeenBy < double.PositiveInfinity || row.Count != 1)
            {
                break;
            }

            (time[added], weight[added]) = (row.Left, row.Weight);
            added++;
        }

        Begin(added > 0 ? sample : -1);
        Count += (int)added;
        return (int)added;
    }

    /// <summary>A row that repeats the point before it, as all do that a test's end censors, adds only its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int sample, in Observation row)
    {
        var (time, last) = (Likelihood.TimeOf(row, Kind), Count - 1);
        if (firsts.Count <= sample)
        {
            Begin(sample);
        }
        else if (times[last] == time && (!Kind.HasTwoTimes() || ends[last] == Likelihood.EndOf(row, Kind)))
        {
            weights[last] += row.TotalWeight;
            return;
        }

        (times[Count], weights[Count]) = (time, row.TotalWeight);
        if (Kind.HasTwoTimes())
        {
            ends[Count] = Likelihood.EndOf(row, Kind);
        }

        Count++;
    }

    /// <summary>Adds a row of a regression, which is a point of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int sample, in Observation row, ReadOnlySpan<double> covariates)
    {
        Begin(sample);
        (times[Count], weights[Count]) = (Likelihood.TimeOf(row, Kind), row.TotalWeight);
        if (Kind.HasTwoTimes())
        {
            ends[Count] = Likelihood.EndOf(row, Kind);
        }

        for (var i = 0; i < covariates.Length; i++)
        {
            times[((columns - covariates.Length + i) * room) + Count] = covariates[i];
        }

        Count++;
    }

    /// <summary>Adds a Gauss rule for each bin of another's sample, or without bins its points as they are.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCondensed(int sample, BatchPoints whole, Bins? bins)
    {
        Begin(sample);
        var own = whole.Times(sample);
        if (bins is null || own.Length < bins.Count)
        {
            own.CopyTo(new Span<double>(times + Count, own.Length));
            whole.Weights(sample).CopyTo(new Span<double>(weights + Count, own.Length));
            new Span<double>(whole.ends + whole.firsts[sample], Kind.HasTwoTimes() ? own.Length : 0).CopyTo(new Span<double>(ends + Count, own.Length));
            Count += own.Length;
            return;
        }

        Span<Vector256<double>> moments = stackalloc Vector256<double>[bins.Count];
        bins.Moments(own, whole.Weights(sample), clamps: false, moments);
        for (var bin = 0; bin < moments.Length; bin++)
        {
            Count += moments[bin][0] > 0 ? bins.GaussRule(bin, moments[bin], times + Count, weights + Count) : 0;
        }
    }

    public void Close(int samples)
    {
        Begin(samples);
        Longest = 0;
        for (var sample = 0; sample < samples; sample++)
        {
            Longest = Math.Max(Longest, firsts[sample + 1] - firsts[sample]);
        }

        // The kernels want each column right after the last.
        for (var column = 1; column < columns; column++)
        {
            new Span<double>(times + (column * room), Count).CopyTo(new Span<double>(times + (column * Count), Count));
        }

        ends = times + Count;
        Kernels.ComputeFeatures(new ReadOnlySpan<double>(times, columns * Count), new Span<double>(features, Kernels.FeatureCount * Count));
    }

    private void Begin(int sample)
    {
        while (firsts.Count <= sample)
        {
            firsts.Add(Count);
        }
    }
}
