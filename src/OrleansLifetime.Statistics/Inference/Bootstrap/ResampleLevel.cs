using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>Draws and refits the resamples of one level, outer or inner, a chunk at a time in buffers that it reuses.</summary>
/// <param name="plan">Null to resample cases.</param>
internal sealed class ResampleLevel(Refitter refitter, RefitBlock block, FitResult original, IReadOnlyList<Target> targets, SamplingPlan? plan)
{
    private const int MostRowsInMemory = 1 << 20;
    private const int MostResamples = 1024;

    private readonly List<(Observation[] Rows, LifetimeData Data)> buffers = [];
    private readonly List<LifetimeData> samples = [];
    private double[] sets = [];

    public RefitBlock Block => block;

    /// <summary>The last chunk's parametric resamples.</summary>
    public IReadOnlyList<LifetimeData> Samples => samples;

    /// <summary>Any resample may need a search of its own, whose result holds its rows until the chunk ends.</summary>
    public int ChunkSize { get; } = ChunkSizeFor(plan?.Rows ?? original.Data.Rows.Length);

    /// <summary>What became of all the resamples drawn so far.</summary>
    public RefitTally Tally { get; private set; }

    public long Spikes { get; private set; }

    public static int ChunkSizeFor(long rows) => (int)Math.Clamp(MostRowsInMemory / rows, 1, MostResamples);

    /// <summary>A row for each target.</summary>
    public T[][] Table<T>(int length) => [.. targets.Select(_ => new T[length])];

    /// <summary>Refits resamples of the parent's counts or, with a plan, of the parent's law.</summary>
    public void Refit(ReadOnlySpan<int> parentCounts, Distribution? parentLaw, RandomKey key, int first, int count, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (plan is null)
        {
            refitter.Draw(parentCounts, key, first, count, block, cancellation);
        }
        else
        {
            Simulate(plan, parentLaw!, key.With("samples"), first, count, cancellation);
            refitter.RefitSamples(samples, key, first, block, cancellation);
        }

        var withoutEstimate = 0;
        foreach (var outcome in block.Outcomes)
        {
            withoutEstimate += outcome == FitStatus.NoMaximum ? 1 : 0;
        }

        Tally += new RefitTally(count, withoutEstimate, block.Audited, block.Improved);
        Spikes += block.Spikes.Count;
    }

    /// <summary>Refits resamples that are given as a count for each row.</summary>
    public void Refit(ReadOnlyMemory<int> rowCounts, RandomKey key, int first, CancellationToken cancellation) =>
        refitter.RefitCounts(rowCounts, key, first, block, cancellation);

    /// <summary>Writes each target at each refit of the last chunk into its row of the table; NaN without an estimate.</summary>
    public void Evaluate(double[][] table, int offset)
    {
        ReadOnlySpan<double> gathered = [];
        for (var t = 0; t < table.Length; t++)
        {
            var values = table[t].AsSpan(offset, block.Count);
            if (targets[t].ParameterIndex is { } index)
            {
                block.Parameter(index).CopyTo(values);
            }
            else
            {
                gathered = gathered.IsEmpty ? ParameterSets() : gathered;
                targets[t].Values(gathered, values);
            }
        }
    }

    /// <summary>The last chunk's parameters, one refit after another.</summary>
    private Span<double> ParameterSets()
    {
        var (width, count) = (original.Parameters.Length, block.Count);
        sets = sets.Length < width * count ? new double[width * ChunkSize] : sets;
        for (var parameter = 0; parameter < width; parameter++)
        {
            var column = block.Parameter(parameter);
            for (var i = 0; i < count; i++)
            {
                sets[(i * width) + parameter] = column[i];
            }
        }

        return sets.AsSpan(0, width * count);
    }

    private void Simulate(SamplingPlan plan, Distribution law, RandomKey key, int first, int count, CancellationToken cancellation)
    {
        while (buffers.Count < count)
        {
            var rows = new Observation[plan.Rows];
            buffers.Add((rows, new LifetimeData(rows)));
        }

        samples.Clear();
        for (var i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            plan.Fill(buffers[i].Rows, law, key.With(first + i));
            samples.Add(buffers[i].Data);
        }
    }
}
