using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Studies;

/// <param name="Count">The replicas of a cell in which it befell one method's interval for one target.</param>
internal sealed record IntervalDoubt(Func<CellSummary, IntervalSummary, int> Count, string What, string Advice);

/// <summary>Says, once for the whole study, where its summaries could mislead.</summary>
internal static class StudyWarnings
{
    public static IReadOnlyList<IntervalDoubt> IntervalDoubts { get; } =
    [
        new((cell, row) => cell.Replicas - cell.Of(row.Estimator).Failed - row.Count, "gave no interval",
            "Coverage is among the others."),
        new((_, row) => AsOfAll(row.Open, row), "had an open side", "Those intervals count for coverage, but not for width."),
        new((_, row) => AsOfAll(row.Unresolved, row), "had an unresolved side",
            "Those intervals cover only within the part that was resolved, and have no width."),
        new((_, row) => row.OnSearchBox, "had a limit on the search box", "The box sets those widths, not the data."),
        new((_, row) => row.AtExtremeResample, "had a limit at the extreme resample",
            "More outer and inner resamples may move those limits."),
        new((_, row) => row.PercentileInstead, "fell back on the percentile limits",
            "Its bias or acceleration was undefined."),
        new((_, row) => row.WithResamplesLeftOut, "left resamples out", "They had no estimate, or no standard error."),
    ];

    public static IReadOnlyList<string> Of(StudySpecification study, CellTotals totals) =>
        [.. OfDesign(study), .. OfFits(study, totals), .. OfIntervals(totals)];

    /// <summary>Those that are known before any work is done.</summary>
    public static IEnumerable<string> OfDesign(StudySpecification study)
    {
        if (BootstrapWarnings.FewInner(study.Intervals) is { } fewInner)
        {
            yield return fewInner;
        }

        if (study.Settings.Select(setting => SamplingPlan.DoubtAbout(setting.Distribution)).FirstOrDefault(doubt => doubt is not null) is { } beyondDoubles)
        {
            yield return beyondDoubles;
        }

        var trueValues = study.TrueValues(0);
        if (study.TargetNames.Where((_, t) => double.IsNaN(trueValues[t])).ToArray() is [_, ..] unknown)
        {
            yield return $"The true model gives no value to {string.Join(", ", unknown)}, so bias and coverage are undefined there. Compare the models on targets such as mean or quantile(0.1).";
        }
    }

    private static IEnumerable<string> OfFits(StudySpecification study, CellTotals totals)
    {
        var replicas = totals.Replicas;
        if (totals.Failed is > 0 and var failed)
        {
            yield return $"{NumberText.Part(failed, replicas, "replica")} had no estimate{(study.Arms.Count > 1 ? " by the estimator that failed most" : "")}. "
                + "The summaries describe the others; the rows show which, and `study replay` why.";
        }

        if (totals.Spikes is > 0 and var spikes)
        {
            yield return $"{NumberText.Part(spikes, replicas, "replica")} had nothing but a spike, which is no estimate but a failure. "
                + "Their rows keep the point reached. Bounds, or the estimator mps, rule spikes out.";
        }

        if (totals.LeftOutSpikes)
        {
            yield return "Some refits had nothing but a spike. They count among those without an estimate.";
        }

        if (totals.TargetsThatRanOff is [_, ..] targets)
        {
            yield return $"Some estimates of {string.Join(", ", targets)} ran to a limit or are infinite, so their mean, bias, sd and RMSE are "
                + "infinite or say only where the search stopped. Use the median and the interquartile range, or give bounds.";
        }

        if (totals.OnBoundary is { } boundary)
        {
            yield return $"The estimate lies on a boundary in {Describe(boundary)}, "
                + (study.Fitted.Ends.AreFixed ? "so the summaries depend on the search box." : "as where an end of the support meets a failure.")
                + string.Concat(study.Methods.Where(method => method.CollapsesOnBound).Select(method => $" {method.Name} collapses there."));
        }

        if (totals.NotIdentified is { } flat)
        {
            yield return $"Parameters are not identified in {Describe(flat)}, so their bias is arbitrary. "
                + "Fix one of those that trade off.";
        }

        foreach (var warning in BootstrapWarnings.OfRefits(totals.Refits, study.Intervals.Bootstrap))
        {
            yield return warning;
        }
    }

    private static IEnumerable<string> OfIntervals(CellTotals totals)
    {
        foreach (var ((_, what, advice), worst) in IntervalDoubts.Zip(totals.OfIntervals))
        {
            if (worst is not null)
            {
                yield return $"{string.Join(", ", worst.Methods)} {what} in {Describe(worst)}. {advice}";
            }
        }
    }

    /// <summary>Scales a count among the replicas in which limits were sought up to all of them.</summary>
    private static int AsOfAll(int count, IntervalSummary row) => row.WidthReplicas is > 0 and var sought ? (int)((long)count * row.Count / sought) : count;

    private static string Describe(WorstCell worst) =>
        $"up to {NumberText.Fixed(100.0 * worst.Count / worst.Replicas, 0)}% of replicas (n = {worst.SampleSize})";
}
