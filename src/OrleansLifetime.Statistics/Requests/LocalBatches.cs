using System.Runtime.ExceptionServices;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Statistics.Requests;

/// <summary>Runs a simulation on this machine's threads.</summary>
internal static class LocalBatches
{
    private const double BatchSeconds = 0.05;

    /// <summary>The batches in index order.</summary>
    /// <param name="itemsDone">Told the size of each finished batch, from any thread.</param>
    public static IReadOnlyList<byte[]> Run(AnalysisRequest request, Simulation simulation, int workers, Action<int>? itemsDone, CancellationToken cancellation)
    {
        var count = simulation.Count;
        var size = (int)Math.Clamp(BatchSeconds / RoughCost.OfItem(request, simulation.Kind), 1, Math.Max(1, count / (4.0 * workers)));
        var batches = new byte[(count + size - 1) / size][];
        InParallel(batches.Length, workers, i =>
        {
            var (from, to) = (i * size, Math.Min(count, (i + 1) * size));
            batches[i] = simulation.Run(from, to, cancellation);
            itemsDone?.Invoke(to - from);
        }, cancellation);
        return batches;
    }

    /// <summary>A parallel loop that throws its first failure as it was thrown.</summary>
    public static void InParallel(int count, int workers, Action<int> body, CancellationToken cancellation)
    {
        try
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = cancellation }, body);
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }
}
