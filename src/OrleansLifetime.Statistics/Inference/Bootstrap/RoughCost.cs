using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>One core's seconds for a fit, to within a factor of ten or so: enough to size a first unit of work.</summary>
internal static class RoughCost
{
    public static double OfFit(int freeParameters, int points) => 2e-6 * freeParameters * freeParameters * (50 + Math.Min(points, 100) + (points / 20.0));

    public static double OfRefit(int freeParameters, int points, Estimator estimator, BootstrapOptions options) =>
        estimator != Estimator.Mle ? OfFit(freeParameters, points)
        : options.Refit == RefitMode.Swarm ? 2e-5 * freeParameters * (10 + points)
        : 1e-8 * freeParameters * freeParameters * (20 + (options.Resample == Resampling.Parametric ? 3.0 * points : Math.Min(points, 40) + (points / 20.0)));
}
