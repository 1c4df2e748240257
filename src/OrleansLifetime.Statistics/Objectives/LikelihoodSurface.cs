using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>One sample's <see cref="Likelihood"/> as an objective. Cheap to build, and thread-safe.</summary>
internal sealed class LikelihoodSurface(int dimension, double[] constants, TermPoints[] groups) : ObjectiveFunction(dimension)
{
    // Units that are neighbours in time differ in their covariates, so a regression's stand-in is only a subsample.
    private const int PointsPerCoordinateOfRegression = 50;

    [ThreadStatic]
    private static SampleLanes? lanes;

    public LikelihoodSurface(SearchLaw law, double[] constants, LifetimeData data)
        : this(law.Coordinates.Count, constants, new SampleTerms(law, data).Groups)
    {
    }

    public double[] Constants => constants;

    public TermPoints[] Groups => groups;

    /// <summary>The terms of the exact failures, if there are any.</summary>
    public TermPoints? Failures => groups is [{ Kind: TermKind.Density } failures, ..] ? failures : null;

    /// <summary>The distinct terms in the sum, which set the cost of an evaluation.</summary>
    public int PointCount { get; } = groups.Sum(group => group.Count);

    public double Units => groups.Where(group => !group.Kind.IsTruncation()).Sum(group => group.Weights.Sum());

    /// <summary>A stand-in with about so many points of each kind; this surface itself, if that would save little.</summary>
    public LikelihoodSurface Condensed(int size)
    {
        size = groups is [{ Covariates.Length: > 0 }, ..] ? Math.Max(size, PointsPerCoordinateOfRegression * Dimension) : size;
        return PointCount > 3 * size ? new(Dimension, constants, Array.ConvertAll(groups, group => group.Condensed(size))) : this;
    }

    public LikelihoodSurface WithWeightsTimes(double factor) =>
        new(Dimension, constants, Array.ConvertAll(groups, group =>
            group.Reweighted(Array.ConvertAll(group.Weights, weight => weight * factor))));

    protected override ILaneValues OnLanes(CancellationToken cancellation) => (lanes ??= new SampleLanes()).Holding(this, cancellation);
}
