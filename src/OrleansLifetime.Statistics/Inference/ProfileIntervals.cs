using OrleansLifetime.Numerics.Special;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Inference.Profile;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>Likelihood-ratio intervals: the outermost values of a target whose profile deviance is within χ²₁.</summary>
internal static class ProfileIntervals
{
    /// <summary>One interval for each target, in order. The fit must have an estimate.</summary>
    public static Interval[] Compute(FitResult fit, IReadOnlyList<Target> targets, double level, Side side, CancellationToken cancellation = default) =>
        [.. targets.Select(target => Compute(fit, target, level, side, cancellation))];

    private static Interval Compute(FitResult fit, Target target, double level, Side side, CancellationToken cancellation)
    {
        var none = new Interval(target.Name, IntervalMethod.Profile, level, target.Value(fit.Parameters), double.NaN, double.NaN) { Side = side };
        var profile = new LikelihoodProfile(fit, target, cancellation);
        if (profile.WhyNone is { } reason)
        {
            return none with { Note = reason };
        }

        var z = -StandardNormal.Quantile(side.Tail(level));
        var lower = side == Side.Upper ? new Limit(target.Lower) : profile.LimitAt(-z);
        var upper = side == Side.Lower ? new Limit(target.Upper) : profile.LimitAt(z);
        return none with { Lower = lower.Value, Upper = upper.Value, LowerOpen = lower.Kind != LimitKind.Number, UpperOpen = upper.Kind != LimitKind.Number };
    }
}
