using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains.Calls;

/// <summary>Computes a call. Grains know neither its statistics nor its JSON.</summary>
internal interface ICallWorker
{
    /// <returns>The completed state as JSON.</returns>
    /// <exception cref="OperationCanceledException">It was cancelled, or this silo takes no work now.</exception>
    Task<byte[]> Run(string id, CallOrder order, Action<WorkProgress> progress, CancellationToken cancellation);
}
