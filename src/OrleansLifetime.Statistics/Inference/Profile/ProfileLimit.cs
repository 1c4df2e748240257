using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>
/// Finds one limit: the outermost position where the root of the profile deviance equals z. That root is nearly linear
/// in the position, so secant steps find it quickly. A crossing stands only if no other hill is higher there.
/// </summary>
internal sealed class ProfileLimit
{
    private const int MostSteps = 150;
    private const double RootTolerance = 1e-4;

    private const double LongLevelStep = 3;
    private const double WellPastMiddle = 8;

    private readonly Landscape landscape;
    private readonly IProfilePath path;
    private readonly Peak estimate;
    private readonly double z;
    private readonly int direction;
    private readonly Func<IReadOnlyList<double[]>> rivals;
    private readonly double origin;
    private ProfilePoint inside;
    private ProfilePoint? outside;
    private double[] tangent;
    private double step = 0.5;

    /// <param name="landscape">The likelihood.</param>
    /// <param name="path">The target.</param>
    /// <param name="peaks">The local maxima, best first.</param>
    /// <param name="z">The root of the deviance at the limit; positive.</param>
    /// <param name="direction">−1 or 1, in positions.</param>
    /// <param name="rivals">Starts from which other hills might be reached.</param>
    public ProfileLimit(Landscape landscape, IProfilePath path, IReadOnlyList<Peak> peaks, double z, int direction, Func<IReadOnlyList<double[]>> rivals)
    {
        (this.landscape, this.path, estimate, this.z, this.direction, this.rivals) = (landscape, path, peaks[0], z, direction, rivals);
        origin = path.PositionOf(estimate.Point);
        var start = peaks.Count == 1 ? estimate : peaks.Where(peak => Root(peak.Value) < z).MaxBy(peak => direction * path.PositionOf(peak.Point))!;
        inside = new ProfilePoint(start.Point, path.PositionOf(start.Point), start.Value);
        tangent = new double[start.Point.Length];
        if (start.Covariance is { } covariance && path.Slopes(start.Point) is var slopes && Information.StandardError(covariance, slopes) is > 0 and var error)
        {
            tangent = Array.ConvertAll(Information.Times(covariance, slopes), moved => moved / (error * error));
            step = Math.Min(z * error, 1);
        }
    }

    /// <summary>The target's value at the limit, and whether the profile never got there.</summary>
    public (double Limit, bool Open) Find()
    {
        var (previous, insideRun) = (inside, 0);
        for (var steps = 0; steps < MostSteps; steps++)
        {
            // A long step may have fallen off the hill, so an outside point is tried again from nearer by.
            var retry = outside is not null && insideRun >= 3;
            var goal = retry ? outside!.Position : inside.Position + (direction * step);
            (outside, insideRun) = retry ? (null, 0) : (outside, insideRun);
            var next = ClimbTo(goal);
            var (progress, asked) = (direction * (next.Position - inside.Position), direction * (goal - inside.Position));
            var crossing = Secant(previous, next);
            if (Root(next.Value) > z)
            {
                (outside, insideRun) = (next, 0);
            }
            else if (IsOpen(next, progress, asked) is { } blocked)
            {
                return (path.OpenLimit(progress > 0 ? next : inside, direction, blocked), true);
            }
            else
            {
                Advance(next);
                insideRun++;
            }

            var jumps = outside is not null && direction * (outside.Position - inside.Position) < 1e-7 * Math.Max(Math.Abs(inside.Position - origin), 1e-5);
            if (jumps || Math.Abs(Root(next.Value) - z) < RootTolerance)
            {
                if (HigherHill(jumps ? outside! : next) is not { } higher)
                {
                    return (jumps && !outside!.IsSettled) || RanOut(next) ? (path.OpenLimit(inside, direction, blocked: false), true)
                        : (path.TargetAt(!jumps && Math.Abs(crossing - next.Position) < 0.01 * Math.Abs(next.Position - origin) ? crossing : next.Position), false);
                }

                (inside, next, outside, tangent, step) = (higher, higher, null, new double[tangent.Length], Math.Min(0.5, Math.Abs(higher.Position - origin) / 10));
            }
            else
            {
                step = NextStep(direction * (crossing - inside.Position), progress);
            }

            previous = next;
        }

        return outside is null ? (path.OpenLimit(inside, direction, blocked: false), true) : (path.TargetAt(outside.Position), false);
    }

    private double Root(double value) => Math.Sqrt(2 * Math.Max(0, estimate.Value - value));

    private double Secant(ProfilePoint a, ProfilePoint b) => b.Position + ((z - Root(b.Value)) * (b.Position - a.Position) / (Root(b.Value) - Root(a.Value)));

    private double NextStep(double toCrossing, double lastProgress)
    {
        var room = outside is null ? 2.5 * lastProgress : direction * (outside.Position - inside.Position);
        return toCrossing > 0 && toCrossing < room ? toCrossing : outside is null ? room : room / 2;
    }

    /// <summary>Null while the walk should go on; otherwise whether a wall stopped it, rather than level ground or a spike.</summary>
    private bool? IsOpen(ProfilePoint next, double progress, double asked) =>
        outside is null && !(progress > 0.02 * asked) ? true
        : StaysLevel(next, progress) || !Soundness.Holds(landscape, next.Point) ? false
        : next.Value > estimate.Value + 1e-3 && Spikes.Formed(landscape, next.Point) is not null ? false
        : null;

    /// <summary>A drop that comes only because doubles end, or a climb far out gives up, is no limit.</summary>
    private bool RanOut(ProfilePoint crossing) => landscape.Space.IsAtWall(crossing.Point) || (!crossing.IsSettled && landscape.Remoteness(crossing.Point) > 2 * WellPastMiddle);

    private bool StaysLevel(ProfilePoint next, double progress) => progress > LongLevelStep
        && direction * (next.Position - path.Middle(origin)) > WellPastMiddle && Math.Abs(next.Value - inside.Value) < Landscape.Resolution(1e-5, next.Value);

    private void Advance(ProfilePoint next)
    {
        var moved = next.Position - inside.Position;
        if (direction * moved > 0)
        {
            tangent = [.. next.Point.Select((value, i) => (value - inside.Point[i]) / moved)];
            inside = next;
        }
    }

    private ProfilePoint ClimbTo(double goal)
    {
        var distance = goal - inside.Position;
        var reach = Math.Max(Math.Abs(distance), 1e-3 * Math.Abs(inside.Position - origin));
        var predicted = path.Climb([[.. inside.Point.Select((value, i) => value + (distance * tangent[i]))]], goal, reach)[0];
        return predicted.IsSettled ? predicted : path.Climb([inside.Point], goal, reach)[0] is var cautious && cautious.Value > predicted.Value ? cautious : predicted;
    }

    /// <summary>A point at or beyond the crossing that is still inside the interval.</summary>
    private ProfilePoint? HigherHill(ProfilePoint crossing)
    {
        if (rivals() is not { Count: > 0 } starts)
        {
            return null;
        }

        var reach = Math.Abs(crossing.Position - origin) / 5;
        return path.Climb([inside.Point, .. starts], crossing.Position + (direction * reach / 50), reach)
            .Where(point => Root(point.Value) < z - (10 * RootTolerance) && direction * (point.Position - crossing.Position) >= 0)
            .Where(point => Soundness.Holds(landscape, point.Point) && (point.IsSettled ? Spikes.Formed(landscape, point.Point) : Spikes.Forming(landscape, point.Point)) is null)
            .MaxBy(point => point.Value);
    }
}
