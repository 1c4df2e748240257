using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Inference.Calibrated;

/// <summary>The outermost values of the set that a <see cref="Calibrator"/> has found.</summary>
internal sealed class CalibratedIntervals() : IntervalMethod("calibrated-profile", Needs.Calibration)
{
    public override string? WhyNotFor(Estimator estimator) => estimator == Estimator.Mle ? null
        : $"{Name} tests ratios of likelihoods, so it needs the estimator mle. Use that, or {(estimator == Estimator.Mps ? "profile" : "log-wald")} or a bootstrap.";

    // Only a fit without a free parameter has no set.
    protected override Limit LimitAt(Evidence evidence, End end) =>
        evidence.Calibrated is { } set ? (end.IsUpper ? set.Upper : set.Lower) : new Limit(evidence.Estimate);

    protected override string WhyNone(Evidence evidence) => "No value along the profile passed its test.";

    protected override Interval Complete(Interval interval, Evidence evidence) => evidence.Calibrated is not { } set ? interval
        : interval.Exists ? interval with { Tested = set.Tested }
        : interval with { Lower = set.Lower with { Value = double.NaN }, Tested = set.Tested };
}
