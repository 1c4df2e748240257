using System.Globalization;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Reports.Tables;

namespace OrleansLifetime.Benchmarks;

/// <summary>The NHG workloads at each vector width that this machine has, each in a process of its own.</summary>
internal static class Widths
{
    public const string ChildArgument = "this-width";

    public static void Run()
    {
        var table = new Table("NHG over the four sample sizes", "vector bits", "mean microseconds a fit", "share of the widest's speed");
        double? widest = null;
        for (var bits = (int)Machine.Widest; bits >= 128; bits /= 2)
        {
            var printed = Measure.Output(
                "dotnet",
                [typeof(Widths).Assembly.Location, ChildArgument],
                ("DOTNET_PreferredVectorBitWidth", bits.ToString(CultureInfo.InvariantCulture)),
                ("DOTNET_EnableAVX512", bits == 512 ? "1" : "0"));
            var microseconds = double.Parse(printed, CultureInfo.InvariantCulture);
            table.Add(bits, Cell.Fixed(microseconds, 2), Cell.Fixed((widest ??= microseconds) / microseconds, 2));
        }

        Measure.Print(table);
    }

    public static void RunChild()
    {
        NestedBootstrap[] bootstraps = [.. Workload.Nhg.SelectMany(workload => Enumerable.Range(0, 2).Select(sample => new NestedBootstrap(workload, sample)))];
        Measure.WarmUp(() => bootstraps[2].RunAll());
        Console.WriteLine(1e6 * Measure.CpuSeconds(() => Array.ForEach(bootstraps, bootstrap => bootstrap.RunAll())) / bootstraps.Sum(bootstrap => bootstrap.Fits));
    }
}
