using OrleansLifetime.Statistics.Inference;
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
        if (BootstrapWarnings.FewInner(study.Bootstrap, study.Methods, study.Side.Tail(study.Level)) is { } fewInner)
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
            yield return $"{BootstrapWarnings.Part(failed, replicas, "replica")} had no estimate. The summaries describe the others; the rows show which, and `study replay` why.";
        }

        if (Worst(cells, cell => cell.OnBoundary) is { } boundary)
        {
            yield return $"The estimate lies on a boundary in {boundary}, so the summaries depend on the search box."
                + (study.Methods.Contains(IntervalMethod.CalibratedPercentile) ? " calibrated-percentile collapses there." : "");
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
        foreach (var warning in BootstrapWarnings.OfRefits(refits, study.Bootstrap))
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
