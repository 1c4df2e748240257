using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>Where a climb may go: within a box and, if there is a surface, only where that has the penalty's goal.</summary>
internal sealed record Restriction(Box Box, TargetSurface? Surface = null, Penalty Penalty = default);

/// <summary>
/// The positions along which a target is profiled: the search coordinate that alone decides it, or else its unconstrained scale.
/// </summary>
internal sealed class TargetAxis(FitResult fit, Target target)
{
    // k × error² of a first penalty. A climb then strays by about a tenth of a standard error, and its valley is still wide.
    private const double FirstStiffness = 16;
    private const double LargestError = 0.5;

    public Target Target => target;

    public TargetSurface Surface { get; } = new(fit, target);

    /// <summary>The search coordinate that alone decides the target, or −1.</summary>
    public int Coordinate { get; } =
        fit.Space.Coordinates.ToList().FindIndex(each => each.Index == target.ParameterIndex && each.DecidesAlone);

    /// <summary>Whether the target grows with the position.</summary>
    public bool Increases => Coordinate < 0 || fit.Space.Coordinates[Coordinate].Increases;

    public double ValueAt(double position) => Coordinate < 0
        ? Surface.TargetAt(position)
        : fit.Space.ToParameters([.. fit.Point.Select((value, i) => i == Coordinate ? position : value)])[target.ParameterIndex!.Value];

    public double PositionOf(TrueValue truth) => Coordinate < 0
        ? truth.Unconstrained / Surface.Unit
        : fit.Space.Coordinates[Coordinate].Of(truth.Value, [], fit.Space.Scale);

    /// <summary>1 where the target at this point of the search is above its value at the position, and otherwise −1.</summary>
    public int Sign(ReadOnlySpan<double> point, double position) =>
        (Coordinate < 0 ? Surface.Position(point) : point[Coordinate]) > position == Increases ? 1 : -1;

    /// <summary>Keeps the target at one position.</summary>
    public Restriction Holding(double position)
    {
        var box = fit.Space.Box;
        if (Coordinate >= 0)
        {
            return new Restriction(box.Pinning(Coordinate, box.Clamp(Coordinate, position)));
        }

        var error = fit.Peaks[0].Covariance is { } covariance ? Information.StandardError(covariance, Surface.Gradient(fit.Point)) : double.NaN;
        error = error is > 0 and < LargestError ? error : LargestError;
        return new Restriction(box, Surface, new Penalty(position, FirstStiffness / (error * error)));
    }
}
