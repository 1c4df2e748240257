using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation;

/// <summary>A fit's verdict in plain words: what happened, to which parameters, and what to do next.</summary>
internal static class FitWarnings
{
    public const string AllAtSeenBy = "No estimate exists, because every unit failed at the last age at which it could "
        + "be seen: the likelihood keeps rising as the law moves beyond them all. Check that --seen-by names the right "
        + "column.";

    /// <param name="hasEscaped">Whether the fitted law has run out of the window of truncated data.</param>
    public static IEnumerable<string> For(
        ParameterSpace space, IReadOnlyList<Peak> peaks, Peak? spike, double? outOfReach, bool hasEscaped)
    {
        foreach (var warning in About(space, peaks[0], hasEscaped))
        {
            yield return warning;
        }

        if (spike is { SpikeTime: { } time } && peaks[0].SpikeTime is null)
        {
            yield return $"The likelihood is unbounded: a spike forms on the failure at {NumberText.Brief(time, 6)}{As(space, spike)}. That is no estimate, so this is the best "
                + "fit found without a spike. To rule spikes out, give the times as intervals, or use the estimator mps.";
        }

        if (outOfReach - peaks[0].Value is > Tolerances.SameHeight and { } gain)
        {
            var coupled = space.Coordinates.Where(coordinate => coordinate.Kind == CoordinateKind.Coupled).Select(coordinate => coordinate.Parameter.Name);
            yield return $"A maximum {NumberText.Brief(gain, 2)} higher in log-likelihood exists, but in this unit of time its {string.Join(" or ", coupled)} is too extreme for a "
                + "floating-point number. To reach it, give the times in a unit that brings them near 1.";
        }

        if (peaks.Count > 1 && peaks[1].Value > peaks[0].Value + Tolerances.SameHeight)
        {
            yield return $"The {Objective(space)} also rises {NumberText.Brief(peaks[1].Value - peaks[0].Value, 2)} higher{As(space, peaks[1])}, without reaching a maximum. Prefer a simpler model.";
        }
        else if (HasRival(peaks))
        {
            var height = space.Law.Ranked is null ? "log-likelihood" : "the " + Objective(space);
            yield return $"Another local maximum is only {NumberText.Brief(peaks[0].Value - peaks[1].Value, 2)} lower in {height}, so the data hardly choose between them. "
                + "Standard errors describe one maximum alone.";
        }
    }

    /// <summary>Whether another maximum is nearly as high as the estimate.</summary>
    public static bool HasRival(IReadOnlyList<Peak> peaks) => peaks.Count > 1 && peaks[0].Value - peaks[1].Value < Tolerances.RivalGap;

    public static string NoFailure(ParameterSpace space)
    {
        var scale = space.Coordinates.Index().FirstOrDefault(each => each.Item.TimePower != 0);
        var runs = scale.Item is null ? "as the lifetimes grow" : $"as {Runs(space, scale.Index, Math.Sign(scale.Item.TimePower))}";
        return $"No estimate exists, because there is no failure in the data: the likelihood keeps rising {runs}. "
            + "Check how the status was read. If nothing did fail, --interval zero-failure gives a bound, with --side "
            + "and --fix for all parameters but one.";
    }

    public static string Collapse(ParameterSpace space, LifetimeData data, Peak peak, PointMass mass)
    {
        var (summary, time) = (data.Summarise(), NumberText.Brief(mass.Latest, 6));
        var cause = summary.Units == 1 && summary.Failures == 1 ? $"there is only one time, {time}, where distinct times are needed"
            : summary.Failures == summary.Units ? $"all the times are tied at {time}"
            : summary.Failures > 0 && summary.Failures + summary.RightCensored == summary.Units ? $"the only failure time, {time}, is the largest time"
            : mass.Earliest == mass.Latest ? $"every unit could have failed at the same time, {time}"
            : double.IsFinite(mass.Earliest) ? $"every unit could have failed at the same time, between {NumberText.Brief(mass.Earliest, 6)} and {time}"
            : $"every unit could have failed at the same time, before {time}";
        return $"No estimate exists, because {cause}: the likelihood keeps rising as the law collapses to one point{As(space, peak, ", while ")}. "
            + "Fix the parameter that sets the spread at a value known from experience, or collect more failures.";
    }

    /// <summary>Null unless an observation lies beyond an end of the support that no parameter moves.</summary>
    public static string? OutsideSupport(Model model, LifetimeData data)
    {
        var (first, last) = model is { HasEnds: true, Regression: not { MovesEnds: true } } ? Anchor.TimesToHold(data, model.IsDefective) : (double.NaN, double.NaN);
        var (lower, upper) = (model.Ends.Lower, model.Ends.Upper);
        var cause = lower.IsConstant && first < lower.Value ? $"starts at {NumberText.Exact(lower.Value)}, and a unit failed by {NumberText.Exact(first)}"
            : upper.IsConstant && last > upper.Value ? $"ends at {NumberText.Exact(upper.Value)}, and a unit lasted to {NumberText.Exact(last)}"
            : null;
        return cause is null ? null : $"No estimate exists, because the support of {model.Name} {cause}. Check the unit of the data, or choose another model.";
    }

    /// <summary>Null unless a ranking has fewer distinct times than there are parameters to match them.</summary>
    public static string? TooFewRanks(ParameterSpace space, LifetimeData data)
    {
        var distinct = new HashSet<double>();
        for (var i = 0; space.Law.Ranked is not null && i < data.Rows.Length && distinct.Count < space.Dimension; i++)
        {
            distinct.UnionWith(data.Rows[i] is { Count: > 0, Kind: ObservationKind.Exact } failure ? [failure.Left] : []);
        }

        return space.Law.Ranked is null || distinct.Count >= space.Dimension
            ? null
            : $"No estimate exists, because {NumberText.Count(space.Dimension, "parameter")} cannot be matched to {NumberText.Count(distinct.Count, "distinct failure time")}. "
                + "Fix a parameter, or collect more failures.";
    }

    public static string NowhereFinite(ParameterSpace space) =>
        $"No estimate was found: the {Objective(space)} of {space.Model.Name} is zero, overflows or loses all precision at every point tried. Check any bounds and fixed values, or change the unit of time."
        + (space.Model.HasEnds ? " An observation that lies exactly on an end of the support may have no density." : "");

    /// <summary>"a", "a and b", "a, b and c".</summary>
    private static string Listed(IEnumerable<string> items) => items.ToArray() switch
    {
        [] => "",
        [var only] => only,
        [.. var most, var last] => $"{string.Join(", ", most)} and {last}",
    };

    public static string MomentsUnmatched(ParameterSpace space, Peak closest) =>
        $"No parameters of {space.Model.Name} match the sample's first {NumberText.Count(space.Dimension, "moment")}. These come closest{As(space, closest)}; "
        + "use the estimator mle, or another model.";

    private static IEnumerable<string> About(ParameterSpace space, Peak peak, bool hasEscaped)
    {
        if (peak.SpikeTime is { } time)
        {
            yield return $"The likelihood is unbounded and no regular maximum was found: a spike forms on the failure at {NumberText.Brief(time, 6)}{As(space, peak)}. "
                + "These values are only where the search stopped. Choose a simpler model, give the times as intervals, or use the estimator mps.";
        }
        else if (hasEscaped)
        {
            yield return $"The likelihood keeps rising{As(space, peak)}, and nearly all of the fitted law then lies "
                + "outside the ages that could be observed. These truncated data tell only its shape within them. "
                + "The estimates and targets mark a point on the way, and have no standard errors. "
                + "Fix a parameter, or add data with wider windows.";
        }
        else if (With(peak, CourseKind.RunsOff).Any(i => space.Coordinates[i].Kind == CoordinateKind.Coefficient))
        {
            yield return $"The likelihood keeps rising{As(space, peak)}. That happens where no unit of a category failed, or all the failures lie at one end of a "
                + "covariate's range. Those values only mark a point on the way, and have no standard errors; the profile interval still bounds one side.";
        }
        else if (peak.Unfinished && space.Model.Regression is { MovesEnds: true })
        {
            yield return "The covariates move an end of the support, and the search stopped where that meets a failure. A higher point may lie along that edge, "
                + "and there are no standard errors.";
        }
        else if (peak.Unfinished && peak.Has(CourseKind.RunsOff))
        {
            yield return $"The {Objective(space)} was still rising{As(space, peak)}, when the precision of the numbers ran out. These values are where the search stopped; "
                + "choose a simpler model, or give bounds.";
        }
        else if (peak.Unfinished)
        {
            yield return $"The {Objective(space)} is not smooth at the best point found, so there are no standard errors.";
        }
        else if (peak.Has(CourseKind.RunsOff))
        {
            yield return $"The {Objective(space)} levels off{As(space, peak)}, so the data prefer a limit of this model. The fitted law is sound, but those values only mark "
                + "a point near the limit and have no standard errors. Try a simpler model, or give bounds.";
        }

        foreach (var i in With(peak, CourseKind.OnBound))
        {
            yield return OnBound(space, i, peak.Courses[i].Direction);
        }

        if (peak.Has(CourseKind.MeetsData))
        {
            yield return $"The likelihood is highest where an end of the support meets a failure. That holds {Listed(With(peak, CourseKind.MeetsData).Select(i => NameOf(space, i)))}, "
                + "and leaves no standard errors and no profile. For limits, use --interval basic --resample parametric.";
        }

        if (space.HasMovingCorners && peak.SpikeTime is null)
        {
            yield return $"The formula changes at a point that moves with the parameters, so the {Objective(space)} has a corner or a jump at every observation. "
                + "The search may stop short of the highest, and errors from its curvature do not hold. Compare fits with --fix, and use a parametric bootstrap.";
        }

        if (With(peak, CourseKind.Flat).Select(i => NameOf(space, i)).ToArray() is [var first, ..] flat)
        {
            yield return (flat.Length > 1 ? $"{Listed(flat)} trade off: other values of them fit equally well" : $"{first} has no effect on this fit")
                + $", so the model is not identified and this is one of many maximisers. Fix {first}, or choose a simpler model.";
        }
    }

    private static string Objective(ParameterSpace space) => space.Law.Ranked is null ? "likelihood" : "closeness of fit";

    private static string OnBound(ParameterSpace space, int i, int direction)
    {
        var (coordinate, bound) = (space.Coordinates[i], space.Limit(i, direction));
        var cause = space.IsAtData(i, direction)
            ? $"puts an end of the support on the observation at {NumberText.Exact(coordinate.Anchor!.Time)}"
            : $"lies on its bound, {NumberText.Exact(bound)}";
        var canWiden = !space.IsAtData(i, direction) && !(coordinate.Parameter.IsHalfOpen && bound == coordinate.Parameter.Lower);
        return $"{NameOf(space, i)} {cause}, so it has no standard error, and the others' take it as known."
            + (canWiden ? " Widen the bound if the model allows." : "");
    }

    private static IEnumerable<int> With(Peak peak, CourseKind kind) => Enumerable.Range(0, peak.Courses.Length).Where(i => peak.Courses[i].Kind == kind);

    private static string NameOf(ParameterSpace space, int coordinate) => space.Coordinates[coordinate].Parameter.Name;

    private static string As(ParameterSpace space, Peak peak, string link = " as ") =>
        peak.Has(CourseKind.RunsOff) ? link + Listed(With(peak, CourseKind.RunsOff).Select(i => Runs(space, i, peak.Courses[i].Direction))) : "";

    private static string Runs(ParameterSpace space, int coordinate, int direction) => $"{NameOf(space, coordinate)} runs to " + space.Limit(coordinate, direction) switch
    {
        double.PositiveInfinity => "infinity",
        double.NegativeInfinity => "minus infinity",
        var limit => NumberText.Exact(limit),
    };
}
