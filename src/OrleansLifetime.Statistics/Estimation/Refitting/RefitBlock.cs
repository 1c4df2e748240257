using OrleansLifetime.Numerics;
using OrleansLifetime.Statistics.Fitting;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>The refits of one call of a <see cref="Refitter"/>. Its arrays are reused by the next call.</summary>
internal sealed class RefitBlock
{
    private double[] parameters = [];
    private double[] logLikelihoods = [];
    private FitStatus[] outcomes = [];
    private int[] counts = [];
    private FitResult?[] fits = [];
    private int parameterCount;
    private int rows;

    /// <summary>
    /// Finish each refit on exact sums, to full precision. For refits that become limits themselves; the others are good
    /// to a few thousandths of a standard error.
    /// </summary>
    public bool Precise { get; init; }

    /// <summary>Keep each case resample's counts, and give it its exact log-likelihood. This changes no estimate.</summary>
    public bool KeepsCounts { get; init; }

    /// <summary>Keep each refit as a result with its covariance, which needs <see cref="Precise"/>.</summary>
    public bool KeepsFits { get; init; }

    public int Count { get; private set; }

    /// <summary>The refits that have nothing but a spike, and so no estimate, with the point that each reached.</summary>
    public Dictionary<int, FitResult> Spikes { get; } = [];

    public int Audited { get; set; }

    /// <summary>Audited refits for which the full search found a log-likelihood higher by more than 0.01.</summary>
    public int Improved { get; set; }

    /// <summary>All the model's parameters, laid out [parameter][refit]; NaN without an estimate.</summary>
    public Span<double> Parameters => parameters.AsSpan(0, parameterCount * Count);

    public Span<double> LogLikelihoods => logLikelihoods.AsSpan(0, Count);

    public Span<FitStatus> Outcomes => outcomes.AsSpan(0, Count);

    /// <summary>Null without an estimate. A case resample's result names the original sample as its data.</summary>
    public Span<FitResult?> Fits => fits.AsSpan(0, KeepsFits ? Count : 0);

    public Span<double> Parameter(int index) => parameters.AsSpan(index * Count, Count);

    /// <summary>One refit's parameters, in the model's order.</summary>
    public double[] ParametersOf(int refit) => [.. Enumerable.Range(0, parameterCount).Select(index => parameters[(index * Count) + refit])];

    /// <summary>How often each row of the data was drawn.</summary>
    public Memory<int> Counts(int refit) => counts.AsMemory(refit * rows, rows);

    public void Reset(int count, int modelParameters, int dataRows)
    {
        (Count, parameterCount, rows, Audited, Improved) = (count, modelParameters, KeepsCounts ? dataRows : 0, 0, 0);
        Spikes.Clear();
        Buffers.Grow(ref parameters, count * parameterCount);
        Buffers.Grow(ref logLikelihoods, count);
        Buffers.Grow(ref outcomes, count);
        Buffers.Grow(ref counts, count * rows);
        Buffers.Grow(ref fits, KeepsFits ? count : 0);
    }

    /// <summary>
    /// Makes these the refits of rows whose weights are all so many times larger. Their data are left as they were.
    /// </summary>
    public void MultiplyWeights(double factor)
    {
        foreach (ref var logLikelihood in LogLikelihoods)
        {
            logLikelihood *= factor;
        }

        foreach (ref var fit in Fits)
        {
            fit = fit?.WithWeightsTimes(factor, fit.Data);
        }

        foreach (var (index, spike) in Spikes.ToList())
        {
            Spikes[index] = spike.WithWeightsTimes(factor, spike.Data);
        }
    }
}
