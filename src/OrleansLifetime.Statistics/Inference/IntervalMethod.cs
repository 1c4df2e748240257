using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.Calibrated;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>What an interval method needs besides the fit. All the methods of one analysis share one set of refits.</summary>
[Flags]
internal enum Needs
{
    Nothing = 0,

    /// <summary>The function that the estimator maximised, to climb it again.</summary>
    Objective = 1,

    OuterRefits = 2,

    /// <summary>Resamples of each outer resample.</summary>
    InnerRefits = OuterRefits | 4,

    /// <summary>The standard error at each outer refit.</summary>
    RefitErrors = OuterRefits | 8,

    /// <summary>Refits that each leave out one unit.</summary>
    Jackknife = OuterRefits | 16,

    /// <summary>A test in which nothing failed, and so no estimate.</summary>
    NoFailure = 32,

    /// <summary>Samples simulated from constrained maxima.</summary>
    Calibration = Objective | 64,
}

/// <summary>A way to find confidence limits. It says what it needs, and turns that into one limit at a time.</summary>
internal abstract class IntervalMethod(string name, Needs needs)
{
    public static IntervalMethod Profile { get; } = new ProfileIntervals();

    public static IntervalMethod CalibratedProfile { get; } = new CalibratedIntervals();

    public static IntervalMethod LogWald { get; } = new WaldIntervals("log-wald", unconstrained: true);

    /// <summary>The methods that start from an estimate, and so can be studied.</summary>
    public static IReadOnlyList<IntervalMethod> All { get; } =
        [new WaldIntervals("wald", unconstrained: false), LogWald, Profile, CalibratedProfile, .. BootstrapIntervals.Methods()];

    public static IReadOnlyList<IntervalMethod> ForData { get; } = [.. All, new ZeroFailureIntervals()];

    public string Name => name;

    /// <summary>Whether its coverage collapses when the estimate lies on a bound.</summary>
    public bool CollapsesOnBound { get; init; }

    /// <summary>Whether it turns the refits about the estimate, and so can reach beyond an estimate that is always on one side.</summary>
    public bool ReflectsRefits { get; init; }

    public static IntervalMethod? Named(string name) =>
        ForData.FirstOrDefault(method => method.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public bool Requires(Needs these) => needs.HasFlag(these);

    /// <summary>Why it cannot follow this estimator, or null if it can.</summary>
    public virtual string? WhyNotFor(Estimator estimator) => estimator switch
    {
        Estimator.Moments when Requires(Needs.Objective) =>
            $"{Name} needs a likelihood, which the method of moments does not maximise. Use log-wald or a bootstrap.",
        _ when estimator.IsRanked() && (!Requires(Needs.OuterRefits) || Requires(Needs.RefitErrors)) =>
            $"{Name} needs a likelihood or its standard errors, which the estimator {EnumText.NameOf(estimator)} does not have. "
            + "Use a bootstrap, such as percentile or bca.",
        _ => null,
    };

    /// <summary>Why it can follow none of these estimators, or null if it can follow some.</summary>
    public string? WhyNotForAny(IReadOnlyList<Estimator> estimators) =>
        estimators.All(estimator => WhyNotFor(estimator) is not null) ? WhyNotFor(estimators[0]) : null;

    /// <summary>The method that an estimator gets when none is named.</summary>
    public static IntervalMethod UsualFor(Estimator estimator) =>
        estimator.IsRanked() ? Named("percentile")! : estimator == Estimator.Moments ? LogWald : Profile;

    public Interval Of(Evidence evidence, IntervalOptions options)
    {
        if (evidence.Fit.IsSpike)
        {
            return Interval.None("A spike is no estimate, so it has no interval.");
        }

        if (!evidence.Fit.HasEstimate && !Requires(Needs.NoFailure))
        {
            return Interval.None("There is no estimate to start from.");
        }

        var target = evidence.Target;
        var lower = options.Side == Side.Upper ? new Limit(target.Lower) : InRange(evidence, new End(IsUpper: false, options.Tail));
        var upper = options.Side == Side.Lower ? new Limit(target.Upper) : InRange(evidence, new End(IsUpper: true, options.Tail));
        if (lower.Value > upper.Value)
        {
            // Limits that cross, as calibrated ones can among ties, show nothing but the estimate to lie inside.
            var estimate = new Limit(target.OrLimit(evidence.Estimate), LimitKind.Unresolved, lower.Doubts | upper.Doubts);
            (lower, upper) = (estimate, estimate);
        }

        return Complete(new Interval(lower, upper) is { Exists: true } interval ? interval : Interval.None(WhyNone(evidence)), evidence);
    }

    /// <summary>NaN where the method gives none.</summary>
    protected abstract Limit LimitAt(Evidence evidence, End end);

    protected abstract string WhyNone(Evidence evidence);

    /// <summary>Adds whatever the method knows besides the limits.</summary>
    protected virtual Interval Complete(Interval interval, Evidence evidence) => interval;

    /// <summary>Clips a limit to the target's range. One that has run out to the edge of the doubles is open.</summary>
    private Limit InRange(Evidence evidence, End end)
    {
        var (limit, target) = (LimitAt(evidence, end), evidence.Target);
        var clipped = Math.Clamp(limit.Value, target.Lower, target.Upper);
        var value = target.OrLimit(clipped);
        var ranOut = target.IsAtEdge(clipped) && value == (end.IsUpper ? target.Upper : target.Lower);
        return limit with { Value = value, Kind = ranOut && limit.Kind == LimitKind.Number ? LimitKind.Open : limit.Kind };
    }
}
