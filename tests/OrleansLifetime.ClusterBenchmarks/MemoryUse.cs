using System.Diagnostics;
using System.Globalization;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Statistics.Studies;
using static OrleansLifetime.ClusterBenchmarks.Workloads;

namespace OrleansLifetime.ClusterBenchmarks;

/// <summary>The peak resident memory of a process that runs one study on an embedded silo.</summary>
internal static class MemoryUse
{
    public const string ChildCommand = "--peak-memory-of";

    public static async Task Run()
    {
        var peaks = new List<double>();
        foreach (var replicas in (int[])[100_000, 2_000_000, 10_000_000])
        {
            peaks.Add(await PeakMegabytes(SingleFits.WithReplicas(replicas)));
        }

        Show("Peak memory at 100,000, two million and ten million replicas", $"{peaks[0]:F0}, {peaks[1]:F0} and {peaks[2]:F0} MB", "flat");
        Show("Peak memory of a double bootstrap study", $"{await PeakMegabytes(DoubleBootstrap.WithReplicas(20)):F0} MB", "under 400 MB");
    }

    public static async Task RunChild(string study)
    {
        var folder = Directory.CreateTempSubdirectory("lifetime-benchmark-");
        await using (var silo = await EmbeddedSilo.Start(folder.FullName, StateAccess.Compute, workers: 2))
        {
            await silo.Service.Time(Parse(study));
        }

        folder.Delete(recursive: true);
        using var self = Process.GetCurrentProcess();
        Console.WriteLine(self.PeakWorkingSet64.ToString(CultureInfo.InvariantCulture));
    }

    private static async Task<double> PeakMegabytes(StudySpecification study)
    {
        using var child = Process.Start(new ProcessStartInfo(Environment.ProcessPath!, [ChildCommand, study.CanonicalJson]) { RedirectStandardOutput = true })!;
        return double.Parse(await child.StandardOutput.ReadToEndAsync(), CultureInfo.InvariantCulture) / 1e6;
    }
}
