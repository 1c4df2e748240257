using OrleansLifetime.Numerics;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>What resamples are drawn from: a count for each row or, with a plan, a law.</summary>
internal readonly record struct Parent(RandomKey Key, ReadOnlyMemory<int> Counts, Distribution? Law);

/// <summary>Draws and refits the resamples of one level, outer or inner, a chunk at a time in buffers that it reuses.</summary>
/// <param name="drawn">Where parametric resamples go; null to resample cases.</param>
internal sealed class ResampleLevel(Refitter refitter, RefitBlock block, FitResult original, IReadOnlyList<Target> targets, DrawnSamples? drawn)
{
    private const int MostRowsInMemory = 1 << 20;

    // Lanes stand idle while a chunk's last climbs finish, so chunks are long. Simulated rows must stay in the cache.
    private const int MostResamples = 4096;
    private const int MostSimulatedResamples = 512;

    private RandomKey[] keys = [];
    private int[] parentCounts = [];
    private double[] sets = [];

    public RefitBlock Block => block;

    /// <summary>The last chunk's parametric resamples.</summary>
    public IReadOnlyList<LifetimeData> Samples => drawn?.Samples ?? [];

    /// <summary>Any resample may need a search of its own, whose result holds its rows until the chunk ends.</summary>
    public int ChunkSize { get; } = ChunkSizeFor(drawn?.Rows ?? original.Data.Rows.Length, isSimulated: drawn is not null);

    /// <summary>What became of all the resamples drawn so far.</summary>
    public RefitTally Tally { get; private set; }

    public long Spikes { get; private set; }

    public static int ChunkSizeFor(long rows, bool isSimulated) =>
        (int)Math.Clamp(MostRowsInMemory / rows, 1, isSimulated ? MostSimulatedResamples : MostResamples);

    /// <summary>How many parents of so many resamples each share a chunk. Drawing cases lists each parent's units.</summary>
    public int ParentsPerChunk(int resamples) =>
        (int)Math.Max(1, Math.Min(ChunkSize / Math.Max(1, resamples), MostRowsInMemory / original.Data.Summarise().Units));

    /// <summary>A row for each target.</summary>
    public T[][] Table<T>(int length) => [.. targets.Select(_ => new T[length])];

    /// <summary>Refits so many resamples of each parent, from its resample number <paramref name="first"/> on.</summary>
    public void Refit(ReadOnlySpan<Parent> parents, int first, int count, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (rows, total) = (original.Data.Rows.Length, parents.Length * count);
        var all = Buffers.Grow(ref keys, total);
        var counts = Buffers.Grow(ref parentCounts, drawn is null ? parents.Length * rows : 0);
        drawn?.Clear();
        for (var i = 0; i < parents.Length; i++)
        {
            var own = all.Slice(i * count, count);
            (drawn is null ? parents[i].Key : parents[i].Key.With("samples")).Range(first, own);
            drawn?.Draw(parents[i].Law!, own, cancellation);
            parents[i].Counts.Span.CopyTo(drawn is null ? counts[(i * rows)..] : []);
        }

        if (drawn is null)
        {
            refitter.Draw(counts, all, block, cancellation);
        }
        else
        {
            refitter.RefitSamples(drawn.Samples, all, block, homes: null, cancellation);
        }

        var withoutEstimate = 0;
        foreach (var outcome in block.Outcomes)
        {
            withoutEstimate += outcome == FitStatus.NoMaximum ? 1 : 0;
        }

        Tally += new RefitTally(total, withoutEstimate, block.Audited, block.Improved);
        Spikes += block.Spikes.Count;
    }

    /// <summary>Refits resamples that are given as a count for each row.</summary>
    public void Refit(ReadOnlyMemory<int> rowCounts, RandomKey key, int first, CancellationToken cancellation) =>
        refitter.RefitCounts(rowCounts, key.Range(first, rowCounts.Length / original.Data.Rows.Length), block, cancellation);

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
        Buffers.Grow(ref sets, width * count);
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
}
