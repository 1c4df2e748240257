using System.Diagnostics;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;
using static OrleansLifetime.ClusterBenchmarks.Workloads;

namespace OrleansLifetime.ClusterBenchmarks;

/// <summary>
/// One study of one cell on 16 silos in this process and a real Redis, with units that only wait; and what its serial
/// parts cost.
/// </summary>
/// <param name="studySeconds">How long the study would take with every core always busy.</param>
internal sealed class ManyCores(int cores, double secondsPerReplica, int studySeconds)
{
    private const int Silos = 16;

    private readonly SimulatedPool[] pools =
        [.. Enumerable.Range(0, Silos).Select(i => new SimulatedPool((cores + i) / Silos))];

    public static Task Thousand() => new ManyCores(1000, secondsPerReplica: 0.25, studySeconds: 50).Run();

    /// <summary>With cheaper replicas, one Redis would need gigabytes for the same time.</summary>
    public static Task TenThousand() => new ManyCores(10_000, secondsPerReplica: 2, studySeconds: 240).Run();

    private double BusySeconds => pools.Sum(pool => pool.Busy.TotalSeconds);

    private async Task Run()
    {
        using var redis = new RedisServer();
        var silos = new List<ServerHost>();
        try
        {
            foreach (var pool in pools)
            {
                silos.Add(await ServerHost.Start(
                    Loopback.Settings(redis.Settings, pool.Workers),
                    services => services
                        .AddSingleton<ComputePool>(pool)
                        .UseEngine(
                            study => new SimulatedPool.Engine(study, new InventedEngine(study), secondsPerReplica)),
                    CancellationToken.None));
            }

            await Measure(silos[0].Services.GetRequiredService<IStudyService>(), redis);
        }
        finally
        {
            await Task.WhenAll(silos.Select(silo => silo.DisposeAsync().AsTask()));
        }
    }

    private async Task Measure(IStudyService service, RedisServer redis)
    {
        await Waiting.Until(
            "every silo answers",
            async () => (await service.GetSilos(CancellationToken.None)).Sum(silo => silo.Workers) == cores);
        await service.Time(DoubleBootstrap.WithReplicas(10_000));

        var study = DoubleBootstrap.WithReplicas((int)(studySeconds * cores / secondsPerReplica));
        var before = (Busy: BusySeconds, Redis: redis.ProcessorTime, Silos: Environment.CpuUsage.TotalTime);
        var (computing, seconds) = await Time(service, study);
        var (redisSeconds, siloSeconds) = ((redis.ProcessorTime - before.Redis).TotalSeconds, (Environment.CpuUsage.TotalTime - before.Silos).TotalSeconds);
        var coreSeconds = BusySeconds - before.Busy;
        Show(
            FormattableString.Invariant(
                $"{cores:N0} simulated cores on {Silos} silos, busy from submission to stored results"),
            $"{coreSeconds / (cores * seconds):0.0%} of {seconds:F1} s ({seconds - computing:F1} s to summarise)",
            "90% or more");

        var result = await service.GetStudyResult(study.Id, CancellationToken.None);
        var blocks = await service.ReadAllReplicas(result, CancellationToken.None).CountAsync();
        Show("Processor time of all the silos for a unit", $"{1000 * siloSeconds / blocks:F2} ms ({blocks:N0} units)");
        Show("Cores that one Redis could serve (projected)", $"{coreSeconds / redisSeconds:N0} ({1000 * redisSeconds / blocks:F2} ms a unit)");

        static string Bits(IReadOnlyList<CellSummary> cells) => JsonSerializer.Serialize(cells, ResultJson.Options);
        var isSame = Bits(result.Cells) == Bits(Engines.RunBare(study, new InventedEngine(study)));
        Show("Its results, against a bare loop's", $"{(isSame ? "the same bits" : "DIFFERENT")}", "the same bits");
    }

    /// <returns>The seconds until every replica was stored, and until the results were.</returns>
    private static async Task<(double Computing, double All)> Time(IStudyService service, StudySpecification study)
    {
        var (clock, computing) = (Stopwatch.StartNew(), 0.0);
        var state = await service.Submit(study.CanonicalJson, CancellationToken.None);
        for (; !state.HasEnded(); state = await service.GetState(state.Id, CancellationToken.None))
        {
            computing = state.IsPartial() ? clock.Elapsed.TotalSeconds : computing;
            await Task.Delay(100);
        }

        return state.Status == StudyStatus.Completed
            ? (computing, clock.Elapsed.TotalSeconds)
            : throw new InvalidOperationException(state.ToString());
    }
}
