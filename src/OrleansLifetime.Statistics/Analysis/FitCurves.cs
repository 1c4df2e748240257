using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Profile;

namespace OrleansLifetime.Statistics.Analysis;

/// <summary>A target's profile deviance, from somewhat beyond one limit to somewhat beyond the other.</summary>
/// <param name="CutOff">The deviance at the limits, by χ².</param>
/// <param name="Ceiling">The deviance to which each side is followed.</param>
internal sealed record ProfileTrace(
    string Target, double Estimate, Interval Interval, Side Side, double CutOff, double Ceiling, List<(double Value, double Deviance)> Points)
{
    /// <summary>Whether the interval is the calibrated one, with its thresholds and gaps.</summary>
    public bool IsCalibrated => Interval.Tested is not null;

    /// <summary>NaN on a side that has none.</summary>
    public double[] Limits => [Found(Interval.Lower, Side.Upper), Found(Interval.Upper, Side.Lower)];

    private double Found(Limit limit, Side without) => limit.Kind == LimitKind.Number && Side != without ? limit.Value : double.NaN;
}

/// <summary>The curves that take more than the fitted law to draw.</summary>
/// <param name="Band">Null where the fit has no standard errors.</param>
internal sealed record FitCurves(ProfileTrace[] Profiles, (double Time, double Lower, double Upper)[]? Band)
{
    private const double BeyondCutOff = 1.6, BeyondThreshold = 1.25;

    /// <summary>Empty without a regression.</summary>
    public LifeCurve[] Lives { get; init; } = [];

    public static FitCurves Of(FitResult fit, IntervalOptions wanted, TargetResult[] results, CancellationToken cancellation)
    {
        // Without a profile interval to show, the figure gets a two-sided one of its own.
        var methods = wanted.Methods.ToList();
        var known = methods.IndexOf(methods.Contains(IntervalMethod.CalibratedProfile) ? IntervalMethod.CalibratedProfile : IntervalMethod.Profile);
        var shown = known >= 0 ? wanted : wanted with { Side = Side.Two };
        var cutOff = Math.Pow(new End(IsUpper: true, shown.Tail).Z, 2);
        ProfileTrace Trace(Target target, TargetResult result)
        {
            var interval = known >= 0 ? result.Intervals[known] : IntervalMethod.Profile.Of(new Evidence(fit, target, cancellation), shown);
            var highest = (interval.Tested?.Thresholds ?? []).Select(point => point.Deviance).Where(double.IsFinite).DefaultIfEmpty().Max();
            var ceiling = Math.Max(1, Math.Max(BeyondCutOff * cutOff, BeyondThreshold * highest));
            return new(target.Name, result.Estimate, interval, shown.Side, cutOff, ceiling, ProfileCurve.Trace(fit, target, ceiling, cancellation));
        }

        return new FitCurves([.. wanted.Targets.Zip(results, Trace)], fit.Model.Regression is null ? FailureBand.Of(fit, wanted.Level) : null)
        {
            Lives = LifeCurve.Of(fit, wanted, cancellation),
        };
    }
}
