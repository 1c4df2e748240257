using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Reports.Data;

internal static class DescriptionTables
{
    private const int StepsInOverview = 30;

    public static string[] Names => ["summary", "survival", "quartiles", "ttt", "density"];

    /// <param name="only">One of <see cref="Names"/>; null gives the summary and, for censored data, the survival curve
    /// in brief and its quartiles.</param>
    public static Report Of(DataSet data, IReadOnlyList<Description> groups, string? only)
    {
        var censored = groups.Where(group => group.Complete is null).ToList();
        IEnumerable<Table> tables = only switch
        {
            "summary" => [Summary(groups)],
            "survival" => groups.Select(group => Survival(group, int.MaxValue)),
            "quartiles" => groups.Select(Quartiles),
            "ttt" => groups.Select(Ttt),
            "density" => groups.Select(Density),
            _ =>
            [
                Summary(groups),
                .. censored.Select(group => Survival(group, StepsInOverview)),
                .. censored.Where(group => group.Survival.Estimator != SurvivalEstimator.Turnbull).Select(Quartiles),
            ],
        };
        return new Report($"Description of {Path.GetFileName(data.Source)}", [.. tables])
        {
            Preamble = data.Echo,
            Warnings = [.. data.Warnings, .. groups.SelectMany(group => group.Warnings)],
        };
    }

    public static string Name(SuggestedHazard shape) => shape == SuggestedHazard.UpsideDownBathtub ? "upside-down bathtub" : shape.ToString().ToLowerInvariant();

    private static Table Summary(IReadOnlyList<Description> groups)
    {
        var table = new Table("Descriptive statistics", ["statistic", .. groups.Select(group => group.Group ?? "value")]);
        void Add(string name, Func<Description, Cell> value)
        {
            if (groups.Any(group => value(group).Display is not null))
            {
                table.Add([name, .. groups.Select(value)]);
            }
        }

        void AddCount(string name, Func<DataSummary, long> count) => Add(name, group => groups.Any(other => count(other.Counts) > 0) ? count(group.Counts) : Cell.Empty);
        static Cell Quantile(Description group, double probability) => IfReached(group.Quantile(probability));

        Add("units", group => group.Counts.Units);
        Add(groups.Any(group => group.Survival.Estimator == SurvivalEstimator.Turnbull) ? "exact failures" : "failures", group => group.Counts.Failures);
        AddCount("right-censored", counts => counts.RightCensored);
        AddCount("left-censored", counts => counts.LeftCensored);
        AddCount("interval-censored", counts => counts.IntervalCensored);
        Add("total weight", group => group.Counts.TotalWeight);
        Add("mean", group => group.Complete?.Mean);
        Add("median", group => Quantile(group, 0.5));
        Add("mode", group => group.Mode);
        Add("variance", group => group.Complete?.StandardDeviation * group.Complete?.StandardDeviation);
        Add("standard deviation", group => group.Complete?.StandardDeviation);
        Add("skewness", group => Cell.Fixed(group.Complete?.Skewness, 4));
        Add("excess kurtosis", group => Cell.Fixed(group.Complete?.ExcessKurtosis, 4));
        Add("minimum", group => group.FirstTime);
        Add("lower quartile", group => Quantile(group, 0.25));
        Add("upper quartile", group => Quantile(group, 0.75));
        Add("maximum", group => group.LastTime);
        Add("hazard suggested by TTT", group => group.Ttt is { } ttt ? Name(ttt.Shape) : null);
        table.Notes.AddRange(SummaryNotes(groups));
        return table;
    }

    private static IEnumerable<string> SummaryNotes(IReadOnlyList<Description> groups)
    {
        if (groups.Any(group => group.Complete is not null))
        {
            yield return "The mode is the middle of the histogram's tallest bin.";
        }

        if (groups.Any(group => group.Complete is null))
        {
            yield return "With censoring or truncation the quartiles come from the survival curve, and moments need a "
                + "model.";
        }

        var faint = groups.Where(group => group.Ttt is { IsBeyondChance: false, Shape: not SuggestedHazard.Constant }).ToList();
        if (faint.Count > 0)
        {
            yield return $"The hazard shape{(faint[0].Group is null ? "" : " of " + string.Join(", ", faint.Select(group => group.Group)))} is only a hint: a constant hazard could give such a TTT curve.";
        }
    }

    private static Table Survival(Description group, int mostSteps)
    {
        var curve = group.Survival;
        var title = Titled($"{curve.Name} estimate", group);
        var exact = curve.Estimator != SurvivalEstimator.Turnbull;
        var table = exact ? new Table(title, "time", "at risk", "failures", "survival", "se", "lower 95%", "upper 95%") : new Table(title, "from", "to", "share failing", "survival");
        foreach (var i in Thinning.Indices(curve.Steps.Count, mostSteps))
        {
            var step = curve.Steps[i];
            var (lower, upper) = step.Limits();
            table.Add(exact
                ? [Cell.Exact(step.Right), Units(step.AtRisk), Units(step.Failures), Share(step.Survival),
                    Share(step.StandardError), Share(lower), Share(upper)]
                : [Cell.Exact(step.Left == double.NegativeInfinity && group.FirstTime > 0 ? 0 : step.Left), Cell.Exact(step.Right), Share(curve.SurvivalBefore(i) - step.Survival), Share(step.Survival)]);
        }

        if (curve.Estimator == SurvivalEstimator.LyndenBell)
        {
            table.Notes.Add("At risk are the units that had failed by then, and could still have been seen had they "
                + "failed only then.");
        }

        if (curve.Steps.Count == 0)
        {
            table.Notes.Add("No unit failed, so the estimate stays at 1.");
        }
        else if (curve.Steps.Count > mostSteps)
        {
            table.Notes.Add($"{mostSteps} of {NumberText.Count(curve.Steps.Count, "step")}; --table survival prints them all.");
        }

        return table;
    }

    private static Table Quartiles(Description group)
    {
        var curve = group.Survival;
        var hasLimits = curve.Estimator != SurvivalEstimator.Turnbull;
        var table = new Table(Titled($"Quartiles of the {curve.Name} estimate", group), "share failed", "time",
            "lower 95%", "upper 95%");
        foreach (var probability in Description.Quartiles)
        {
            var (lower, upper) = curve.QuantileLimits(probability);
            Cell[] limits = hasLimits ? [IfReached(lower), IfReached(upper)] : [Cell.Empty, Cell.Empty];
            table.Add([Cell.Exact(probability), IfReached(curve.Quantile(probability)), .. limits]);
        }

        table.Notes.Add(hasLimits
            ? "The limits are where the curve's pointwise limits reach that share."
            : "Turnbull's estimate has no standard errors, so its quartiles have no limits. A fitted model "
                + "gives them.");
        return table;
    }

    private static Table Ttt(Description group)
    {
        var table = new Table(Titled("Scaled total time on test", group), "r/n", "G(r/n)");
        foreach (var point in group.Ttt?.Points ?? [])
        {
            table.Add(Share(point.Failed), Share(point.TimeOnTest));
        }

        table.Notes.Add(group.Ttt is { } ttt
            ? $"Suggested hazard: {Name(ttt.Shape)}."
            : "The TTT curve needs three or more failures that are not all tied, no negative time, no left- or "
                + "interval-censored row, and no right truncation.");
        return table;
    }

    private static Table Density(Description group)
    {
        var table = new Table(Titled("Gaussian kernel density", group), "x", "density");
        foreach (var point in group.Density?.Points ?? [])
        {
            table.Add(point.X, point.Density);
        }

        table.Notes.Add(group.Density is { } density
            ? $"Silverman's bandwidth: {NumberText.Brief(density.Bandwidth, 5)}."
            : "The kernel density needs two or more distinct times, with no censoring or truncation.");
        return table;
    }

    private static Cell IfReached(double time) => double.IsFinite(time) ? time : "not reached";

    private static Cell Units(double weight) => double.IsInteger(weight) ? (long)weight : Cell.Number(weight);

    private static Cell Share(double value) => Cell.Fixed(value, 4);

    private static string Titled(string title, Description group) => group.Group is null ? title : $"{title}, group {group.Group}";
}
