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

        if (data.Covariates is not null)
        {
            return OfRegression(data, scheme);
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

    /// <summary>Tests at set stresses seldom end together, so each cell is censored as it was.</summary>
    private static SamplingPlan OfRegression(LifetimeData data, CensoringScheme scheme)
    {
        var cells = data.Cells() is { } cellOf
            ? data.Rows.ToArray().Index().GroupBy(row => cellOf[row.Index], row => row.Item).Select(data.WithRows).ToArray()
            : [data];
        if (scheme is CensoringScheme.Random or CensoringScheme.Type1)
        {
            // A cell in which every unit failed does not show its end.
            bool ShowsEnd(LifetimeData cell) => cell.Summarise().RightCensored > 0 || data.Summarise().RightCensored == 0;
            return new JoinedPlan([.. cells.Select(cell => new ObservedPlan(cell, scheme == CensoringScheme.Type1 && ShowsEnd(cell), data))]);
        }

        SamplingPlan Ordered(LifetimeData test)
        {
            Observation[] units = [.. test.Rows.ToArray().SelectMany(row => Enumerable.Repeat(row, row.Count))];
            var ending = new Ending { Withdrawals = ProgressivePlan.Of(test, onlyAtLast: scheme == CensoringScheme.Type2).Withdrawals };
            return new RegressionPlan(new(data.Covariates!, Array.ConvertAll(units, unit => unit.Setting)), ending)
            {
                Weights = Array.ConvertAll(units, unit => unit.Weight),
            };
        }

        try
        {
            return new JoinedPlan(Array.ConvertAll(cells, Ordered));
        }
        catch (InputException) when (cells.Length > 1)
        {
            // The cells may have been on one test.
            return Ordered(data);
        }
    }
}
