using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>A target's profile deviance at enough points to draw it.</summary>
internal sealed class ProfileCurve
{
    private const int MostSteps = 150;
    private const int MostRetreats = 12;

    /// <summary>The change in the root of the deviance at which steps aim.</summary>
    private const double RootStep = 0.13;

    private const double LongestStep = 0.25;

    /// <summary>How far an open side is followed, in positions: a factor of about 400 in a positive target.</summary>
    private const double Reach = 6;

    private readonly FitResult fit;
    private readonly Landscape landscape;
    private readonly IProfilePath path;
    private readonly ProfilePoint top;

    private ProfileCurve(FitResult fit, Landscape landscape, Target target)
    {
        (this.fit, this.landscape, path) = (fit, landscape, LikelihoodProfile.PathOf(fit, landscape, target));
        top = new ProfilePoint(fit.Point, path.PositionOf(fit.Point), fit.Peaks[0].Value);
    }

    /// <summary>In order of the target's value; empty where the fit has no profile of it.</summary>
    /// <param name="deviance">Each side ends once it is above this and beyond <paramref name="limits"/>, or where it can go no further.</param>
    public static List<(double Value, double Deviance)> Trace(FitResult fit, Target target, double deviance, (double Lower, double Upper) limits)
    {
        if (fit is not { Surface: { } surface, Peaks: [{ SpikeTime: null }, ..], FreeParameters: > 0 })
        {
            return [];
        }

        var curve = new ProfileCurve(fit, new Landscape(fit.Space, surface, CancellationToken.None), target);
        IEnumerable<ProfilePoint> points = double.IsFinite(curve.top.Position)
            ? [curve.top, .. curve.WalkBack(curve.WalkOut(-1, deviance, limits)), .. curve.WalkBack(curve.WalkOut(1, deviance, limits))]
            : [];
        return [.. points.Select(point => (curve.path.TargetAt(point.Position), curve.Deviance(point))).Order()];
    }

    private List<ProfilePoint> WalkOut(int direction, double deviance, (double Lower, double Upper) limits)
    {
        var error = fit.Peaks[0].Covariance is { } covariance ? Information.StandardError(covariance, path.Slopes(top.Point)) : double.NaN;
        var (points, last, step) = (new List<ProfilePoint>(), top, error > 0 ? Math.Min(RootStep * error, LongestStep) : RootStep);
        for (int steps = 0, retreats = 0; steps < MostSteps; steps++)
        {
            var next = Best([last.Point, .. fit.OtherMaxima.Take(3).Select(other => other.Point)], last.Position + (direction * step), step);
            if (next is null || direction * (next.Position - last.Position) < step / 50)
            {
                break;
            }

            var change = Math.Abs(Math.Sqrt(Math.Abs(Deviance(next))) - Math.Sqrt(Math.Abs(Deviance(last))));
            if (change > 3 * RootStep && Math.Min(Deviance(next), Deviance(last)) < deviance && retreats++ < MostRetreats)
            {
                step /= 3;
                continue;
            }

            points.Add(next);

            // An estimate that has run off is followed back through the ordinary values around position 0.
            var (value, distance) = (path.TargetAt(next.Position), Math.Abs(next.Position - top.Position));
            if (!(value > limits.Lower && value < limits.Upper) && (Deviance(next) > deviance || Math.Min(distance, direction * next.Position) > Reach))
            {
                break;
            }

            var growth = Deviance(next) > deviance ? 1.5 : Math.Clamp(RootStep / change, 0.7, 1.5);
            (last, step) = (next, Math.Min(step * growth, LongestStep * Math.Max(1, Math.Min(distance, Math.Abs(next.Position)) / 2)));
        }

        return points;
    }

    /// <summary>A hill first met far out may also be the highest nearer in.</summary>
    private List<ProfilePoint> WalkBack(List<ProfilePoint> points)
    {
        for (var i = points.Count - 2; i >= 0 && fit is not { Status: FitStatus.Converged, FreeParameters: <= 2, Peaks.Count: 1 }; i--)
        {
            if (Best([points[i + 1].Point], points[i].Position, Math.Abs(points[i + 1].Position - points[i].Position)) is { } other && other.Value > points[i].Value)
            {
                points[i] = other;
            }
        }

        return points;
    }

    private ProfilePoint? Best(double[][] starts, double position, double reach) =>
        path.Climb(starts, position, reach)
            .Where(point => double.IsFinite(point.Value) && Math.Abs(point.Position - position) < reach && Spikes.Formed(landscape, point.Point) is null)
            .MaxBy(point => point.Value);

    private double Deviance(ProfilePoint point) => 2 * (top.Value - point.Value);
}
