using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Reports.Data;

internal static class DescriptionJson
{
    /// <summary>One object for a file with no groups, and otherwise a list of them under "groups".</summary>
    public static object Of(DataSet data, IReadOnlyList<Description> groups) =>
        groups is [{ Group: null } only] ? Of(data, only) : new { Groups = groups.Select(group => Of(data, group)) };

    private static object Of(DataSet data, Description sample) => new
    {
        sample.Group,
        Data = sample.Counts,
        Statistics = new
        {
            sample.Complete?.Mean,
            Median = sample.Quantile(0.5),
            sample.Mode,
            Variance = sample.Complete?.StandardDeviation * sample.Complete?.StandardDeviation,
            sample.Complete?.StandardDeviation,
            sample.Complete?.Skewness,
            Kurtosis = sample.Complete?.ExcessKurtosis,
            Minimum = sample.FirstTime,
            LowerQuartile = sample.Quantile(0.25),
            UpperQuartile = sample.Quantile(0.75),
            Maximum = sample.LastTime,
        },
        HazardShape = sample.Ttt?.Shape,
        HazardShapeBeyondChance = sample.Ttt?.IsBeyondChance,
        Ttt = sample.Ttt?.Points,
        Histogram = sample.Bins,
        KernelDensity = sample.Density,
        Survival = new
        {
            sample.Survival.Estimator,
            Steps = sample.Survival.Steps.Select(step => new
            {
                step.Left,
                step.Right,
                step.AtRisk,
                step.Failures,
                step.Survival,
                step.StandardError,
                step.Limits().Lower,
                step.Limits().Upper,
            }),
            Quartiles =
                from probability in Description.Quartiles
                let limits = sample.Survival.QuantileLimits(probability)
                select new
                {
                    Probability = probability,
                    Time = sample.Survival.Quantile(probability),
                    limits.Lower,
                    limits.Upper,
                },
        },
        Warnings = data.Warnings.Concat(sample.Warnings),
    };
}
