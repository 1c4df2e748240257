using OrleansLifetime.Reports.Tables;

namespace OrleansLifetime.Benchmarks;

/// <summary>The whole wait for calibrated profiles of NHG, beside that for the double bootstraps that they replace.</summary>
internal static class CalibrationCost
{
    private const int Runs = 3;

    public static void Run()
    {
        var (assembly, folder) = (Measure.BuildConsole(), Directory.CreateTempSubdirectory("lifetime-"));
        string[] Fit(params string[] more) =>
            [assembly, "fit", Repository.PathOf("examples/data/reactor-pumps.csv"), "--model=nhg", "--bounds=alpha=0.01:50,lambda=0.001:50,p=-50:0.999", .. more];
        string[] Study(string path) => [assembly, "study", "run", path, $"--state={Path.Combine(folder.FullName, Path.GetRandomFileName())}"];
        string[] Calibrated(int size)
        {
            var path = Path.Combine(folder.FullName, $"{size}.yaml");
            File.WriteAllText(path, $$"""
                model: nhg
                truth: { alpha: 1.5, lambda: 1.3, p: 0.5 }
                bounds: { alpha: [0.01, 50], lambda: [0.001, 50], p: [-50, 0.999] }
                sampleSizes: {{size}}
                replicas: 2000
                intervals: [calibrated-profile]
                bootstrap: { outer: 99 }
                """);
            return Study(path);
        }

        (string Name, Func<string[]> Arguments)[] commands =
        [
            ("the reactor pumps: calibrated-profile, 999", () => Fit("--interval=calibrated-profile")),
            ("the reactor pumps: double-percentile, 500 x 250", () => Fit("--interval=double-percentile", "--outer=500")),
            ("2,000 replicas of calibrated-profile, 99, at n = 20", () => Calibrated(20)),
            ("the same at n = 100", () => Calibrated(100)),
            ("nhg-quick.yaml", () => Study(Repository.PathOf("examples/nhg-quick.yaml"))),
        ];

        // The commands take turns, so that a change in the machine's load meets them all.
        var runs = Enumerable.Range(0, Runs).Select(_ => Array.ConvertAll(commands, command => Measure.RunConsole(command.Arguments()))).ToArray();
        folder.Delete(recursive: true);
        var table = new Table($"Calibrated profiles of NHG's three parameters, median of {Runs} runs", "command", "seconds", "CPU seconds", "peak MB");
        foreach (var (index, command) in commands.Index())
        {
            var (seconds, cpuSeconds, megabytes) = runs.Select(run => run[index]).Order().ElementAt(Runs / 2);
            table.Add(command.Name, Cell.Fixed(seconds, 1), Cell.Fixed(cpuSeconds, 1), megabytes);
        }

        Measure.Print(table);
    }
}
