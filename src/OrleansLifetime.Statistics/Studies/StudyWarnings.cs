using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>Says, once for the whole study, where its summaries could mislead.</summary>
internal static class StudyWarnings
{
    // What happens to fewer replicas than this moves no summary by much, and is still counted in the results.
    private const double NotableShare = 0.05;

    public static IReadOnlyList<string> Of(StudySpecification study, IReadOnlyList<CellSummary> cells) =>
        [.. OfDesign(study), .. OfFits(study, cells), .. OfIntervals(cells)];

    /// <summary>Those that are known before any work is done.</summary>
    public static IEnumerable<string> OfDesign(StudySpecification study)
    {
        if (BootstrapWarnings.FewInner(study.Intervals) is { } fewInner)
        {
            yield return fewInner;
        }

        var trueValues = study.TrueValues(0);
        if (study.TargetNames.Where((_, t) => double.IsNaN(trueValues[t])).ToArray() is [_, ..] unknown)
        {
            yield return $"The true model gives no value to {string.Join(", ", unknown)}, so bias and coverage are undefined there. Compare the models on targets such as mean or quantile(0.1).";
        }
    }

    private static IEnumerable<string> OfFits(StudySpecification study, IReadOnlyList<CellSummary> cells)
    {
        var replicas = cells.Sum(cell => (long)cell.Replicas);
        if (cells.Sum(cell => (long)cell.Failed) is > 0 and var failed)
        {
            yield return $"{NumberText.Part(failed, replicas, "replica")} had no estimate. The summaries describe the others; the rows show which, and `study replay` why.";
        }

        if (cells.Sum(cell => (long)cell.Spikes) is > 0 and var spikes)
        {
            yield return $"{NumberText.Part(spikes, replicas, "replica")} had nothing but a spike, which is no estimate but a failure. "
                + "Their rows keep the point reached. Bounds, or the estimator mps, rule spikes out.";
        }

        if (cells.Any(cell => cell.Intervals.Any(row => row.WithSpikesLeftOut > 0)))
        {
            yield return "Some refits had nothing but a spike. They count among those without an estimate.";
        }

        if (cells.SelectMany(cell => cell.Estimates).Where(row => row.RanOff > 0).Select(row => row.Target).Distinct().ToArray() is [_, ..] targets)
        {
            yield return $"Some estimates of {string.Join(", ", targets)} ran to a limit or are infinite, so their mean, bias, sd and RMSE are "
                + "infinite or say only where the search stopped. Use the median and the interquartile range, or give bounds.";
        }

        if (Worst(cells, cell => cell.OnBoundary) is { } boundary)
        {
            yield return $"The estimate lies on a boundary in {boundary}, so the summaries depend on the search box."
                + string.Concat(study.Methods.Where(method => method.CollapsesOnBound).Select(method => $" {method.Name} collapses there."));
        }

        if (Worst(cells, cell => cell.NotIdentified) is { } flat)
        {
            yield return $"Parameters are not identified in {flat}, so their bias is arbitrary. Fix one of those that trade off.";
        }

        var refits = new RefitTally(
            cells.Sum(cell => cell.Fits) - replicas,
            cells.Sum(cell => cell.RefitsWithoutEstimate),
            cells.Sum(cell => cell.Audit.Checked),
            cells.Sum(cell => cell.Audit.Improved));
        foreach (var warning in BootstrapWarnings.OfRefits(refits, study.Intervals.Bootstrap))
        {
            yield return warning;
        }
    }

    private static IEnumerable<string> OfIntervals(IReadOnlyList<CellSummary> cells)
    {
        (Func<CellSummary, IntervalSummary, int> Count, string What, string Advice)[] doubts =
        [
            ((cell, row) => cell.Replicas - cell.Failed - row.Count, "gave no interval", "Coverage is among the others."),
            ((_, row) => row.Open, "had an open side", "Those intervals count for coverage, but not for width."),
            ((_, row) => row.Unresolved, "had an unresolved side", "Those intervals cover only within the part that was resolved, and have no width."),
            ((_, row) => row.OnSearchBox, "had a limit on the search box", "The box sets those widths, not the data."),
            ((_, row) => row.AtExtremeResample, "had a limit at the extreme resample", "More outer and inner resamples may move those limits."),
            ((_, row) => row.PercentileInstead, "fell back on the percentile limits", "Its bias or acceleration was undefined."),
            ((_, row) => row.WithResamplesLeftOut, "left resamples out", "They had no estimate, or no standard error."),
        ];
        foreach (var (count, what, advice) in doubts)
        {
            var methods = cells.SelectMany(cell => cell.Intervals.Where(row => count(cell, row) > NotableShare * cell.Replicas)).Select(row => row.Method).Distinct();
            if (Worst(cells, cell => cell.Intervals.Select(row => count(cell, row)).DefaultIfEmpty().Max()) is { } worst)
            {
                yield return $"{string.Join(", ", methods)} {what} in {worst}. {advice}";
            }
        }
    }

    private static string? Worst(IReadOnlyList<CellSummary> cells, Func<CellSummary, int> count) =>
        cells.Where(cell => count(cell) > NotableShare * cell.Replicas).MaxBy(cell => (double)count(cell) / cell.Replicas) is { } worst
            ? $"up to {NumberText.Fixed(100.0 * count(worst) / worst.Replicas, 0)}% of replicas (n = {worst.SampleSize})"
            : null;
}
