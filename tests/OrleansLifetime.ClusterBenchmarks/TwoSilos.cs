using System.Diagnostics;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.TestSilo;
using static OrleansLifetime.ClusterBenchmarks.Workloads;

namespace OrleansLifetime.ClusterBenchmarks;

/// <summary>Real work on one-worker silo processes with a real Redis: one silo, then two, and how fast the cluster reacts.</summary>
internal static class TwoSilos
{
    public static async Task Run()
    {
        var study = DoubleBootstrap.Lasting(20);
        var (warmUp, endless) = (study.WithReplicas(Math.Max(2, study.Replicas / 5)), study.WithReplicas(100_000));
        using var redis = new RedisServer();
        using var first = new SiloProcess(new SiloPlan(redis.Address, Workers: 1));
        await using var service = await HttpConnection.Open(await first.Url, null, new TlsFiles(), CancellationToken.None);
        await service.TimeAfresh(warmUp);
        var alone = await service.TimeAfresh(study);

        await service.Submit(endless.CanonicalJson, CancellationToken.None);
        using var second = new SiloProcess(new SiloPlan(redis.Address, Workers: 1));
        await second.Url;
        var clock = Stopwatch.StartNew();
        await Waiting.Until("both silos work", async () => await BusyWorkers(service) == 2);
        Show("From a silo's joining to its first unit", $"{clock.Elapsed.TotalSeconds:F1} s", "5 s at most");

        // The newcomer warms up meanwhile.
        await Task.Delay(TimeSpan.FromSeconds(4));
        clock.Restart();
        await service.Cancel(endless.Id, CancellationToken.None);
        await Waiting.Until("no silo works", async () => await BusyWorkers(service) == 0);
        Show("From a cancel to free cores", $"{clock.Elapsed.TotalSeconds:F1} s", "2 s at most");

        var together = await service.Time(study);
        Show("Two one-worker silos over one", $"{alone / together:F2} times ({together:F1} s against {alone:F1} s)", "1.8 or more");
    }

    private static async Task<int> BusyWorkers(HttpConnection service) => (await service.GetSilos(CancellationToken.None)).Sum(silo => silo.BusyWorkers);
}
