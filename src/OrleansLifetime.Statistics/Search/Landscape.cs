using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>One sample's log-likelihood over a parameter space, with the climbs that every stage of a fit uses.</summary>
internal sealed record Landscape(ParameterSpace Space, LikelihoodSurface Surface, CancellationToken Cancellation)
{
    // Loose enough that a climb along a ridge stops while its derivatives are still accurate.
    private const double Tolerance = 1e-7;

    public int Dimension => Space.Dimension;

    public static Landscape Of(ParameterSpace space, LifetimeData data, CancellationToken cancellation) =>
        new(space, new LikelihoodSurface(space.Law, space.Constants, data), cancellation);

    /// <summary>The same likelihood, going on past the parameters that doubles can hold.</summary>
    public Landscape WithoutReach() => this with { Surface = new LikelihoodSurface(Dimension, Space.ConstantsWithoutReach, [.. Surface.Groups]) };

    /// <summary>The smallest difference in log-likelihood that counts, allowing for the rounding of a long sum.</summary>
    public static double Resolution(double wanted, double value) => double.IsFinite(value) ? Math.Max(wanted, 1e-12 * Math.Abs(value)) : wanted;

    public Summit Climb(double[] start, int iterations, double tolerance = Tolerance) => Climb([start], _ => Space.Box, iterations, tolerance)[0];

    public Summit[] Climb(IReadOnlyList<double[]> starts, int iterations) => Climb(starts, _ => Space.Box, iterations);

    public Summit[] Climb(IReadOnlyList<double[]> starts, Func<int, Box> boxOf, int iterations, double tolerance = Tolerance) =>
        Surface.Climb(starts, boxOf, new ClimbLimits(iterations, tolerance), Cancellation);

    /// <summary>How far a point lies from moderate parameters.</summary>
    public double Remoteness(double[] point)
    {
        var furthest = 0.0;
        for (var i = 0; i < point.Length; i++)
        {
            furthest = Math.Max(furthest, Math.Abs(point[i] - Space.Middle[i]));
        }

        return furthest;
    }
}
