using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>A target's profile deviance at enough points to draw it: the highest that the walks to its limits passed, and more between.</summary>
internal static class ProfileCurve
{
    // Neighbouring points differ by about this in the root of the deviance, and by at most this in position.
    private const double RootStep = 0.13;
    private const double LongestStep = 0.25;
    private const int MostPieces = 24;

    // A difference in height that a figure does not show.
    private const double Invisible = 0.02;

    // The curve ends a little past the deviance asked for.
    private const double Overshoot = 1.02;

    /// <summary>In order of the target's value, up to this deviance; empty where the fit has no profile of the target.</summary>
    public static List<(double Value, double Deviance)> Trace(FitResult fit, Target target, double deviance, CancellationToken cancellation)
    {
        var profile = new LikelihoodProfile(fit, target, cancellation);
        if (profile.WhyNone is not null || profile.IsConstant)
        {
            return [];
        }

        var (path, top, walks) = (profile.Path, fit.Peaks[0].Value, new List<ProfileWalk>());
        profile.LimitAt(-Overshoot * Math.Sqrt(deviance), walks);
        profile.LimitAt(Overshoot * Math.Sqrt(deviance), walks);
        var branches = walks.ConvertAll(walk => Branch(path, walk, top));
        var highest = branches.SelectMany(branch => branch).Where(point => !branches.Exists(branch => PassesAbove(branch, point)));
        ProfilePoint[] points = [.. highest.DistinctBy(point => point.Position).OrderBy(point => point.Position)];
        CarryOverCliffs(path, points, top);
        Array.Reverse(points);
        CarryOverCliffs(path, points, top);
        return [.. points.Select(point => (profile.ValueAt(point.Position), 2 * (top - point.Value))).Order()];
    }

    /// <summary>A profile is continuous, so at a cliff a long step has left the highest hill, which goes on further.</summary>
    private static void CarryOverCliffs(ProfilePath path, ProfilePoint[] points, double top)
    {
        for (var i = 1; i < points.Length; i++)
        {
            var (above, below) = (points[i - 1], points[i]);
            if (Root(below, top) - Root(above, top) > 2 * RootStep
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
    private static List<ProfilePoint> Branch(ProfilePath path, ProfileWalk walk, double top)
    {
        var passed = walk.Trail.Where(point => IsShown(path, point)).OrderBy(point => walk.Direction * point.Position).ToList();
        var far = path.FarGoal(walk.Trail[0].Position, walk.Direction);
        var tail = passed.FindIndex(point => walk.Direction * (point.Position - far) > 0 && Math.Abs(point.Value - passed[^1].Value) < Invisible);
        passed = [.. passed.Take(tail < 0 ? passed.Count : tail + 1).OrderBy(point => point.Position)];
        var between = passed.Zip(passed.Skip(1)).SelectMany(ends => Between(path, ends.First, ends.Second, top));
        return [.. passed.Concat(between).OrderBy(point => point.Position)];
    }

    private static bool PassesAbove(List<ProfilePoint> branch, ProfilePoint point) => branch.Zip(branch.Skip(1)).Any(ends =>
        (point.Position - ends.First.Position) / (ends.Second.Position - ends.First.Position) is >= 0 and <= 1 and var share
        && ends.First.Value + (share * (ends.Second.Value - ends.First.Value)) > point.Value + Invisible);

    /// <summary>Each point is climbed from both ends, which may lie on different hills.</summary>
    private static IEnumerable<ProfilePoint> Between(ProfilePath path, ProfilePoint left, ProfilePoint right, double top)
    {
        var width = right.Position - left.Position;
        var pieces = (int)Math.Clamp(Math.Ceiling(Math.Max(Math.Abs(Root(left, top) - Root(right, top)) / RootStep, width / LongestStep)), 1, MostPieces);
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
