using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>
/// The profile of any function g of the parameters, by a quadratic penalty (Nocedal and Wright 2006, section 17.1):
/// ln L − k (g − goal)² / 2 is maximised. Wherever that ends is an exact point of the profile, so the goal need not be met.
/// </summary>
internal sealed class TargetPath(Landscape landscape, TargetSurface surface) : ProfilePath(landscape)
{
    // k × reach². Where a step lowers the profile by one, it falls short of its goal by a hundredth.
    private const double Stiffness = 100;

    public override double PositionOf(double[] point) => surface.Position(point);

    public override double[] Slopes(double[] point) => surface.Shape(point).Gradient;

    protected override ObjectiveFunction ObjectiveOf(Leg leg) => new PointwiseObjective(
        Landscape.Dimension,
        points => [.. Landscape.Objective.Shapes(points, Landscape.Cancellation).Zip(points, (shape, point) => Penalised(shape, point, leg))]);

    protected override ProfilePoint Read(Summit summit) => base.Read(summit with { Value = Landscape.Objective.Value(summit.Point) });

    private LocalShape Penalised(LocalShape likelihood, double[] point, Leg leg)
    {
        if (!double.IsFinite(likelihood.Value))
        {
            return likelihood;
        }

        var (position, slopes, curvatures) = surface.Shape(point);
        var (stiffness, stretch) = (Stiffness / (leg.Reach * leg.Reach), position - leg.Position);
        double Curvature(int i, int j) => (slopes[i] * slopes[j]) + (stretch * curvatures[Triangle.Index(i, j)]);
        return new LocalShape(
            likelihood.Value - (stiffness * stretch * stretch / 2),
            [.. slopes.Select((slope, i) => likelihood.Gradient[i] - (stiffness * stretch * slope))],
            Triangle.Build(slopes.Length, (i, j) => likelihood.Hessian[Triangle.Index(i, j)] - (stiffness * Curvature(i, j))));
    }
}
