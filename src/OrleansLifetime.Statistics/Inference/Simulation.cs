using System.Collections.Concurrent;
using OrleansLifetime.Statistics.Estimation.Refitting;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>
/// The refits that follow one fit, in items that can be run anywhere, in any ranges, with the same bits.
/// Whoever made it merges the batches, in index order. Thread-safe.
/// </summary>
internal abstract class Simulation
{
    // Preparing to refit takes milliseconds or more, so each thread's preparation is kept for its next batch.
    private readonly ConcurrentQueue<Refitter> idle = [];

    public abstract int Count { get; }

    public abstract long FitsPerItem { get; }

    /// <summary>Runs the items from <paramref name="from"/> up to, but not including, <paramref name="to"/>.</summary>
    public abstract byte[] Run(int from, int to, CancellationToken cancellation);

    protected abstract Refitter Prepare(CancellationToken cancellation);

    protected T WithRefitter<T>(Func<Refitter, T> work, CancellationToken cancellation)
    {
        var refitter = idle.TryDequeue(out var ready) ? ready : Prepare(cancellation);
        var result = work(refitter);
        idle.Enqueue(refitter);
        return result;
    }
}
