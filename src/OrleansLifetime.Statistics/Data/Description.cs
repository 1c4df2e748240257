namespace OrleansLifetime.Statistics.Data;

/// <summary>All that can be said of a sample without a model. A part that the data do not allow is null.</summary>
internal sealed class Description
{
    public Description(DataGroup group)
    {
        (Group, Counts) = (group.Name, group.Data.Summarise());
        Complete = SortedSample.Of(group.Data);
        Survival = SurvivalCurve.Of(group.Data);
        Ttt = TotalTimeOnTest.Of(group.Data);
        Bins = Complete is null ? [] : Histogram.Of(Complete);
        Density = Complete is null ? null : KernelDensity.Of(Complete);
        Warnings = [.. WarningsAbout(group.Data, Survival).Select(warning => Group is null ? warning : $"Group {Group}: {warning}")];
        (FirstTime, LastTime) = group.Data.TimeRange();
    }

    public static double[] Quartiles => [0.25, 0.5, 0.75];

    public string? Group { get; }

    public DataSummary Counts { get; }

    public SortedSample? Complete { get; }

    public SurvivalCurve Survival { get; }

    public TotalTimeOnTest? Ttt { get; }

    public IReadOnlyList<HistogramBin> Bins { get; }

    public KernelDensity? Density { get; }

    public IReadOnlyList<string> Warnings { get; }

    public double FirstTime { get; }

    public double LastTime { get; }

    /// <summary>The middle of the histogram's tallest bin, as the papers give it.</summary>
    public double? Mode => Bins.MaxBy(bin => bin.Count) is { } tallest ? (tallest.Left + tallest.Right) / 2 : Complete?.Minimum;

    /// <summary>The sample's own for complete data, and otherwise the survival curve's; NaN where that does not reach it.</summary>
    public double Quantile(double probability) =>
        Complete is { HasOrderStatistics: true } ? Complete.Quantile(probability) : Survival.Quantile(probability);

    private static IEnumerable<string> WarningsAbout(LifetimeData data, SurvivalCurve curve)
    {
        if (!curve.Converged)
        {
            yield return "Turnbull's estimate had not settled at the limit of iterations, so its last digits are uncertain.";
        }

        var window = Window.Of(data);
        if (window.HasEntry)
        {
            yield return $"No unit was observed before {NumberText.Brief(window.Entry)}, so the survival curve is that "
                + "of units which reach that age.";
        }

        if (window.HasSeenBy)
        {
            yield return $"No failure could be seen after {NumberText.Brief(window.SeenBy)}, so the survival curve is "
                + "that of units which fail by that age.";
        }

        if (SampleDoubts.OfGap(data, curve) is { } gap)
        {
            yield return $"{gap} A fitted model uses them all.";
        }

        if (data.Summarise().TotalWeight is not null && curve.Estimator != SurvivalEstimator.Turnbull)
        {
            yield return "The curve's errors and limits take a weight as so many units, which does not hold for "
                + "sampling weights.";
        }
    }
}
