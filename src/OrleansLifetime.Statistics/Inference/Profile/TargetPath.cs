using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>
/// The profile of any function of the parameters. A spring pulls the target towards its goal, and the likelihood less the
/// spring's energy is maximised. Wherever that ends is an exact point of the profile, so the goal need not be met exactly.
/// </summary>
internal sealed class TargetPath(Landscape landscape, Target target) : IProfilePath
{
    private const double FirstStiffness = 100;
    private const int MostStiffenings = 3;

    private readonly TargetSurface surface = new(landscape.Space, target);
    private readonly LaneNewton newton = new(landscape.Dimension);

    public bool Increases => true;

    public int ExtraStarts => 3;

    public double PositionOf(double[] point) => surface.Position(point);

    public double[] Slopes(double[] point) => surface.Shape(point).Gradient;

    public double Middle(double estimate) => estimate;

    public double TargetAt(double position) => surface.TargetAt(position);

    public double OpenLimit(ProfilePoint last, int direction, bool blocked)
    {
        var space = landscape.Space;
        var onBound = last.Point.Where((value, i) => (space.IsBound(i, -1) && value == space.End(i, -1)) || (space.IsBound(i, 1) && value == space.End(i, 1))).Any();
        return blocked && onBound ? TargetAt(last.Position) : direction < 0 ? target.Lower : target.Upper;
    }

    public ProfilePoint[] Climb(IReadOnlyList<double[]> starts, double goal, double reach)
    {
        var stiffness = FirstStiffness / (reach * reach);
        for (var stiffenings = 0; ; stiffenings++, stiffness *= 50)
        {
            var objective = new ShapeObjective(landscape.Dimension, at => Sprung(at, goal, stiffness));
            var summits = newton.Climb(objective, starts, _ => landscape.Space.Box, new ClimbLimits(60, 1e-8), landscape.Cancellation);
            var points = Array.ConvertAll(summits, summit =>
            {
                var position = double.IsFinite(summit.Value) ? PositionOf(summit.Point) : goal;
                return new ProfilePoint(summit.Point, position, summit.Value + (stiffness * (position - goal) * (position - goal) / 2), summit.End);
            });
            if (stiffenings == MostStiffenings || Array.Exists(points, point => Math.Abs(point.Position - goal) < reach / 5))
            {
                return points;
            }

            starts = Array.ConvertAll(points, point => point.Point);
        }
    }

    private LocalShape[] Sprung(double[][] points, double goal, double stiffness) =>
        [.. landscape.Surface.Shapes(points, landscape.Cancellation).Zip(points.Select(surface.Shape), (likelihood, position) =>
        {
            var (stretch, slopes) = (position.Value - goal, position.Gradient);
            return new LocalShape(
                likelihood.Value - (stiffness * stretch * stretch / 2),
                [.. slopes.Select((slope, i) => likelihood.Gradient[i] - (stiffness * stretch * slope))],
                Triangle.Build(slopes.Length, (i, j) =>
                    likelihood.Hessian[Triangle.Index(i, j)] - (stiffness * ((slopes[i] * slopes[j]) + (stretch * position.Hessian[Triangle.Index(i, j)])))));
        })];
}
