using System.Diagnostics;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.ClusterBenchmarks;

/// <summary>Two fresh silo processes with the heap and the workers of the manifests' pods, on a real Redis.</summary>
internal sealed class SmallCluster : IDisposable
{
    public const long Heap = 768 << 20;

    private const string WarmUp =
        "{ model: exponential, truth: { rate: 1 }, sampleSizes: [10, 11], replicas: 9, intervals: [wald, percentile] }";

    private readonly RedisServer redis = new();
    private readonly SiloProcess[] silos;

    private SmallCluster()
    {
        var plan = new SiloPlan(redis.Address, Workers: 4) { HeapBytes = Heap };
        silos = [new SiloProcess(plan), new SiloProcess(plan)];
    }

    /// <returns>The processor time of both silos for the work, the larger one's peak of memory, and the slowest
    /// refusal.</returns>
    public static async Task<string> Measure(Func<Client, Task> work, params Func<Client, Task>[] refused)
    {
        using var cluster = new SmallCluster();
        var urls = await Task.WhenAll(cluster.silos.Select(silo => silo.Url));
        await using var connection = await HttpConnection.Open(urls[0], null, new TlsFiles(), CancellationToken.None);
        var client = new Client(connection, urls[1]);
        await client.Run(WarmUp);

        var before = cluster.silos.Sum(silo => silo.Usage().Seconds);
        await work(client);
        var seconds = cluster.silos.Sum(silo => silo.Usage().Seconds) - before;
        var peak = cluster.silos.Max(silo => silo.Usage().PeakBytes);
        var slowest = 0.0;
        foreach (var request in refused)
        {
            slowest = Math.Max(slowest, await TimeRefusal(() => request(client)));
        }

        return FormattableString.Invariant($"{seconds:F1} s, {peak >> 20} MB")
            + (refused.Length > 0 ? FormattableString.Invariant($"; one more is refused in {slowest:F2} s") : "");
    }

    public void Dispose()
    {
        Array.ForEach(silos, silo => silo.Dispose());
        redis.Dispose();
    }

    private static async Task<double> TimeRefusal(Func<Task> request)
    {
        var clock = Stopwatch.StartNew();
        try
        {
            await request();
        }
        catch (ServiceException error) when (error.Error is ServiceError.TooLarge or ServiceError.BadInput)
        {
            return clock.Elapsed.TotalSeconds;
        }

        throw new InvalidOperationException("A request past a limit was accepted.");
    }

    /// <summary>Submits to one silo, and reads the results from the other.</summary>
    internal sealed class Client(IStudyService service, string otherUrl)
    {
        public IStudyService Service => service;

        public async Task Run(string study)
        {
            var state = await service.Submit(study, CancellationToken.None);
            for (; !state.HasEnded(); state = await service.GetState(state.Id, CancellationToken.None))
            {
                await Task.Delay(500);
            }

            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            http.Timeout = Timeout.InfiniteTimeSpan;
            await using var results = state.Status == StudyStatus.Completed
                ? await http.GetStreamAsync(new Uri($"{otherUrl}/api/studies/{state.Id}/results"))
                : throw new InvalidOperationException(state.ToString());
            await results.CopyToAsync(Stream.Null);
        }
    }
}
