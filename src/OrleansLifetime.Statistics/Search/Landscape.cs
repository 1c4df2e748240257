using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>An objective over a parameter space, for one sample.</summary>
/// <param name="Sample">The sample's likelihood or the estimator's own sum, whose points are where spikes and lost precision are looked for.</param>
internal sealed record Landscape(ParameterSpace Space, LikelihoodSurface Sample, CancellationToken Cancellation)
{
    /// <summary>What is maximised: the sample's likelihood, unless another is given.</summary>
    public ObjectiveFunction Objective { get => field ?? Sample; init; }

    /// <summary>Where a climb may go: the whole space, unless a part is given.</summary>
    public Box Box { get => field ?? Space.Box; init; }

    public int Dimension => Space.Dimension;

    public static Landscape Of(ParameterSpace space, LifetimeData data, CancellationToken cancellation) =>
        new(space, new LikelihoodSurface(space.Law, space.Constants, data), cancellation);

    /// <summary>The same landscape, going on past the parameters that doubles can hold.</summary>
    public Landscape WithoutReach() => this with { Sample = new(Dimension, Space.ConstantsWithoutReach, Sample.Groups) };

    /// <inheritdoc cref="LikelihoodSurface.Condensed"/>
    public Landscape Condensed(int size) => this with { Sample = Sample.Condensed(size) };

    /// <summary>The same summit with its like parts in order. The exchange rounds the point, which may slip off a spike.</summary>
    public Summit InOrder(Summit summit) => Space.InOrder(summit.Point) is var ordered && ordered != summit.Point
        ? summit with { Point = ordered, Value = Objective.Value(ordered) }
        : summit;

    public Summit Climb(double[] start, int iterations, double tolerance = Tolerances.ClimbGain) =>
        Climb([start], iterations, tolerance)[0];

    public Summit[] Climb(
        IReadOnlyList<double[]> starts, int iterations, double tolerance = Tolerances.ClimbGain, Func<int, Box>? boxOf = null) =>
        Objective.Climb(starts, boxOf ?? (_ => Box), new ClimbLimits(iterations, tolerance), Cancellation);
}
