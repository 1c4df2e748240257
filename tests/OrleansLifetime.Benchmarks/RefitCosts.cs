using System.Globalization;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Benchmarks;

/// <summary>What a bootstrap refit costs for a law without a closed cdf, and by an estimator other than maximum likelihood.</summary>
internal static class RefitCosts
{
    private const int Units = 100;
    private const int Resamples = 20_000;
    private const int Runs = 3;

    private const string Definitions = """
        - { name: weibull-pdf, parameters: { k: positive, s: positive }, pdf: k / s * (x / s)^(k - 1) * exp(-(x / s)^k) }
        - { name: gamma-pdf, parameters: { a: positive, s: positive }, pdf: x^(a - 1) * exp(-x / s) / (gamma(a) * s^a) }
        - { name: weibull-hazard, parameters: { k: positive, s: positive }, hazard: k / s * (x / s)^(k - 1) }
        - { name: weibull-quantile, parameters: { k: positive, s: positive }, quantile: s * (-log(1 - u))^(1 / k) }
        """;

    public static void OfLaws()
    {
        var catalogue = ModelCatalogue.BuiltIn.With(Definitions);
        var table = new Table($"CPU microseconds a refit, n = {Units}", "law", "data", "closed form", "as given", "ratio");
        foreach (var name in (string[])["weibull-pdf", "gamma-pdf", "weibull-hazard", "weibull-quantile"])
        {
            var truth = Truth(name.Split('-')[0]);
            (string Name, SamplingPlan Plan)[] plans =
            [
                ("complete", new FixedEndPlan(Units)),
                ("30% censored at one time", new FixedEndPlan(Units, truth.Quantile(0.7))),
                ("30% censored at random", RandomCensoringPlan.WithShare(Units, truth, 0.3)),
            ];
            foreach (var (kind, plan) in plans)
            {
                var data = plan.Draw(truth, RandomKey.FromSeed(1));
                var (closed, given) = (Microseconds(truth.Model, data), Microseconds(catalogue.Resolve(name), data));
                table.Add(name, kind, Cell.Number(closed, 2), Cell.Number(given, 2), Cell.Fixed(given / closed, 1));
            }
        }

        Measure.Print(table);
    }

    /// <summary>R has no least squares of the cdf, so those are set against its Cramér–von Mises fit, which does the same work.</summary>
    public static void OfEstimators()
    {
        (Estimator Estimator, string? InR)[] estimators =
        [
            (Estimator.Ls, "CvM"), (Estimator.Wls, "CvM"), (Estimator.Cvm, "CvM"), (Estimator.Ad, "AD"), (Estimator.Rad, "ADR"),
            (Estimator.Quantile, null), (Estimator.Rrx, null), (Estimator.Mps, null),
        ];
        var (table, file) = (new Table($"CPU microseconds a refit, n = {Units}", "law", "estimator", "us", "fitdistrplus", "ratio"), Path.GetTempFileName());
        foreach (var truth in new[] { Truth("weibull"), Truth("gamma") })
        {
            var data = new FixedEndPlan(Units).Draw(truth, RandomKey.FromSeed(1));
            File.WriteAllLines(file, data.Rows.ToArray().Select(row => NumberText.Exact(row.Left)));
            foreach (var (estimator, inR) in estimators.Where(each => each.Estimator.WhyNotFor(truth.Model) is null))
            {
                var ours = Microseconds(truth.Model, data, estimator);
                var theirs = inR is null
                    ? double.NaN
                    : 1e6 * double.Parse(Measure.Output("Rscript", [Measure.PeerScript("distances.R"), file, truth.Model.Name, inR]), CultureInfo.InvariantCulture);
                table.Add(truth.Model.Name, EnumText.NameOf(estimator), Cell.Number(ours, 2), Cell.Fixed(theirs, 0), Cell.Fixed(theirs / ours, 0));
            }
        }

        File.Delete(file);
        Measure.Print(table);
    }

    private static Distribution Truth(string name) => ModelCatalogue.BuiltIn.Resolve(name).At(("shape", 1.7), ("scale", 3));

    /// <summary>The median over some whole single bootstraps of cases, each with its first fit, survey and audit.</summary>
    private static double Microseconds(Model model, LifetimeData data, Estimator estimator = Estimator.Mle)
    {
        var wanted = new IntervalOptions(Target.Parameters(model), [IntervalMethod.Named("percentile")!]) { Bootstrap = new BootstrapOptions { Outer = Resamples } };
        var request = new AnalysisRequest(model, data, new FitOptions { Estimator = estimator }, wanted, RandomKey.FromSeed(1));
        void Run() => new Analyser(null, CancellationToken.None).Run(request);
        Measure.WarmUp(Run);
        return 1e6 * Enumerable.Range(0, Runs).Select(_ => Measure.CpuSeconds(Run)).Order().ElementAt(Runs / 2) / Resamples;
    }
}
