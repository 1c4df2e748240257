using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Inference.Calibrated;

/// <summary>The outermost values of the set that a <see cref="Calibrator"/> has found.</summary>
internal sealed class CalibratedIntervals() : IntervalMethod("calibrated-profile", Needs.Calibration)
{
    public override string? WhyNotFor(Estimator estimator) => estimator == Estimator.Mle ? null
        : $"{Name} tests ratios of likelihoods, so it needs the estimator mle. Use that, or {(estimator.IsRanked() ? "" : UsualFor(estimator).Name + " or ")}a bootstrap.";

    // A fit has no set if it has no free parameter, or no profile.
    protected override Limit LimitAt(Evidence evidence, End end) =>
        evidence.Calibrated is { } set ? (end.IsUpper ? set.Upper : set.Lower) : new Limit(evidence.Fit.FreeParameters == 0 ? evidence.Estimate : double.NaN);

    protected override string WhyNone(Evidence evidence) => evidence.Profile.WhyNone ?? "No value along the profile passed its test.";

    protected override Interval Complete(Interval interval, Evidence evidence)
    {
        // A study's verdict stands without limits, and keeps the doubts that say why there are none.
        var set = evidence.Calibrated;
        var keepsDoubts = set is { Tested.Truth: not null } && !interval.Exists;
        return (keepsDoubts ? interval with { Lower = set!.Lower, Upper = set.Upper with { Value = double.NaN } } : interval) with { Tested = set?.Tested };
    }
}
