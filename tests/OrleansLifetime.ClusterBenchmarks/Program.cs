using OrleansLifetime.TestSilo;

namespace OrleansLifetime.ClusterBenchmarks;

/// <summary>Measures what the runtime costs and how it scales. Name benchmarks to run only those. It needs a quiet machine.</summary>
internal static class Program
{
    private static readonly (string Name, bool NeedsRedis, Func<Task> Run)[] Benchmarks =
    [
        ("overhead", false, Overhead.Run),
        ("memory", false, MemoryUse.Run),
        ("silos", true, TwoSilos.Run),
        ("cores", true, ManyCores.Thousand),
        ("more-cores", true, ManyCores.TenThousand),
        ("cells", true, AtTheLimits.Cells),
        ("samples", true, AtTheLimits.Samples),
        ("resamples", true, AtTheLimits.Resamples),
        ("texts", true, AtTheLimits.Texts),
        ("telemetry", false, TelemetryCost.Run),
    ];

    private static async Task<int> Main(string[] args)
    {
        if (args is [MemoryUse.ChildCommand, var study])
        {
            await MemoryUse.RunChild(study);
            return 0;
        }

        var names = Array.ConvertAll(Benchmarks, benchmark => benchmark.Name);
        if (args.Except(names).Any())
        {
            await Console.Error.WriteLineAsync($"Choose from {string.Join(", ", names)}, or name none to run all.");
            return 2;
        }

        Console.WriteLine("| Figure | Measured | Aim |\n|---|---|---|");
        foreach (var (name, needsRedis, run) in Benchmarks.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
        {
            if (needsRedis && !RedisServer.IsInstalled)
            {
                await Console.Error.WriteLineAsync($"Cannot run '{name}': {RedisServer.Missing}");
                return 1;
            }

            await run();
        }

        return 0;
    }
}
