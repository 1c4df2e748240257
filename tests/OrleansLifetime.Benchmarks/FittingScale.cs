using System.Globalization;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Benchmarks;

/// <summary>The whole wait, reading included, for many models on a small file and for one model on large files.</summary>
internal static class FittingScale
{
    public static void Run()
    {
        var (assembly, folder) = (Measure.BuildConsole(), Directory.CreateTempSubdirectory("lifetime-"));
        var table = new Table("Fitting from the console", "work", "seconds", "CPU seconds", "peak MB");
        try
        {
            string[] compare = ["compare", Repository.PathOf("examples/data/carbon-fibres.csv"), "--model-list", Repository.PathOf("examples/applications/compound.txt")];
            Time(table, "32 compound models, 100 rows", [assembly, .. compare]);
            foreach (var rows in (int[])[1_000_000, 3_000_000, 10_000_000])
            {
                var path = Path.Combine(folder.FullName, "censored.csv");
                WriteCensoredWeibull(path, rows);
                Time(table, $"Weibull with profile intervals, {NumberText.Count(rows, "row")}", [assembly, "fit", path, "--model", "weibull"]);
            }

            foreach (var rows in (int[])[1_000_000, 3_000_000])
            {
                var path = Path.Combine(folder.FullName, "dated.csv");
                WriteDatedWeibull(path, rows);
                string[] fit = [assembly, "fit", path, "--model", "weibull", "--from", "in", "--to", "out"];
                Time(table, $"the same from dates and times of day, {NumberText.Count(rows, "row")}", fit);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        Measure.Print(table);
    }

    /// <summary>In hours. About a third of the units are censored, and almost no two times are equal.</summary>
    private static IEnumerable<(double Time, char Status)> CensoredWeibull(int rows)
    {
        var random = RandomKey.FromSeed(1).Open();
        for (var i = 0; i < rows; i++)
        {
            var (life, end) = (1000 * Math.Pow(-Math.Log(random.NextUniform()), 1 / 1.5), 2500 * random.NextUniform());
            yield return (Math.Min(life, end), life < end ? 'F' : 'S');
        }
    }

    private static void WriteCensoredWeibull(string path, int rows) => File.WriteAllLines(
        path, CensoredWeibull(rows).Select(unit => string.Create(CultureInfo.InvariantCulture, $"{unit.Time:G10},{unit.Status}")).Prepend("time,status"));

    private static void WriteDatedWeibull(string path, int rows)
    {
        const int SecondsBetweenStarts = 97;
        static string Row((double Time, char Status) unit, int index)
        {
            var start = new DateTime(2015, 1, 1).AddSeconds(SecondsBetweenStarts * index);
            return $"{start:s},{start.AddSeconds(Math.Ceiling(3600 * unit.Time)):s},{unit.Status}";
        }

        File.WriteAllLines(path, CensoredWeibull(rows).Select(Row).Prepend("in,out,status"));
    }

    private static void Time(Table table, string work, string[] arguments)
    {
        var used = Measure.RunConsole(arguments);
        table.Add(work, Cell.Fixed(used.Seconds, 1), Cell.Fixed(used.CpuSeconds, 1), used.PeakMegabytes);
    }
}
