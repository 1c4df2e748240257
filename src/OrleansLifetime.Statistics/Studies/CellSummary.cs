using System.Text.Json.Serialization;
using OrleansLifetime.Statistics.Fitting;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>
/// One true setting at one sample size. Here and in its parts, a name that ends in Se is the Monte Carlo standard error
/// of the figure before it (Morris, White and Crowther 2019), and null means undefined.
/// </summary>
public sealed record CellSummary
{
    /// <summary>Its place in the results, from 0.</summary>
    public required int Cell { get; init; }

    /// <summary>Its place among the true settings, from 0.</summary>
    public required int Setting { get; init; }

    /// <summary>The units of each sample.</summary>
    public required int SampleSize { get; init; }

    /// <summary>The true parameters.</summary>
    public required IReadOnlyDictionary<string, double> Truth { get; init; }

    /// <summary>Replicas summarised, the failed ones included.</summary>
    public required int Replicas { get; init; }

    /// <summary>Where estimators are compared, this count and the next three are the largest among them.</summary>
    public required int Failed { get; init; }

    /// <summary>The failed replicas that had nothing but a spike.</summary>
    public int Spikes { get; init; }

    /// <summary>Replicas whose estimate lies on a bound. They stay in the summaries.</summary>
    public required int OnBoundary { get; init; }

    /// <summary>Replicas whose parameters are not determined. They stay in the summaries.</summary>
    public required int NotIdentified { get; init; }

    /// <summary>Of all the units drawn.</summary>
    public required double? CensoredShare { get; init; }

    /// <summary>Samples fitted: original, outer and inner.</summary>
    public required long Fits { get; init; }

    /// <summary>Resamples that had no estimate.</summary>
    public required long RefitsWithoutEstimate { get; init; }

    /// <summary>One for each estimator and target.</summary>
    public required IReadOnlyList<EstimateSummary> Estimates { get; init; }

    /// <summary>One for each estimator, target and method.</summary>
    public required IReadOnlyList<IntervalSummary> Intervals { get; init; }

    /// <summary>What the wider search made of the refits that it repeated.</summary>
    public required AuditSummary Audit { get; init; }

    /// <summary>Null in a study that compares no estimators.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<EstimatorSummary>? Estimators { get; init; }

    /// <summary>Null without several estimators.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<RankSummary>? Ranks { get; init; }

    /// <summary>The cell as if the study had this estimator alone.</summary>
    internal CellSummary Of(Estimator? estimator) => Estimators?.FirstOrDefault(each => each.Estimator == estimator) is not { } own ? this : this with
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

/// <summary>The refits that a much wider search repeated, and those of them that it improved.</summary>
public sealed record AuditSummary(long Checked, long Improved);

/// <summary>The estimates of one target, over the <see cref="Count"/> replicas that gave one.</summary>
public sealed record EstimateSummary
{
    /// <summary>A parameter, or a quantity such as quantile(0.1).</summary>
    public required string Target { get; init; }

    /// <summary>Null in a study that compares no estimators, as is <see cref="MeanRelativeError"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Estimator? Estimator { get; init; }

    /// <summary>Null for a parameter of a fitted model that the true model lacks.</summary>
    public double? Truth { get; init; }

    /// <summary>The denominator: the replicas that gave one.</summary>
    public int Count { get; init; }

    /// <summary>Estimates that are infinite or ran to a limit. With any, only the median and the quartiles describe the estimator.</summary>
    public int RanOff { get; init; }

    /// <summary>With any, there is no mean, bias, standard deviation or RMSE.</summary>
    public int Infinite { get; init; }

    /// <summary>Infinite estimates count in it.</summary>
    public double? Median { get; init; }

    /// <summary>The median less the truth.</summary>
    public double? MedianBias { get; init; }

    /// <summary>The Monte Carlo error of <see cref="MedianBias"/>.</summary>
    public double? MedianBiasSe { get; init; }

    /// <summary>The interquartile range.</summary>
    public double? Iqr { get; init; }

    /// <summary>The mean of the estimates.</summary>
    public double? Mean { get; init; }

    /// <summary>The mean less the truth.</summary>
    public double? Bias { get; init; }

    /// <summary>Also the mean's.</summary>
    public double? BiasSe { get; init; }

    /// <summary>The bias over the truth.</summary>
    public double? RelativeBias { get; init; }

    /// <summary>The Monte Carlo error of <see cref="RelativeBias"/>.</summary>
    public double? RelativeBiasSe { get; init; }

    /// <summary>The standard deviation.</summary>
    public double? Sd { get; init; }

    /// <summary>The Monte Carlo error of <see cref="Sd"/>.</summary>
    public double? SdSe { get; init; }

    /// <summary>The standard deviation over the truth.</summary>
    public double? Cv { get; init; }

    /// <summary>The Monte Carlo error of <see cref="Cv"/>.</summary>
    public double? CvSe { get; init; }

    /// <summary>The root mean squared error.</summary>
    public double? Rmse { get; init; }

    /// <summary>The Monte Carlo error of <see cref="Rmse"/>.</summary>
    public double? RmseSe { get; init; }

    /// <summary>The mean of |estimate − truth| / |truth|.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? MeanRelativeError { get; init; }

    /// <summary>The standard error from the observed information.</summary>
    public required MeanSummary WaldError { get; init; }

    /// <summary>The standard error from the bootstrap.</summary>
    public required MeanSummary BootstrapError { get; init; }
}

/// <summary>The mean of an estimated standard error, over the replicas that have one.</summary>
public sealed record MeanSummary(int Count, double? Mean, double? MeanSe);

/// <summary>One method's intervals for one target. Shares are of the <see cref="Count"/> replicas that gave an interval.</summary>
public sealed record IntervalSummary
{
    /// <summary>A parameter, or a quantity such as quantile(0.1).</summary>
    public required string Target { get; init; }

    /// <summary>Null in a study that compares no estimators.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Estimator? Estimator { get; init; }

    /// <summary>The interval method.</summary>
    public required string Method { get; init; }

    /// <summary>What tells the row from its target's others.</summary>
    internal string Label => Estimator is { } estimator ? $"{Method} of {EnumText.NameOf(estimator)}" : Method;

    /// <summary>The denominator: the replicas that gave one.</summary>
    public int Count { get; init; }

    /// <summary>The share whose true value lies within the interval.</summary>
    public double? Coverage { get; init; }

    /// <summary>The Monte Carlo error of <see cref="Coverage"/>.</summary>
    public double? CoverageSe { get; init; }

    /// <summary>The share whose true value lies below the lower limit.</summary>
    public double? MissedBelow { get; init; }

    /// <summary>The Monte Carlo error of <see cref="MissedBelow"/>.</summary>
    public double? MissedBelowSe { get; init; }

    /// <summary>The share whose true value lies above the upper limit.</summary>
    public double? MissedAbove { get; init; }

    /// <summary>The Monte Carlo error of <see cref="MissedAbove"/>.</summary>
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

    /// <summary>The Monte Carlo error of <see cref="MeanWidth"/>.</summary>
    public double? MeanWidthSe { get; init; }

    /// <summary>Of the first million replicas.</summary>
    public double? MedianWidth { get; init; }

    /// <summary>The Monte Carlo error of <see cref="MedianWidth"/>.</summary>
    public double? MedianWidthSe { get; init; }

    /// <summary>Intervals with a limit at the extreme resample.</summary>
    public int AtExtremeResample { get; init; }

    /// <summary>Intervals with a limit on the search box.</summary>
    public int OnSearchBox { get; init; }

    /// <summary>Intervals for which the percentile method stood in.</summary>
    public int PercentileInstead { get; init; }

    /// <summary>Intervals that leave out resamples without an estimate.</summary>
    public int WithResamplesLeftOut { get; init; }

    /// <summary>Intervals that leave out resamples with nothing but a spike.</summary>
    public int WithSpikesLeftOut { get; init; }
}
