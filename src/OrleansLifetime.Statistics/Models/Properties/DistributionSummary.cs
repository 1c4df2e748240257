using System.Text.Json.Serialization;

namespace OrleansLifetime.Statistics.Models.Properties;

/// <summary>A distribution at a glance.</summary>
internal sealed record DistributionSummary(Moments Moments, double Median, IReadOnlyList<double> Modes, string HazardShape, EndLimits DensityLimits, EndLimits HazardLimits)
{
    /// <summary>The share of units that never fail; null unless the model is defective.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? NeverFailing { get; init; }

    /// <summary>Null unless the support may end inside the positive numbers or the real line.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public EndLimits? Support { get; init; }

    /// <summary>Names the values that are infinite, since JSON writes null both for them and for undefined ones.</summary>
    public IEnumerable<string> Infinite => new (string Name, double Value)[]
    {
        ("mean", Moments.Mean), ("variance", Moments.Variance), ("skewness", Moments.Skewness), ("kurtosis", Moments.Kurtosis), ("median", Median),
        ("densityLimits.lower", DensityLimits.Lower), ("densityLimits.upper", DensityLimits.Upper),
        ("hazardLimits.lower", HazardLimits.Lower), ("hazardLimits.upper", HazardLimits.Upper),
    }.Where(entry => double.IsInfinity(entry.Value)).Select(entry => entry.Name);

    public static DistributionSummary Of(Distribution law) => new(
        Moments.Of(law), law.Median, Shapes.Modes(law), Shapes.HazardShape(law), EndLimits.Of(law, ModelFunction.LogPdf), EndLimits.Of(law, ModelFunction.LogHazard))
    {
        NeverFailing = law.Model.IsDefective ? law.ShareNeverFailing : null,
        Support = law.Model.HasEnds ? new(law.Minimum, law.Maximum) : null,
    };
}

/// <summary>A distribution's functions at one point.</summary>
internal sealed record PointValues(double X, double Pdf, double Cdf, double Survival, double Hazard, double LogPdf, double LogCdf, double LogSurvival)
{
    public static PointValues Of(Distribution law, double x) =>
        new(x, law.Density(x), law.CumulativeDistribution(x), law.Survival(x), law.Hazard(x), law.DensityLn(x), law.CumulativeDistributionLn(x), law.SurvivalLn(x));
}

/// <summary>One row of a table of moments.</summary>
/// <param name="RawMoments">Those of order 1 to 4.</param>
internal sealed record MomentRow(IReadOnlyDictionary<string, double> Parameters, double[] RawMoments, Moments Moments, double Median)
{
    /// <inheritdoc cref="DistributionSummary.Infinite"/>
    public IEnumerable<string> Infinite => new (string Name, double Value)[]
    {
        ("mean", Moments.Mean), ("variance", Moments.Variance), ("skewness", Moments.Skewness), ("kurtosis", Moments.Kurtosis), ("median", Median),
    }.Concat(RawMoments.Select((value, i) => (Name: $"rawMoments[{i}]", Value: value))).Where(entry => double.IsInfinity(entry.Value)).Select(entry => entry.Name);

    public static MomentRow Of(Distribution law) => new(
        new OrderedDictionary<string, double>(law.Model.Parameters.Select((parameter, i) => KeyValuePair.Create(parameter.Name, law.Parameters[i]))),
        [.. Enumerable.Range(1, 4).Select(order => law.RawMoment(order))],
        Moments.Of(law),
        law.Median);
}

internal sealed record QuantileValue(double P, double X);
