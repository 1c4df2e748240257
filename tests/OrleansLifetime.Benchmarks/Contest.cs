using System.Globalization;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Benchmarks;

/// <summary>Resamples of one sample's rows, and the parameters from which the peers start the outer ones.</summary>
internal sealed record Problem(ParameterSpace Space, LifetimeData Data, double[] Start, List<Refit> Refits)
{
    public static Problem Of(FitResult fit, List<Refit> refits) => new(fit.Space, fit.Data, fit.Parameters, refits);

    /// <summary>A simulated sample, as the one resample that has every row once.</summary>
    public static Problem Whole(ParameterSpace space, LifetimeData sample, double[] start, double[] estimates) =>
        new(space, new LifetimeData(sample.Rows.ToArray()), start, [new Refit(IsOuter: true, sample.Counts(), estimates)]);
}

/// <summary>Us, a scalar loop, R and SciPy on the same problems. Accuracy is judged against the best that anybody finds.</summary>
internal sealed class Contest
{
    private const double Margin = 0.01;

    private readonly Table times = new("CPU microseconds a fit", "workload", "us", "scalar loop", "R", "SciPy", "loop / us", "R / us", "SciPy / us");
    private readonly Table hits = new($"Percent of fits within {Margin} of the global maximum", "workload", "fits", "us", "scalar loop", "R", "SciPy");

    /// <param name="microseconds">Ours, for a fit.</param>
    /// <param name="scalarStarts">The scalar loop's for NHG. Those after the first are scattered over the box.</param>
    public void Add(string name, Workload workload, Problem[] problems, double microseconds, int scalarStarts = 1)
    {
        var ours = new Entry(microseconds, [.. problems.SelectMany(problem => problem.Refits).Select(refit => refit.Estimates)]);
        Entry?[] entries =
        [
            ours,
            workload.Peer is "nhg" or "weibull" ? ByScalarLoop(workload, problems, scalarStarts) : null,
            ByScript(workload, problems, "Rscript", "peer.R"),
            ByScript(workload, problems, Environment.GetEnvironmentVariable("SCIPY_PYTHON") ?? "/usr/bin/python3", "peer.py"),
        ];
        times.Add([name, .. entries.Select(entry => Figure(entry?.Microseconds)), .. entries[1..].Select(entry => Figure(entry?.Microseconds / microseconds))]);
        hits.Add([name, ours.Estimates.Length, .. SharesAtTheMaximum(problems, entries).Select(share => share is { } known ? Cell.Fixed(100 * known, 1) : "")]);
    }

    public void Print()
    {
        Measure.Print(times);
        Measure.Print(hits);
    }

    private static Cell Figure(double? value) => value is { } known ? Cell.Fixed(known, known < 10 ? 2 : known < 100 ? 1 : 0) : "";

    private static double?[] SharesAtTheMaximum(Problem[] problems, Entry?[] entries)
    {
        var (counts, row) = (new int[entries.Length], 0);
        foreach (var (space, data, _, refits) in problems)
        {
            foreach (var refit in refits)
            {
                var landscape = Landscape.Of(space, data.WithCounts(refit.Counts), CancellationToken.None);
                var values = landscape.Objective.Values([.. entries.Select(entry => space.ToPoint((entry ?? entries[0]!).Estimates[row]))]);
                var best = Math.Max(values.Max(), GlobalSearch.Run(landscape, new FitOptions()).Maxima[0].Value);
                counts = [.. counts.Zip(values, (count, value) => value >= best - Margin ? count + 1 : count)];
                row++;
            }
        }

        return [.. entries.Zip(counts, (entry, count) => entry is null ? null : (double?)count / row)];
    }

    private static Entry ByScalarLoop(Workload workload, Problem[] problems, int starts)
    {
        const int Repeats = 20;
        var (model, estimates) = (problems[0].Space.Model, new List<double[]>());
        var (lower, upper) = workload.PeerBox(model);
        var prepared = Array.ConvertAll(problems, problem =>
            (problem.Data.Rows.ToArray(), problem.Data.Rows.ToArray().Select(row => row.Left).ToArray(), workload.ToPeerPoint(model, problem.Start), problem.Refits));
        void FitAll()
        {
            estimates.Clear();
            var random = RandomKey.FromSeed(1).Open();
            foreach (var (rows, times, estimate, refits) in prepared)
            {
                var (newton, parent) = (new ScalarNhg(times, lower, upper), estimate);
                foreach (var refit in refits)
                {
                    var start = refit.IsOuter ? estimate : parent;
                    estimates.Add(workload.Peer == "nhg" ? newton.BestOf(starts, refit.Counts, start, ref random) : ScalarWeibull.Fit(rows, refit.Counts, start));
                    parent = refit.IsOuter ? estimates[^1] : parent;
                }
            }
        }

        FitAll();
        var seconds = Enumerable.Range(0, Repeats).Sum(_ => Measure.CpuSeconds(FitAll));
        return new Entry(1e6 * seconds / Repeats / estimates.Count, [.. estimates.Select(point => workload.FromPeerPoint(model, point))]);
    }

    /// <summary>The script reads tagged lines of numbers, and prints its microseconds a fit and then each refit's point.</summary>
    private static Entry ByScript(Workload workload, Problem[] problems, string program, string script)
    {
        static string Line<T>(string tag, IEnumerable<T> numbers) => $"{tag} {string.Join(' ', numbers)}";
        var (model, file) = (problems[0].Space.Model, Path.GetTempFileName());
        var (lower, upper) = workload.PeerBox(model);
        File.WriteAllLines(file, [Line("lower", lower), Line("upper", upper), .. problems.SelectMany(problem => (string[])
        [
            Line("times", problem.Data.Rows.ToArray().Select(row => row.Left)),
            Line("failed", problem.Data.Rows.ToArray().Select(row => row.Left == row.Right ? 1 : 0)),
            Line("estimate", workload.ToPeerPoint(model, problem.Start)),
            .. problem.Refits.Select(refit => Line(refit.IsOuter ? "outer" : "inner", refit.Counts)),
        ])]);
        double[][] lines = [.. Measure.Output(program, [Measure.PeerScript(script), workload.Peer, file], ("OMP_NUM_THREADS", "1"), ("OPENBLAS_NUM_THREADS", "1"))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), word => double.Parse(word, CultureInfo.InvariantCulture)))];
        File.Delete(file);
        return new Entry(lines[0][0], [.. lines[1..].Select(point => workload.FromPeerPoint(model, point))]);
    }

    private sealed record Entry(double Microseconds, double[][] Estimates);
}
