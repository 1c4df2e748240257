using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Special;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.Profile;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>Likelihood-ratio intervals: the outermost values of a target whose profile deviance is within χ²₁.</summary>
internal sealed class ProfileIntervals
{
    // With more terms than this, hills far enough apart to be missed also differ too much in height to matter.
    private const int MostPointsForRivals = 2000;

    private readonly FitResult fit;
    private readonly Landscape landscape;
    private List<double[]>? scattered;

    private ProfileIntervals(FitResult fit, Landscape landscape) => (this.fit, this.landscape) = (fit, landscape);

    /// <summary>One interval for each target, in order. The fit must have an estimate.</summary>
    public static Interval[] Compute(FitResult fit, IReadOnlyList<Target> targets, double level, Side side, CancellationToken cancellation = default)
    {
        var profiles = fit is { Surface: { } surface, Peaks: [{ SpikeTime: null }, ..] } ? new ProfileIntervals(fit, new Landscape(fit.Space, surface, cancellation)) : null;
        return [.. targets.Select(target =>
        {
            var none = new Interval(target.Name, IntervalMethod.Profile, level, target.Value(fit.Parameters), double.NaN, double.NaN) { Side = side };
            return profiles?.For(target, none) ?? none with { Note = "A profile interval needs a maximum of the likelihood." };
        })];
    }

    public static IProfilePath PathOf(FitResult fit, Landscape landscape, Target target) =>
        fit.Space.Coordinates.ToList().FindIndex(each => each.Index == target.ParameterIndex && each.Kind != CoordinateKind.Coupled) is >= 0 and var coordinate
            ? new CoordinatePath(landscape, coordinate, fit.Point)
            : new TargetPath(landscape, target);

    private Interval For(Target target, Interval interval)
    {
        var coordinate = fit.Space.Coordinates.ToList().FindIndex(each => each.Index == target.ParameterIndex);
        if (fit.FreeParameters == 0 || (coordinate < 0 && target.ParameterIndex is not null))
        {
            return interval with { Lower = interval.Estimate, Upper = interval.Estimate };
        }

        var path = PathOf(fit, landscape, target);
        if (!double.IsFinite(path.PositionOf(fit.Point)))
        {
            return interval with { Note = "The target is at an end of its range at this fit." };
        }

        var z = -StandardNormal.Quantile(interval.Side.Tail(interval.Level));
        (double Limit, bool Open) Find(int sign)
        {
            var direction = (path.Increases == z > 0) ? sign : -sign;
            var course = path is CoordinatePath ? fit.Peaks[0].Courses[coordinate] : default;
            return z == 0 ? (interval.Estimate, false)
                : course.Kind is CourseKind.RunsOff or CourseKind.OnBound && course.Direction == direction ? (fit.Space.Limit(coordinate, direction), true)
                : new ProfileLimit(landscape, path, fit.Peaks, Math.Abs(z), direction, () => Rivals(path.ExtraStarts)).Find();
        }

        var (lower, lowerOpen) = interval.Side == Side.Upper ? (target.Lower, false) : Find(-1);
        var (upper, upperOpen) = interval.Side == Side.Lower ? (target.Upper, false) : Find(1);
        return interval with { Lower = lower, Upper = upper, LowerOpen = lowerOpen, UpperOpen = upperOpen };
    }

    private List<double[]> Rivals(int extra)
    {
        List<double[]> starts = [.. fit.OtherMaxima.Take(3).Select(peak => peak.Point)];
        if (fit.FreeParameters > (fit.Status == FitStatus.Converged ? 2 : 1) && landscape.Surface.PointCount <= MostPointsForRivals)
        {
            var random = RandomKey.FromSeed(0).With("profile").Open();
            starts.AddRange((scattered ??= Starts.Scattered(landscape, 12, ref random)).Take(extra));
        }

        return starts;
    }
}
