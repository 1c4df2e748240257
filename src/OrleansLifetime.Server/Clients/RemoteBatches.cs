using System.Diagnostics;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Grains.Planning;
using OrleansLifetime.Numerics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Clients;

/// <summary>Fans one data set's job out over a cluster. The client holds the batches, so the cluster stores nothing and has nothing to clean up.</summary>
internal static class RemoteBatches
{
    private const double LeastBatchSeconds = 0.1;
    private static readonly TimeSpan SurveyPeriod = TimeSpan.FromSeconds(3);

    /// <summary>The batches in index order. They merge to the bits of a run on one machine.</summary>
    /// <param name="begun">Told the job's id, by which a silo can stop its batches.</param>
    public static async Task<IReadOnlyList<byte[]>> Run(
        IStudyService service, AnalysisRequest request, Simulation simulation, Action<int>? itemsDone, CancellationToken cancellation, Action<string>? begun = null)
    {
        using var sender = new JobSender(service, BatchJob.Write(request, simulation));
        begun?.Invoke(sender.JobId);
        var (count, rough) = (simulation.Count, RoughCost.OfItem(request, simulation.Kind));
        var mostByBytes =
            MemoryPlan.PieceBytes / (RoughMemory.BytesPerReplicate * Math.Max(1, request.Intervals.Targets.Count));
        var most = Math.Min(mostByBytes, BootstrapBatchGrain.MaxJobBatchSeconds / rough);
        var costs = new CostModel([rough], [0]);
        var batches = new SortedList<int, byte[]>();
        var running = new Dictionary<Task<BatchResult>, (int From, int To)>();
        var cores = await CountCores(service, cancellation) is > 0 and var found ? found : throw new ServiceException(
            ServiceError.Unavailable, $"No silo has workers with this program's numerics version, {NumericsVersion.Current}. Use the same release as the cluster.");
        var sinceSurvey = Stopwatch.StartNew();
        for (var next = 0; next < count || running.Count > 0;)
        {
            while (next < count && running.Count <= cores + (cores / 4))
            {
                var perItem = costs.SecondsPerReplica(0);
                var seconds = Math.Clamp((count - next) * perItem / (2 * cores), LeastBatchSeconds, costs.HasMeasurements ? 1 : LeastBatchSeconds);
                var to = next + (int)Math.Clamp(Math.Min(seconds / perItem, most), 1, count - next);
                running.Add(sender.Run(next, to, cancellation), (next, to));
                next = to;
            }

            var first = await Task.WhenAny(running.Keys);
            running.Remove(first, out var done);
            var result = await first;
            batches.Add(done.From, result.Bytes);
            costs.Add(0, done.To - done.From, result.Seconds);
            itemsDone?.Invoke(done.To - done.From);
            if (sinceSurvey.Elapsed > SurveyPeriod)
            {
                cores = Math.Max(1, await CountCores(service, cancellation));
                sinceSurvey.Restart();
            }
        }

        return [.. batches.Values];
    }

    /// <summary>The workers that can take this program's work.</summary>
    public static async Task<int> CountCores(IStudyService service, CancellationToken cancellation) =>
        (await service.GetSilos(cancellation)).Where(silo => silo.NumericsVersion == NumericsVersion.Current && !silo.Leaving).Sum(silo => silo.Workers);
}
