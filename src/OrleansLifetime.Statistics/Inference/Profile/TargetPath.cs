using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>The profile of any function of the parameters, by a <see cref="Penalty"/>. Its goal need not be met exactly.</summary>
internal sealed class TargetPath(Landscape landscape, TargetSurface surface) : ProfilePath(landscape)
{
    // k × reach². Where a step lowers the profile by one, it falls short of its goal by a hundredth.
    private const double Stiffness = 100;

    public override double PositionOf(double[] point) => surface.Position(point);

    public override double[] Slopes(double[] point) => surface.Gradient(point);

    protected override ObjectiveFunction ObjectiveOf(Leg leg) => new PointwiseObjective(
        Landscape.Dimension,
        points => [.. Landscape.Objective.Shapes(points, Landscape.Cancellation).Zip(points, (shape, point) => Penalised(shape, point, leg))]);

    protected override ProfilePoint Read(Summit summit) => base.Read(summit with { Value = Landscape.Objective.Value(summit.Point) });

    private LocalShape Penalised(LocalShape likelihood, double[] point, Leg leg)
    {
        double[] jet = [likelihood.Value, .. likelihood.Gradient, .. likelihood.Hessian];
        new Penalty(leg.Position, Stiffness / (leg.Reach * leg.Reach)).Apply(jet, point, surface);
        return new LocalShape(jet[0], jet[1..(1 + point.Length)], jet[(1 + point.Length)..]);
    }
}
