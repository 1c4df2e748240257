using System.Collections.Concurrent;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>What a simulation's items are.</summary>
internal enum SimulationKind
{
    /// <summary>An outer resample with its inner ones.</summary>
    Bootstrap,

    /// <summary>A sample of the fitted law, for the p-values of the distances.</summary>
    Distances,

    /// <summary>A sample of a constrained maximum, for a calibrated profile.</summary>
    Deviances,
}

/// <summary>
/// The refits that follow one fit, in items that can be run anywhere, in any ranges, with the same bits.
/// Whoever made it merges the batches, in index order. Thread-safe.
/// </summary>
internal abstract class Simulation
{
    public abstract SimulationKind Kind { get; }

    public abstract int Count { get; }

    public abstract long FitsPerItem { get; }

    /// <summary>Runs the items from <paramref name="from"/> up to, but not including, <paramref name="to"/>.</summary>
    public abstract byte[] Run(int from, int to, CancellationToken cancellation);
}

/// <summary>Preparing to refit takes milliseconds or more, so each thread's preparation is kept for its next batch.</summary>
internal sealed class Preparations<TPrepared>
{
    private readonly ConcurrentQueue<TPrepared> idle = [];

    public T Use<T>(Func<CancellationToken, TPrepared> prepare, Func<TPrepared, T> work, CancellationToken cancellation)
    {
        var prepared = idle.TryDequeue(out var ready) ? ready : prepare(cancellation);
        var result = work(prepared);
        idle.Enqueue(prepared);
        return result;
    }
}
