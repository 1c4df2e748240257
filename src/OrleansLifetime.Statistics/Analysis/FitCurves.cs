using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Profile;

namespace OrleansLifetime.Statistics.Analysis;

/// <summary>A target's profile deviance, from somewhat beyond one limit to somewhat beyond the other.</summary>
/// <param name="CutOff">The deviance at the limits.</param>
/// <param name="Ceiling">The deviance to which each side is followed.</param>
/// <param name="Limits">NaN on a side that has none.</param>
internal sealed record ProfileTrace(
    string Target, double Estimate, Interval Interval, double[] Limits, double CutOff, double Ceiling, List<(double Value, double Deviance)> Points);

/// <summary>The curves that take more than the fitted law to draw.</summary>
/// <param name="Band">Null where the fit has no standard errors.</param>
internal sealed record FitCurves(ProfileTrace[] Profiles, (double Time, double Lower, double Upper)[]? Band)
{
    private const double BeyondCutOff = 1.6;

    public static FitCurves Of(FitResult fit, IntervalOptions wanted, TargetResult[] results, CancellationToken cancellation)
    {
        // Without a profile interval to show, the figure gets a two-sided one of its own.
        var known = wanted.Methods.ToList().IndexOf(IntervalMethod.Profile);
        var shown = known >= 0 ? wanted : wanted with { Side = Side.Two };
        var cutOff = Math.Pow(new End(IsUpper: true, shown.Tail).Z, 2);
        var ceiling = Math.Max(1, BeyondCutOff * cutOff);
        ProfileTrace Trace(Target target, TargetResult result)
        {
            var interval = known >= 0 ? result.Intervals[known] : IntervalMethod.Profile.Of(new Evidence(fit, target, cancellation), shown);
            double Found(Limit limit, Side without) => limit.Kind == LimitKind.Number && shown.Side != without ? limit.Value : double.NaN;
            double[] limits = [Found(interval.Lower, Side.Upper), Found(interval.Upper, Side.Lower)];
            return new(target.Name, result.Estimate, interval, limits, cutOff, ceiling, ProfileCurve.Trace(fit, target, ceiling, cancellation));
        }

        return new FitCurves([.. wanted.Targets.Zip(results, Trace)], FailureBand.Of(fit, wanted.Level));
    }
}
