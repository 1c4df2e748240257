using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>A target's profile deviance at enough points to draw it: those that the walks to its limits passed, and more between.</summary>
internal static class ProfileCurve
{
    // Neighbouring points differ by about this in the root of the deviance, and by at most this in position.
    private const double RootStep = 0.13;
    private const double LongestStep = 0.25;
    private const int MostPieces = 24;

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

        var (path, top) = (profile.Path, fit.Peaks[0].Value);
        List<ProfilePoint> passed = [path.At(fit.Point, top)];
        profile.LimitAt(-Overshoot * Math.Sqrt(deviance), passed);
        profile.LimitAt(Overshoot * Math.Sqrt(deviance), passed);
        passed = [.. passed.Where(point => double.IsFinite(point.Position)).OrderByDescending(point => point.Value).DistinctBy(point => point.Position)];
        passed.Sort((a, b) => a.Position.CompareTo(b.Position));

        var between = passed.Zip(passed.Skip(1)).SelectMany(ends => Between(path, ends.First, ends.Second, top));
        return [.. passed.Concat(between).Select(point => (profile.ValueAt(point.Position), 2 * (top - point.Value))).Order()];
    }

    /// <summary>Each point is climbed from both ends, which may lie on different hills.</summary>
    private static IEnumerable<ProfilePoint> Between(ProfilePath path, ProfilePoint left, ProfilePoint right, double top)
    {
        double Root(ProfilePoint point) => Math.Sqrt(2 * Math.Abs(top - point.Value));
        var width = right.Position - left.Position;
        var pieces = (int)Math.Clamp(Math.Ceiling(Math.Max(Math.Abs(Root(left) - Root(right)) / RootStep, width / LongestStep)), 1, MostPieces);
        var legs =
            from piece in Enumerable.Range(1, pieces - 1)
            from end in (ProfilePoint[])[left, right]
            select new Leg(path, end.Point, left.Position + (width * piece / pieces), width / pieces);
        return ProfilePath.Climb([.. legs]).Chunk(2)
            .Select(pair => pair.Where(point => point.IsSettled && Verdict.IsEstimate(path.Landscape, point.AsSummit())).MaxBy(point => point.Value))
            .OfType<ProfilePoint>()
            .Where(point => point.Position > left.Position && point.Position < right.Position);
    }
}
