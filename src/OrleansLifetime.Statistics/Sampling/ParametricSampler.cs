using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Sampling;

/// <summary>Finds the plan that censors new samples as a data set was censored.</summary>
internal static class ParametricSampler
{
    public const int MaxUnits = 10_000_000;

    /// <exception cref="InputException">The data do not fit the scheme, or do not determine it.</exception>
    public static SamplingPlan PlanOf(LifetimeData data, CensoringScheme scheme)
    {
        var units = data.Summarise().Units;
        if (units > MaxUnits)
        {
            throw new InputException(
                $"Drawing from the fitted model simulates every unit, and {NumberText.Count(units, "unit")} are more than its limit of {NumberText.Count(MaxUnits, "unit")}. Use profile or wald intervals.");
        }

        if (scheme is CensoringScheme.Random or CensoringScheme.Type1)
        {
            return new ObservedPlan(data, fixedEnd: scheme == CensoringScheme.Type1);
        }

        var ordered = ProgressivePlan.Of(data, onlyAtLast: scheme == CensoringScheme.Type2);
        return data.Summarise().TotalWeight is null ? ordered : new ShuffledWeightsPlan(ordered, data);
    }

    public static InputException Undetermined(string why, string? otherScheme = null) =>
        new($"The data do not determine how to censor a simulated sample: {why} "
            + $"Use {(otherScheme is null ? "" : $"--censoring {otherScheme}, or ")}--resample cases for bootstrap intervals, or the profile interval.");
}
