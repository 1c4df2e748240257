using System.Diagnostics;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;
using static OrleansLifetime.ClusterBenchmarks.Workloads;

namespace OrleansLifetime.ClusterBenchmarks;

/// <summary>The embedded silo against a bare loop over the same replicas, and two workers against one.</summary>
internal static class Overhead
{
    public static async Task Run()
    {
        var folder = Directory.CreateTempSubdirectory("lifetime-benchmark-");
        try
        {
            var (costly, cheap) = (DoubleBootstrap.Lasting(10), SingleFits.Lasting(5));
            var clock = Stopwatch.StartNew();
            double oneWorker;
            await using (var silo = await EmbeddedSilo.Start(folder.FullName, StateAccess.Compute, workers: 1))
            {
                await silo.Service.TimeAfresh(SingleFits);
                Show("Starting the embedded silo and running one replica (left out below)", $"{clock.Elapsed.TotalSeconds:F1} s");
                oneWorker = await Compare(silo, costly, "Grains over a bare loop, double bootstrap", "5% at most");
                await Compare(silo, cheap, "Grains over a bare loop, one fit a replica", "under 10%");
            }

            await using var pair = await EmbeddedSilo.Start(folder.FullName, StateAccess.Compute, workers: 2);
            await pair.Service.TimeAfresh(SingleFits);
            Show("Two workers over one", $"{oneWorker / await pair.Service.TimeAfresh(costly):F2} times", "1.8 or more");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<double> Compare(EmbeddedSilo silo, StudySpecification study, string figure, string aim)
    {
        var clock = Stopwatch.StartNew();
        Engines.RunBare(study, new ReplicaEngine(study));
        var bare = clock.Elapsed.TotalSeconds;
        var grains = await silo.Service.TimeAfresh(study);
        Show(figure, $"{(grains / bare) - 1:+0.0%;-0.0%} ({grains:F2} s against {bare:F2} s; {study.TotalReplicas:N0} replicas)", aim);
        return grains;
    }
}
