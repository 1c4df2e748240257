namespace OrleansLifetime.Statistics.Inference.Calibrated;

/// <summary>
/// Closes in on where the set ends, between a value that passes and one that fails. All values have the same random numbers, so
/// the excess of the observed root over the threshold's is mostly continuous, and is followed by false position. With discrete
/// data it jumps, and is zero over whole ranges. So a small excess proves nothing: only a narrow bracket ends the search.
/// </summary>
internal sealed class Edge
{
    // At 95% the threshold's root has a Monte Carlo error of 1.9 / √B. An edge is found to this many 1 / √B.
    private const double Closeness = 0.2;

    // What false position has not found in so many steps is a jump, for which halving is the faster way.
    private const int MostInterpolations = 4;

    // No step is shorter than this share of the final width, so that one taken beside the edge lands beyond it.
    private const double LeastStep = 0.95;

    private readonly Candidates candidates;
    private readonly double finalWidth;
    private MonteCarloTest outside;
    private MonteCarloTest? trial;
    private int steps;

    public Edge(Candidates candidates, MonteCarloTest inside, MonteCarloTest outside)
    {
        (this.candidates, Inside, this.outside) = (candidates, inside, outside);

        // Where the profile is level, the first bracket still counts as a whole step.
        var span = Math.Max(SetSearch.Spacing.Root, Math.Abs(Hypothesis.Root(outside.Observed) - Hypothesis.Root(inside.Observed)));
        var tolerance = Closeness / Math.Sqrt(candidates.Wanted.Bootstrap.Outer + 1);
        finalWidth = Width * tolerance / span;
    }

    /// <summary>The test that passed nearest to the edge.</summary>
    public MonteCarloTest Inside { get; private set; }

    /// <summary>Whether the bracket is narrow enough. It stays wide if no regular law has a value that was to be tested.</summary>
    public bool IsFound => Width <= finalWidth;

    /// <summary>The best guess so far.</summary>
    public double Value => candidates.Axis.ValueAt(PositionAt(ShareToCrossing() ?? 0.5));

    /// <summary>Whether the tests beside it had to leave samples out.</summary>
    public bool HasLostSamples => Inside.Lost + outside.Lost > 0;

    /// <summary>A guess at the tests that will follow the one in hand, for a progress bar: each about quarters the bracket.</summary>
    public double LikelyTestsLeft => trial is null ? 0 : Math.Log(Width / finalWidth, 4);

    private double Width => Math.Abs(outside.Hypothesis.Position - Inside.Hypothesis.Position);

    /// <summary>Takes in the last test that it gave, which must be decided, and gives the next. Null once there is none.</summary>
    public MonteCarloTest? Next()
    {
        if (trial is not null)
        {
            (Inside, outside) = trial.Passes ? (trial, outside) : (Inside, trial);
        }

        var position = PositionAt(NextShare());
        var hasRoom = position != Inside.Hypothesis.Position && position != outside.Hypothesis.Position;
        steps++;
        return trial = IsFound || !hasRoom ? null : candidates.At(position, [Inside.Hypothesis.Point, outside.Hypothesis.Point], isWhole: true);
    }

    private static double Excess(MonteCarloTest test, double threshold) => Hypothesis.Root(test.Observed) - Hypothesis.Root(threshold);

    private double PositionAt(double share) => Inside.Hypothesis.Position + (share * (outside.Hypothesis.Position - Inside.Hypothesis.Position));

    private double NextShare()
    {
        var least = Math.Min(LeastStep * finalWidth / Width, 0.5);
        return steps < MostInterpolations && ShareToCrossing() is { } crossing ? Math.Clamp(crossing, least, 1 - least) : 0.5;
    }

    /// <summary>From inside to outside; null where the excesses do not show it. A test that passed early has no threshold of its own.</summary>
    private double? ShareToCrossing()
    {
        var isWhole = Inside.Done == candidates.Wanted.Bootstrap.Outer;
        var threshold = isWhole ? Inside.Threshold : outside.Threshold;
        if (!(threshold > Inside.Observed + MonteCarloTest.Tie))
        {
            return null;
        }

        var (within, beyond) = (Excess(Inside, threshold), Excess(outside, outside.Threshold));
        return within / (within - beyond) is >= 0 and <= 1 and var share ? share : null;
    }
}
