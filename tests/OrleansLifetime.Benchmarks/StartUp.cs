using System.Diagnostics;
using System.Globalization;
using OrleansLifetime.Reports.Tables;

namespace OrleansLifetime.Benchmarks;

/// <summary>The whole wait for a Weibull fit to 100 rows, from the console and from R with fitdistrplus.</summary>
internal static class StartUp
{
    private const int Runs = 9;

    public static void Run()
    {
        var (data, assembly) = (Repository.PathOf("examples/data/carbon-fibres.csv"), Measure.BuildConsole());
        (string Name, string Program, string[] Arguments)[] commands =
        [
            ("lifetime fit, with profile intervals", "dotnet", [assembly, "fit", data, "--model", "weibull"]),
            ("Rscript with fitdistrplus", "Rscript", ["-e", "print(fitdistrplus::fitdist(read.csv(commandArgs(TRUE))$time, 'weibull'))", data]),
        ];

        // The commands take turns, so that a change in the machine's load meets both.
        var seconds = Enumerable.Range(0, Runs).Select(_ => Array.ConvertAll(commands, command =>
        {
            var began = Stopwatch.GetTimestamp();
            Measure.Output(command.Program, command.Arguments);
            return Stopwatch.GetElapsedTime(began).TotalSeconds;
        })).ToArray();
        var table = new Table(string.Create(CultureInfo.InvariantCulture, $"A Weibull fit to 100 rows, median of {Runs} runs"), "command", "seconds");
        foreach (var (index, command) in commands.Index())
        {
            table.Add(command.Name, Cell.Fixed(seconds.Select(run => run[index]).Order().ElementAt(Runs / 2), 2));
        }

        Measure.Print(table);
    }
}
