using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Inference.Profile;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Calibrated;

/// <summary>Makes the tests of one target's values, from their constrained maxima in the data.</summary>
/// <param name="climber">Holds the data as its only sample.</param>
internal sealed class Candidates(DevianceSource source, int target, IntervalOptions wanted, RestrictedClimber climber, CancellationToken cancellation)
{
    public LikelihoodProfile Profile { get; } = new(source.Fit, source.Axes[target].Target, cancellation);

    public TargetAxis Axis => source.Axes[target];

    public double Top => source.Fit.Peaks[0].Value;

    public double Estimate => Axis.Target.Value(source.Fit.Parameters);

    public IntervalOptions Wanted => wanted;

    public double ValueOf(MonteCarloTest test) => Axis.ValueAt(test.Hypothesis.Position);

    /// <summary>Whether the estimate is this very end of the range, as an infinite mean or a survival of 0 is. It then has no position.</summary>
    public bool IsEstimateAtEnd(bool isUpper) =>
        Profile.Path.PositionOf(source.Fit.Point) == (isUpper ? double.PositiveInfinity : double.NegativeInfinity);

    /// <summary>Whether this law differs by next to nothing from one whose target is at that end of the range.</summary>
    public bool BordersEnd(double[] point, bool isUpper) => Axis.Coordinate < 0 && Axis.Surface.Borders(point, isUpper ? 1 : -1);

    /// <summary>Null where no regular law has the target at this position: a spike is in no interval.</summary>
    /// <param name="near">Points from which the constrained maximum is likely to be reached.</param>
    public MonteCarloTest? At(double position, IReadOnlyList<double[]> near, bool isWhole)
    {
        var best = Maximise([(position, near)])[0];
        return best is null ? null : TestOf(position, best, isWhole);
    }

    /// <summary>A walk follows one hill, so each of its points is searched again from others.</summary>
    public IEnumerable<MonteCarloTest> At(IReadOnlyList<ProfilePoint> points) =>
        points.Zip(Maximise([.. points.Select(point => (point.Position, (IReadOnlyList<double[]>)[point.Point]))]), (point, best) =>
            TestOf(point.Position, best?.Value > point.Value - Tolerances.Level ? best : point.AsSummit(), isWhole: false));

    /// <summary>The same hypothesis with all its samples, and exact statistics from half the χ² cut-off's root upwards.</summary>
    public MonteCarloTest ForThreshold(MonteCarloTest test)
    {
        var floor = Math.Min(test.Observed, Math.Pow(new End(IsUpper: true, wanted.Tail).Z / 2, 2));
        return new MonteCarloTest(test.Hypothesis with { Floor = floor }, test.Observed, wanted.Bootstrap.Outer, 1 - wanted.Level, isWhole: true);
    }

    private MonteCarloTest TestOf(double position, Summit held, bool isWhole)
    {
        var observed = Hypothesis.Statistic(wanted.Side, Top, held.Value, Axis.Sign(source.Fit.Point, position));
        var hypothesis = new Hypothesis(target, position, held.Point, wanted.Side, Floor: observed);
        return new MonteCarloTest(hypothesis, observed, wanted.Bootstrap.Outer, 1 - wanted.Level, isWhole);
    }

    private Summit?[] Maximise(IReadOnlyList<(double Position, IReadOnlyList<double[]> Near)> places)
    {
        var ascents = new List<Ascent>();
        foreach (var (place, (position, near)) in places.Index())
        {
            // Without a box, the best law at a position may be one of the model's limits, far from all the ridges.
            var far = source.Fit.Space.IsBoxed ? [] : Profile.RivalStarts(new ProfilePoint(near[0], position, Top), position);
            double[][] starts = [.. near, .. source.Problem.Maxima, .. source.Ridges(cancellation), .. far];
            var restriction = Axis.Holding(position);
            ascents.AddRange(starts.Distinct().Select(start => new Ascent(place, Sample: 0, restriction, start)));
        }

        return climber.Maximise(ascents, places.Count, RestrictedClimber.Fine, cancellation);
    }
}
