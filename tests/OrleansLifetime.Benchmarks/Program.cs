using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace OrleansLifetime.Benchmarks;

internal static class Program
{
    private static readonly Dictionary<string, Action<string[]>> Parts = new()
    {
        ["peers"] = PeerComparison.Run,
        ["studies"] = StudyComparison.Run,
        ["calibrated"] = _ => CalibrationCost.Run(),
        ["laws"] = _ => RefitCosts.OfLaws(),
        ["estimators"] = _ => RefitCosts.OfEstimators(),
        ["regression"] = _ => RegressionCosts.Run(),
        ["agreement"] = _ => Agreement.Run(),
        ["limit"] = _ => HardwareLimit.Run(),
        ["swarm"] = _ => SwarmShare.Run(),
        ["widths"] = _ => Widths.Run(),
        ["start-up"] = _ => StartUp.Run(),
        ["fitting"] = _ => FittingScale.Run(),
    };

    private static int Main(string[] args)
    {
        switch (args)
        {
            case []:
                foreach (var part in Parts.Values)
                {
                    part([]);
                }

                return 0;
            case ["kernels"]:
                BenchmarkRunner.Run<KernelBenchmarks>(DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)));
                return 0;
            case [Widths.ChildArgument]:
                Widths.RunChild();
                return 0;
            case [var name, .. var rest] when Parts.TryGetValue(name, out var part):
                part(rest);
                return 0;
            default:
                Console.Error.WriteLine($"Give no argument for all but the kernels, or one of: {string.Join(", ", Parts.Keys)}, kernels. After peers or studies, name workloads to run only those.");
                return 2;
        }
    }
}
