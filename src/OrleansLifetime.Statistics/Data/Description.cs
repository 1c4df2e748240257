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
    public double Quantile(double probability) => Complete?.Quantile(probability) ?? Survival.Quantile(probability);

    private static IEnumerable<string> WarningsAbout(LifetimeData data, SurvivalCurve curve)
    {
        if (!curve.Converged)
        {
            yield return "Turnbull's estimate had not settled at the limit of iterations, so its last digits are uncertain.";
        }

        var (firstEntry, lastAlive) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var row in data.Rows)
        {
            (firstEntry, lastAlive) = (Math.Min(firstEntry, row.Entry), Math.Max(lastAlive, row.Left));
        }

        if (double.IsFinite(firstEntry))
        {
            yield return $"No unit was observed before {NumberText.Brief(firstEntry)}, so the survival curve is that of units which reach that age.";
        }

        if (curve.Steps is [.., { Survival: 0 } last] && last.Right < lastAlive)
        {
            yield return $"Every unit then at risk had failed by {NumberText.Brief(last.Right)}, so the curve ends there and ignores those that entered later. A fitted model uses them all.";
        }
    }
}
