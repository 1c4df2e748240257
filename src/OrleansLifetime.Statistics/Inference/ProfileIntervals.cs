namespace OrleansLifetime.Statistics.Inference;

/// <summary>The outermost values of a target whose profile deviance is within χ²₁ (Wilks 1938; Meeker and Escobar 1995).</summary>
internal sealed class ProfileIntervals() : IntervalMethod("profile", Needs.Objective)
{
    protected override Limit LimitAt(Evidence evidence, End end) =>
        evidence.Profile.WhyNone is null ? evidence.Profile.LimitAt(end.Z) : new Limit(double.NaN);

    protected override string WhyNone(Evidence evidence) => evidence.Profile.WhyNone ?? "The profile could not be followed from the estimate.";
}
