using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>One core's seconds for a fit, as measured to within a factor of ten or so: enough to size a first unit of work.</summary>
internal static class RoughCost
{
    public static double OfFit(int free, int points) => 2e-6 * free * free * (50 + Math.Min(points, 100) + (points / 20.0));

    public static double OfRefit(int free, int points, Estimator estimator, BootstrapOptions options) => (estimator, options) switch
    {
        (not Estimator.Mle, _) => OfFit(free, points),
        (_, { Refit: RefitMode.Swarm }) => 2e-5 * free * (10 + points),
        (_, { Resample: Resampling.Parametric }) => 1e-8 * free * free * (20 + (3.0 * points)),
        (_, { Resample: Resampling.Cases }) => 1e-8 * free * free * (20 + Math.Min(points, 40) + (points / 20.0)),
    };
}
