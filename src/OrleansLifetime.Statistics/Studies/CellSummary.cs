using System.Text.Json.Serialization;
using OrleansLifetime.Statistics.Fitting;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>
/// One true setting at one sample size. Here and in its parts, a name that ends in Se is the Monte Carlo standard error
/// of the figure before it (Morris, White and Crowther 2019), and null means undefined.
/// </summary>
internal sealed record CellSummary
{
    public required int Cell { get; init; }

    public required int Setting { get; init; }

    public required int SampleSize { get; init; }

    public required IReadOnlyDictionary<string, double> Truth { get; init; }

    /// <summary>Replicas summarised, the failed ones included.</summary>
    public required int Replicas { get; init; }

    /// <summary>Where estimators are compared, this count and the next three are the largest among them.</summary>
    public required int Failed { get; init; }

    /// <summary>The failed replicas that had nothing but a spike.</summary>
    public int Spikes { get; init; }

    public required int OnBoundary { get; init; }

    public required int NotIdentified { get; init; }

    public required double? CensoredShare { get; init; }

    public required long Fits { get; init; }

    public required long RefitsWithoutEstimate { get; init; }

    public required IReadOnlyList<EstimateSummary> Estimates { get; init; }

    public required IReadOnlyList<IntervalSummary> Intervals { get; init; }

    public required AuditSummary Audit { get; init; }

    /// <summary>Null in a study that compares no estimators.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<EstimatorSummary>? Estimators { get; init; }

    /// <summary>Null without several estimators.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<RankSummary>? Ranks { get; init; }

    /// <summary>The cell as if the study had this estimator alone.</summary>
    public CellSummary Of(Estimator? estimator) => Estimators?.FirstOrDefault(each => each.Estimator == estimator) is not { } own ? this : this with
    {
        Failed = own.Failed,
        Spikes = own.Spikes,
        OnBoundary = own.OnBoundary,
        NotIdentified = own.NotIdentified,
        Estimates = [.. Estimates.Where(row => row.Estimator == estimator)],
        Intervals = [.. Intervals.Where(row => row.Estimator == estimator)],
        Estimators = null,
        Ranks = null,
    };
}

internal sealed record AuditSummary(long Checked, long Improved);

/// <summary>The estimates of one target, over the <see cref="Count"/> replicas that gave one.</summary>
internal sealed record EstimateSummary
{
    public required string Target { get; init; }

    /// <summary>Null in a study that compares no estimators, as is <see cref="MeanRelativeError"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Estimator? Estimator { get; init; }

    /// <summary>Null for a parameter of a fitted model that the true model lacks.</summary>
    public double? Truth { get; init; }

    public int Count { get; init; }

    /// <summary>Estimates that are infinite or ran to a limit. With any, only the median and the quartiles describe the estimator.</summary>
    public int RanOff { get; init; }

    /// <summary>With any, there is no mean, bias, standard deviation or RMSE.</summary>
    public int Infinite { get; init; }

    public double? Median { get; init; }

    public double? MedianBias { get; init; }

    public double? MedianBiasSe { get; init; }

    public double? Iqr { get; init; }

    public double? Mean { get; init; }

    public double? Bias { get; init; }

    /// <summary>Also the mean's.</summary>
    public double? BiasSe { get; init; }

    public double? RelativeBias { get; init; }

    public double? RelativeBiasSe { get; init; }

    public double? Sd { get; init; }

    public double? SdSe { get; init; }

    public double? Cv { get; init; }

    public double? CvSe { get; init; }

    public double? Rmse { get; init; }

    public double? RmseSe { get; init; }

    /// <summary>The mean of |estimate − truth| / |truth|.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? MeanRelativeError { get; init; }

    public required MeanSummary WaldError { get; init; }

    public required MeanSummary BootstrapError { get; init; }
}

/// <summary>The mean of an estimated standard error, over the replicas that have one.</summary>
internal sealed record MeanSummary(int Count, double? Mean, double? MeanSe);

/// <summary>One method's intervals for one target. Shares are of the <see cref="Count"/> replicas that gave an interval.</summary>
internal sealed record IntervalSummary
{
    public required string Target { get; init; }

    /// <summary>Null in a study that compares no estimators.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Estimator? Estimator { get; init; }

    public required string Method { get; init; }

    /// <summary>What tells the row from its target's others.</summary>
    [JsonIgnore]
    public string Label => Estimator is { } estimator ? $"{Method} of {EnumText.NameOf(estimator)}" : Method;

    public int Count { get; init; }

    public double? Coverage { get; init; }

    public double? CoverageSe { get; init; }

    /// <summary>The share whose true value lies below the lower limit.</summary>
    public double? MissedBelow { get; init; }

    public double? MissedBelowSe { get; init; }

    /// <summary>The share whose true value lies above the upper limit.</summary>
    public double? MissedAbove { get; init; }

    public double? MissedAboveSe { get; init; }

    /// <summary>
    /// For a method whose coverage is a test at the true value, the replicas in which limits were sought. The widths and the counts of
    /// open and unresolved sides are of these alone.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? WidthReplicas { get; init; }

    /// <summary>Intervals with an open side. They count for coverage, but not for width.</summary>
    public int Open { get; init; }

    /// <summary>Intervals with an unresolved side. They cover only within the part that was resolved, and have no width.</summary>
    public int Unresolved { get; init; }

    /// <summary>A one-sided interval's width is the distance from the estimate to its limit.</summary>
    public double? MeanWidth { get; init; }

    public double? MeanWidthSe { get; init; }

    public double? MedianWidth { get; init; }

    public double? MedianWidthSe { get; init; }

    public int AtExtremeResample { get; init; }

    public int OnSearchBox { get; init; }

    public int PercentileInstead { get; init; }

    public int WithResamplesLeftOut { get; init; }

    public int WithSpikesLeftOut { get; init; }
}
