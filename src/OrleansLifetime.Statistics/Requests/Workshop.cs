using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;

namespace OrleansLifetime.Statistics.Requests;

/// <summary>Runs a simulation on a cluster, and gives the batches in index order.</summary>
/// <param name="itemsDone">Told the size of each finished batch.</param>
internal delegate IReadOnlyList<byte[]> RemoteRunner(AnalysisRequest request, Simulation simulation, Action<int> itemsDone);

/// <summary>Where a request runs. Nothing here changes a bit of its result.</summary>
internal sealed record Workshop(int Workers, CancellationToken Cancellation)
{
    public const int MostWorkers = 4096;

    /// <summary>Null to simulate on this machine's threads.</summary>
    public RemoteRunner? Remote { get; init; }

    /// <summary>Called from any thread.</summary>
    public Action<WorkProgress>? Progress { get; init; }

    /// <param name="asked">Null for the cores available.</param>
    public static int CountWorkers(int? asked) => asked switch
    {
        null => Environment.ProcessorCount,
        >= 1 and <= MostWorkers => asked.Value,
        _ => throw new InputException($"--workers is {asked}, but must be from 1 to {MostWorkers}."),
    };

    /// <summary>Gives an action that reports one more of so many things done, from any thread.</summary>
    public Action Counter(long total, string unit)
    {
        long done = 0;
        return () => Progress?.Invoke(new WorkProgress(Interlocked.Increment(ref done), total, unit));
    }
}
