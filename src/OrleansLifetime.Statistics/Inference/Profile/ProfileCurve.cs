using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>How far apart neighbouring points of a profile lie at most: in the root of the deviance, and in position.</summary>
internal readonly record struct Spacing(double Root, double Position)
{
    public double Steps(double inRoot, double inPosition) => Math.Max(Math.Abs(inRoot) / Root, Math.Abs(inPosition) / Position);
}

/// <summary>A target's profile deviance at enough points to draw it: the highest that the walks to its limits passed, and more between.</summary>
internal static class ProfileCurve
{
    private const int MostPieces = 24;

    // A difference in height that a figure does not show.
    private const double Invisible = 0.02;

    // The curve ends a little past the deviance asked for.
    private const double Overshoot = 1.02;

    private static readonly Spacing OfFigures = new(Root: 0.13, Position: 0.25);

    /// <summary>In order of the target's value, up to this deviance; empty where the fit has no profile of the target.</summary>
    public static List<(double Value, double Deviance)> Trace(FitResult fit, Target target, double deviance, CancellationToken cancellation)
    {
        var profile = new LikelihoodProfile(fit, target, cancellation);
        if (profile.WhyNone is not null || profile.IsConstant)
        {
            return [];
        }

        var top = fit.Peaks[0].Value;
        var points = Follow(profile, top, Overshoot * Math.Sqrt(deviance), OfFigures).Points;
        return [.. points.Select(point => (profile.Axis.ValueAt(point.Position), 2 * (top - point.Value))).Order()];
    }

    /// <summary>Both sides, out to where the root of the deviance is <paramref name="root"/>, and points along them.</summary>
    public static (ProfileSide Lower, ProfileSide Upper, ProfilePoint[] Points) Follow(LikelihoodProfile profile, double top, double root, Spacing spacing)
    {
        var (path, lower, upper) = (profile.Path, profile.Trace(-root), profile.Trace(root));
        var branches = lower.Walks.Concat(upper.Walks).Select(walk => Branch(path, walk, top, spacing)).ToList();
        var highest = branches.SelectMany(branch => branch).Where(point => !branches.Exists(branch => PassesAbove(branch, point)));
        ProfilePoint[] points = [.. highest.DistinctBy(point => point.Position).OrderBy(point => point.Position)];
        CarryOverCliffs(path, points, top, spacing);
        Array.Reverse(points);
        CarryOverCliffs(path, points, top, spacing);
        return (lower, upper, points);
    }

    /// <summary>A profile is continuous, so at a cliff a long step has left the highest hill, which goes on further.</summary>
    private static void CarryOverCliffs(ProfilePath path, ProfilePoint[] points, double top, Spacing spacing)
    {
        for (var i = 1; i < points.Length; i++)
        {
            var (above, below) = (points[i - 1], points[i]);
            if (Root(below, top) - Root(above, top) > spacing.Root
                && ProfilePath.Climb([new Leg(path, above.Point, below.Position, Math.Abs(below.Position - above.Position))]) is [var carried]
                && carried.Value > below.Value && IsShown(path, carried))
            {
                points[i] = carried;
            }
        }
    }

    private static double Root(ProfilePoint point, double top) => Math.Sqrt(2 * Math.Abs(top - point.Value));

    private static bool IsShown(ProfilePath path, ProfilePoint point) =>
        point is { IsSettled: true, IsHeldBack: false } && Verdict.IsEstimate(path.Landscape, point.AsSummit());

    /// <summary>One hill's profile, in order of position, without what doubles held back and without a long level tail.</summary>
    private static List<ProfilePoint> Branch(ProfilePath path, ProfileWalk walk, double top, Spacing spacing)
    {
        var passed = walk.Trail.Where(point => IsShown(path, point)).OrderBy(point => walk.Direction * point.Position).ToList();
        var far = path.FarGoal(walk.Trail[0].Position, walk.Direction);
        var tail = passed.FindIndex(point => walk.Direction * (point.Position - far) > 0 && Math.Abs(point.Value - passed[^1].Value) < Invisible);
        passed = [.. passed.Take(tail < 0 ? passed.Count : tail + 1).OrderBy(point => point.Position)];
        var between = passed.Zip(passed.Skip(1)).SelectMany(ends => Between(path, ends.First, ends.Second, top, spacing));
        return [.. passed.Concat(between).OrderBy(point => point.Position)];
    }

    private static bool PassesAbove(List<ProfilePoint> branch, ProfilePoint point) => branch.Zip(branch.Skip(1)).Any(ends =>
        (point.Position - ends.First.Position) / (ends.Second.Position - ends.First.Position) is >= 0 and <= 1 and var share
        && ends.First.Value + (share * (ends.Second.Value - ends.First.Value)) > point.Value + Invisible);

    /// <summary>Each point is climbed from both ends, which may lie on different hills.</summary>
    private static IEnumerable<ProfilePoint> Between(ProfilePath path, ProfilePoint left, ProfilePoint right, double top, Spacing spacing)
    {
        var width = right.Position - left.Position;
        var pieces = (int)Math.Clamp(Math.Ceiling(spacing.Steps(Root(left, top) - Root(right, top), width)), 1, MostPieces);
        var legs =
            from piece in Enumerable.Range(1, pieces - 1)
            from end in (ProfilePoint[])[left, right]
            select new Leg(path, end.Point, left.Position + (width * piece / pieces), width / pieces);
        return ProfilePath.Climb([.. legs]).Chunk(2)
            .Select(pair => pair.Where(point => IsShown(path, point)).MaxBy(point => point.Value))
            .OfType<ProfilePoint>()
            .Where(point => point.Position > left.Position && point.Position < right.Position);
    }
}
