using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Fitting.Search;

namespace OrleansLifetime.Statistics.Intervals.Profile;

/// <summary>A target's profile deviance at enough points to draw it.</summary>
internal static class ProfileCurve
{
    private const int MostSteps = 150;
    private const int MostRetreats = 12;

    /// <summary>The change in the root of the deviance at which steps aim.</summary>
    private const double RootStep = 0.13;

    private const double LongestStep = 0.25;

    /// <summary>How far an open side is followed, in positions: a factor of about 400 in a positive target.</summary>
    private const double Reach = 6;

    /// <summary>In order of the target's value; empty where the fit has no profile of it.</summary>
    /// <param name="deviance">Each side ends once it is above this and beyond <paramref name="limits"/>, or where it can go no further.</param>
    public static List<(double Value, double Deviance)> Trace(FitResult fit, Target target, double deviance, (double Lower, double Upper) limits)
    {
        if (fit is not { Surface: { } surface, Peaks: [{ SpikeTime: null } peak, ..], FreeParameters: > 0 })
        {
            return [];
        }

        var landscape = new Landscape(fit.Space, surface, CancellationToken.None);
        var path = ProfileIntervals.PathOf(fit, landscape, target);
        var origin = path.PositionOf(peak.Point);
        if (!double.IsFinite(origin))
        {
            return [];
        }

        var error = peak.Covariance is { } covariance ? Information.StandardError(covariance, path.Slopes(peak.Point)) : double.NaN;
        List<(double Value, double Deviance)> curve = [(target.Value(fit.Parameters), 0)];
        foreach (var direction in (int[])[-1, 1])
        {
            var (last, step) = (new ProfilePoint(peak.Point, origin, peak.Value), error > 0 ? Math.Min(RootStep * error, LongestStep) : RootStep);
            for (int steps = 0, retreats = 0; steps < MostSteps; steps++)
            {
                var next = path.Climb([last.Point, .. fit.OtherMaxima.Take(3).Select(other => other.Point)], last.Position + (direction * step), step)
                    .Where(point => double.IsFinite(point.Value) && direction * (point.Position - last.Position) > step / 50 && Spikes.Formed(landscape, point.Point) is null)
                    .MaxBy(point => point.Value);
                if (next is null)
                {
                    break;
                }

                var point = (Value: path.TargetAt(next.Position), Deviance: 2 * (peak.Value - next.Value));
                var (root, lastRoot) = (Math.Sqrt(Math.Abs(point.Deviance)), Math.Sqrt(2 * Math.Abs(peak.Value - last.Value)));
                var change = Math.Abs(root - lastRoot);
                if (change > 3 * RootStep && Math.Pow(Math.Min(root, lastRoot), 2) < deviance && retreats++ < MostRetreats)
                {
                    step /= 3;
                    continue;
                }

                curve.Add(point);
                var inside = point.Value > limits.Lower && point.Value < limits.Upper;
                if (!inside && (point.Deviance > deviance || Math.Abs(next.Position - origin) > Reach))
                {
                    break;
                }

                (last, step) = (next, Math.Min(step * Math.Clamp(RootStep / change, point.Deviance > deviance ? 1.5 : 0.7, 1.5), LongestStep * Math.Max(1, Math.Abs(next.Position - origin) / 2)));
            }
        }

        curve.Sort();
        return curve;
    }
}
