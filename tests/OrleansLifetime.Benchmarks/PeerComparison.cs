using System.Globalization;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Benchmarks;

/// <summary>
/// Us, R, SciPy and a scalar loop on the same resamples. We run each sample's whole double bootstrap; the peers take its
/// first resamples, starting each at its parent's estimate. Accuracy is judged on those, against the best that anybody finds.
/// </summary>
internal static class PeerComparison
{
    private const int Samples = 8;
    private const int PeerOuter = 10;
    private const int PeerInner = 9;
    private const double Margin = 0.01;

    public static void Run(string[] names)
    {
        var times = new Table("CPU microseconds a fit", "workload", "us", "scalar loop", "R", "SciPy", "loop / us", "R / us", "SciPy / us");
        var hits = new Table($"Percent of {Samples * PeerOuter * (1 + PeerInner)} refits within {Margin} of the global maximum", "workload", "us", "scalar loop", "R", "SciPy");
        foreach (var workload in Workload.All.Where(workload => names.Length == 0 || names.Contains(workload.Name)))
        {
            Console.Error.WriteLine($"{workload.Name}...");
            NestedBootstrap[] bootstraps = [.. Enumerable.Range(0, Samples).Select(sample => new NestedBootstrap(workload, sample))];
            Problem[] problems = [.. bootstraps.Select(bootstrap => new Problem(bootstrap.Fit(), bootstrap.First(PeerOuter, PeerInner)))];
            Measure.WarmUp(() => bootstraps[0].RunAll());
            var seconds = Measure.CpuSeconds(() => Array.ForEach(bootstraps, bootstrap => bootstrap.RunAll()));
            var ours = new Entry(1e6 * seconds / bootstraps.Sum(bootstrap => bootstrap.Fits), [.. problems.SelectMany(problem => problem.Refits).Select(refit => refit.Estimates)]);
            Entry?[] entries =
            [
                ours,
                workload.Peer == "nhg" ? ByScalarLoop(workload, problems) : null,
                ByScript(workload, problems, "Rscript", "peer.R"),
                ByScript(workload, problems, Environment.GetEnvironmentVariable("SCIPY_PYTHON") ?? "/usr/bin/python3", "peer.py"),
            ];
            times.Add([workload.Name, .. entries.Select(entry => Figure(entry?.Microseconds)), .. entries[1..].Select(entry => Figure(entry?.Microseconds / ours.Microseconds))]);
            hits.Add([workload.Name, .. SharesAtTheMaximum(workload, problems, entries).Select(share => share is { } known ? Cell.Fixed(100 * known, 1) : "")]);
        }

        Measure.Print(times);
        Measure.Print(hits);
    }

    private static Cell Figure(double? value) => value is { } known ? Cell.Fixed(known, known < 10 ? 2 : known < 100 ? 1 : 0) : "";

    private static double?[] SharesAtTheMaximum(Workload workload, Problem[] problems, Entry?[] entries)
    {
        var (counts, row) = (new int[entries.Length], 0);
        foreach (var (fit, refits) in problems)
        {
            var space = fit.Space;
            var problem = new RefitProblem(fit);
            foreach (var refit in refits)
            {
                var landscape = problem.Landscape(problem.Terms.Resampled(refit.Counts), CancellationToken.None);
                var values = landscape.Objective.Values([.. entries.Select(entry => space.ToPoint((entry ?? entries[0]!).Estimates[row]))]);
                var best = Math.Max(values.Max(), GlobalSearch.Run(landscape, new FitOptions()).Maxima[0].Value);
                counts = [.. counts.Zip(values, (count, value) => value >= best - Margin ? count + 1 : count)];
                row++;
            }
        }

        return [.. entries.Zip(counts, (entry, count) => entry is null ? null : (double?)count / row)];
    }

    private static Entry ByScalarLoop(Workload workload, Problem[] problems)
    {
        const int Repeats = 20;
        var (model, estimates) = (problems[0].Fit.Model, new List<double[]>());
        var (lower, upper) = workload.PeerBox(model);
        void FitAll()
        {
            estimates.Clear();
            foreach (var (fit, refits) in problems)
            {
                var newton = new ScalarNhg([.. fit.Data.Rows.ToArray().Select(row => row.Left)], lower, upper);
                var estimate = workload.ToPeerPoint(model, fit.Parameters);
                var parent = estimate;
                foreach (var refit in refits)
                {
                    estimates.Add(newton.Climb(refit.Counts, refit.IsOuter ? estimate : parent));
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
        var (model, file) = (problems[0].Fit.Model, Path.GetTempFileName());
        var (lower, upper) = workload.PeerBox(model);
        File.WriteAllLines(file, [Line("lower", lower), Line("upper", upper), .. problems.SelectMany(problem => (string[])
        [
            Line("times", problem.Fit.Data.Rows.ToArray().Select(row => row.Left)),
            Line("failed", problem.Fit.Data.Rows.ToArray().Select(row => row.Left == row.Right ? 1 : 0)),
            Line("estimate", workload.ToPeerPoint(model, problem.Fit.Parameters)),
            .. problem.Refits.Select(refit => Line(refit.IsOuter ? "outer" : "inner", refit.Counts)),
        ])]);
        double[][] lines = [.. Measure.Output(program, [Measure.PeerScript(script), workload.Peer, file], ("OMP_NUM_THREADS", "1"), ("OPENBLAS_NUM_THREADS", "1"))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), word => double.Parse(word, CultureInfo.InvariantCulture)))];
        File.Delete(file);
        return new Entry(lines[0][0], [.. lines[1..].Select(point => workload.FromPeerPoint(model, point))]);
    }

    private sealed record Problem(FitResult Fit, List<Refit> Refits);

    private sealed record Entry(double Microseconds, double[][] Estimates);
}
