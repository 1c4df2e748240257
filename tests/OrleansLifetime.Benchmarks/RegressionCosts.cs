using System.Globalization;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime.Benchmarks;

/// <summary>A Weibull regression with a quarter of its units censored, beside R's survreg on the same file.</summary>
internal static class RegressionCosts
{
    private const int Resamples = 20_000, ResamplesInR = 500, Runs = 3;

    public static void Run()
    {
        var (file, assembly) = (Path.GetTempFileName(), Measure.BuildConsole());
        var table = new Table("CPU time of a Weibull regression", "work", "ours", "survreg", "ratio", "console s", "console MB");
        var terms = Write(file, rows: 200, covariates: 3);
        var (ours, theirs) = (Seconds(file, terms, Resamples) / Resamples, InR(file, ResamplesInR));
        table.Add("us a refit: 200 rows, 3 covariates", Cell.Number(1e6 * ours, 2), Cell.Number(1e6 * theirs, 3), Cell.Fixed(theirs / ours, 0), Cell.Empty, Cell.Empty);
        foreach (var rows in (int[])[100_000, 200_000, 400_000])
        {
            terms = Write(file, rows, covariates: 10);
            (ours, theirs) = (Seconds(file, terms, resamples: 0), InR(file, 0));
            var console = Measure.RunConsole([assembly, "fit", file, "--model=weibull", "--failed=1", $"--regress={terms}", "--interval=log-wald"]);
            table.Add(
                $"s a fit: {NumberText.Count(rows)} rows, 10 covariates",
                Cell.Number(ours, 2),
                Cell.Number(theirs, 2),
                Cell.Fixed(theirs / ours, 1),
                Cell.Number(console.Seconds, 2),
                console.PeakMegabytes);
        }

        File.Delete(file);
        Measure.Print(table);
    }

    /// <summary>Uniform covariates, and exponential censoring. Gives the formula.</summary>
    private static string Write(string file, int rows, int covariates)
    {
        var random = new Random(1);
        string[] names = [.. Enumerable.Range(1, covariates).Select(i => $"x{i}")];
        string Row(int _)
        {
            var values = Array.ConvertAll(names, _ => Math.Round((3 * random.NextDouble()) - 1.5, 4));
            var life = Math.Exp(3 + values.Select((value, i) => value * ((0.1 * i) - 0.5)).Sum()) * Math.Pow(-Math.Log(random.NextDouble()), 1 / 1.5);
            var censoring = -70 * Math.Log(random.NextDouble());
            return string.Join(',', values.Prepend(life <= censoring ? 1 : 0).Prepend(Math.Min(life, censoring)).Select(NumberText.Exact));
        }

        File.WriteAllLines(file, Enumerable.Range(0, rows).Select(Row).Prepend($"time,status,{string.Join(',', names)}"));
        return $"time ~ {string.Join(" + ", names)}";
    }

    /// <summary>From the rows in memory, as in R: the design, the fit with its errors, and any bootstrap with its survey and audit.</summary>
    private static double Seconds(string file, string terms, int resamples)
    {
        var formulas = RegressionFormula.Parse([terms]);
        var data = DataReader.Read(file, new ReadOptions { Failed = ["1"], Covariates = RegressionFormula.ColumnsOf(formulas) }).Groups[0].Data;
        void Analyse()
        {
            var model = ModelCatalogue.BuiltIn.Resolve("weibull").With(new Design(formulas, data.Covariates!));
            var wanted = new IntervalOptions(Target.Parameters(model), [IntervalMethod.Named(resamples > 0 ? "percentile" : "wald")!])
            {
                Bootstrap = new BootstrapOptions { Outer = Math.Max(1, resamples) },
            };
            new Analyser(null, CancellationToken.None).Run(new AnalysisRequest(model, data, new FitOptions(), wanted, RandomKey.FromSeed(1)));
        }

        Measure.WarmUp(Analyse);
        return Enumerable.Range(0, Runs).Select(_ => Measure.CpuSeconds(Analyse)).Order().ElementAt(Runs / 2);
    }

    private static double InR(string file, int resamples) =>
        double.Parse(Measure.Output("Rscript", [Measure.PeerScript("regression.R"), file, NumberText.Exact(resamples)]), CultureInfo.InvariantCulture);
}
