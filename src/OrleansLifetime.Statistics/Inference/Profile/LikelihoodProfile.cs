using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>The profile likelihood of one target.</summary>
internal sealed class LikelihoodProfile(FitResult fit, Target target, CancellationToken cancellation)
{
    private const int MostPointsForRivals = 2000;

    /// <summary>Why there is no profile, or null if there is one.</summary>
    public string? WhyNone => fit is { Surface: not null, Peaks: [{ SpikeTime: null }, ..] } ? null : "A profile interval needs a maximum of the likelihood.";

    public static IProfilePath PathOf(FitResult fit, Landscape landscape, Target target) =>
        fit.Space.Coordinates.ToList().FindIndex(each => each.Index == target.ParameterIndex && each.Kind != CoordinateKind.Coupled) is >= 0 and var coordinate
            ? new CoordinatePath(landscape, coordinate, fit.Point)
            : new TargetPath(landscape, target);

    /// <summary>The outermost value at which the signed root of the deviance is <paramref name="root"/>: negative below the estimate.</summary>
    public Limit LimitAt(double root)
    {
        var landscape = new Landscape(fit.Space, fit.Surface!, cancellation);
        var coordinate = fit.Space.Coordinates.ToList().FindIndex(each => each.Index == target.ParameterIndex);
        if (root == 0 || fit.FreeParameters == 0 || (coordinate < 0 && target.ParameterIndex is not null))
        {
            return new Limit(target.Value(fit.Parameters));
        }

        var path = PathOf(fit, landscape, target);
        if (!double.IsFinite(path.PositionOf(fit.Point)))
        {
            return new Limit(double.NaN);
        }

        var direction = path.Increases == root > 0 ? 1 : -1;
        var course = path is CoordinatePath ? fit.Peaks[0].Courses[coordinate] : default;
        var (value, open) = course.Kind is CourseKind.RunsOff or CourseKind.OnBound && course.Direction == direction
            ? (fit.Space.Limit(coordinate, direction), true)
            : new ProfileLimit(landscape, path, fit.Peaks, Math.Abs(root), direction, () => Rivals(landscape, path.ExtraStarts)).Find();
        return new Limit(value, open ? LimitKind.Open : LimitKind.Number);
    }

    private List<double[]> Rivals(Landscape landscape, int extra)
    {
        List<double[]> starts = [.. fit.OtherMaxima.Take(3).Select(peak => peak.Point)];
        if (fit.FreeParameters > (fit.Status == FitStatus.Converged ? 2 : 1) && landscape.Surface.PointCount <= MostPointsForRivals)
        {
            var random = RandomKey.FromSeed(0).With("profile").Open();
            starts.AddRange(Starts.Scattered(landscape, 12, ref random).Take(extra));
        }

        return starts;
    }
}
