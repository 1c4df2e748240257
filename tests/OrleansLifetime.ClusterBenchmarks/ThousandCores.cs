using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.TestSilo;
using static OrleansLifetime.ClusterBenchmarks.Workloads;

namespace OrleansLifetime.ClusterBenchmarks;

/// <summary>One study on 16 silos in this process and a real Redis, with units that only sleep; and what its serial parts cost.</summary>
internal static class ThousandCores
{
    private const int Silos = 16;
    private const int Cores = 1000;
    private const double SecondsPerReplica = 0.25;
    private const int StudySeconds = 50;

    public static async Task Run()
    {
        using var redis = new RedisServer();
        var (log, silos) = (new EngineLog(), new List<ServerHost>());
        try
        {
            for (var i = 0; i < Silos; i++)
            {
                silos.Add(await ServerHost.Start(
                    Loopback.Settings(redis.Settings, workers: (Cores + i) / Silos),
                    services => services.UseEngine(study => new PacedEngine(study, new InventedEngine(study), [SecondsPerReplica], log)),
                    CancellationToken.None));
            }

            await Measure(silos[0].Services.GetRequiredService<IStudyService>(), redis, log);
        }
        finally
        {
            await Task.WhenAll(silos.Select(silo => silo.DisposeAsync().AsTask()));
        }
    }

    private static async Task Measure(IStudyService service, RedisServer redis, EngineLog log)
    {
        await Waiting.Until("every silo answers", async () => (await service.GetSilos(CancellationToken.None)).Sum(silo => silo.Workers) == Cores);
        await service.Time(DoubleBootstrap.WithReplicas(10 * Cores));

        var study = DoubleBootstrap.WithReplicas((int)(StudySeconds * Cores / SecondsPerReplica));
        var before = (Slept: log.Slept, Redis: redis.ProcessorTime, Silos: Environment.CpuUsage.TotalTime);
        var seconds = await service.Time(study);
        var (redisSeconds, siloSeconds) = ((redis.ProcessorTime - before.Redis).TotalSeconds, (Environment.CpuUsage.TotalTime - before.Silos).TotalSeconds);
        var coreSeconds = (log.Slept - before.Slept).TotalSeconds;
        Show(
            "1,000 simulated cores on 16 silos, busy from submission to stored results",
            $"{coreSeconds / (Cores * seconds):0.0%} of {seconds:F1} s",
            "90% or more");

        var result = await service.GetStudyResult(study.Id, CancellationToken.None);
        var clock = Stopwatch.StartNew();
        var blocks = await service.ReadAllReplicas(result, CancellationToken.None).CountAsync();
        var readSeconds = clock.Elapsed.TotalSeconds;
        Show("Processor time of all the silos for a unit", $"{1000 * siloSeconds / blocks:F2} ms ({blocks:N0} units)");
        Show("Cores that one Redis could serve (projected)", $"{coreSeconds / redisSeconds:N0} ({1000 * redisSeconds / blocks:F2} ms a unit)");
        Show("Cores whose blocks one results grain could read (projected)", $"{coreSeconds / readSeconds:N0} ({1000 * readSeconds / blocks:F2} ms a block)");
    }
}
