using System.Diagnostics;
using System.Globalization;
using OrleansLifetime.Reports.Tables;

namespace OrleansLifetime.Benchmarks;

/// <summary>The whole wait for a Weibull fit to 100 rows, from the console and from R.</summary>
internal static class StartUp
{
    private const int Runs = 9;

    public static void Run()
    {
        var (data, assembly) = (Repository.PathOf("examples/data/carbon-fibres.csv"), Measure.BuildConsole());
        var folder = Directory.CreateTempSubdirectory("lifetime-");
        Measure.Output("dotnet", ["pack", Repository.PathOf("src/OrleansLifetime.Cli"), "--output", folder.FullName]);
        Measure.Output("dotnet", ["tool", "install", "OrleansLifetime.Cli", "--tool-path", folder.FullName, "--source", folder.FullName]);
        (string Name, string Program, string[] Arguments)[] commands =
        [
            ("lifetime fit, with profile intervals, from the package", Path.Combine(folder.FullName, "lifetime"), ["fit", data, "--model", "weibull"]),
            ("the same from a plain build", "dotnet", [assembly, "fit", data, "--model", "weibull"]),
            ("Rscript with MASS", "Rscript", ["-e", "print(MASS::fitdistr(read.csv(commandArgs(TRUE))$time, 'weibull'))", data]),
            ("Rscript with fitdistrplus", "Rscript", ["-e", "print(fitdistrplus::fitdist(read.csv(commandArgs(TRUE))$time, 'weibull'))", data]),
        ];

        // The commands take turns, so that a change in the machine's load meets both.
        var seconds = Enumerable.Range(0, Runs).Select(_ => Array.ConvertAll(commands, command =>
        {
            var began = Stopwatch.GetTimestamp();
            Measure.Output(command.Program, command.Arguments);
            return Stopwatch.GetElapsedTime(began).TotalSeconds;
        })).ToArray();
        folder.Delete(recursive: true);
        var table = new Table(string.Create(CultureInfo.InvariantCulture, $"A Weibull fit to 100 rows, median of {Runs} runs"), "command", "seconds");
        foreach (var (index, command) in commands.Index())
        {
            table.Add(command.Name, Cell.Fixed(seconds.Select(run => run[index]).Order().ElementAt(Runs / 2), 2));
        }

        Measure.Print(table);
    }
}
