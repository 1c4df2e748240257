namespace OrleansLifetime.Statistics.Inference.Calibrated;

/// <summary>
/// Closes in on where the set ends, between a value that passes and one that fails. All values have the same random numbers,
/// so the excess of the observed root over the threshold's is continuous, and is followed by false position.
/// </summary>
internal sealed class Edge(Candidates candidates, MonteCarloTest inside, MonteCarloTest outside)
{
    private const int MostSteps = 10;

    // At 95% the threshold's root has a Monte Carlo error of 1.9 / √B. An edge is found to this many 1 / √B.
    private const double Closeness = 0.2;

    // No step lands nearer to an end than this share of the bracket.
    private const double LeastShare = 0.02;

    private MonteCarloTest? trial;
    private int steps;
    private int passesInARow;

    /// <summary>The best guess so far.</summary>
    public double Value => candidates.Axis.ValueAt(PositionAt(ShareToCrossing() ?? 0));

    /// <summary>The test that passed nearest to the edge.</summary>
    public MonteCarloTest Inside => inside;

    /// <summary>Whether the tests beside it had to leave samples out.</summary>
    public bool HasLostSamples => inside.Lost + outside.Lost > 0;

    private double Tolerance => Closeness / Math.Sqrt(candidates.Wanted.Bootstrap.Outer + 1);

    /// <summary>Takes in the last test that it gave, which must be decided, and gives the next. Null once the edge is found.</summary>
    public MonteCarloTest? Next()
    {
        if (trial is not null)
        {
            (inside, outside) = trial.Passes ? (trial, outside) : (inside, trial);
            passesInARow = trial.Passes ? Math.Max(passesInARow, 0) + 1 : Math.Min(passesInARow, 0) - 1;
        }

        var isFound = trial is not null && Math.Abs(Excess(trial, trial.Threshold)) < Tolerance;
        if (isFound || steps++ == MostSteps)
        {
            steps = MostSteps;
            return trial = null;
        }

        // Where one end keeps moving, as at a jump, halving is the faster way.
        var share = Math.Abs(passesInARow) < 3 && ShareToCrossing() is { } crossing ? Math.Clamp(crossing, LeastShare, 1 - LeastShare) : 0.5;
        return trial = candidates.At(PositionAt(share), [inside.Hypothesis.Point, outside.Hypothesis.Point], isWhole: true);
    }

    private static double Excess(MonteCarloTest test, double threshold) => Hypothesis.Root(test.Observed) - Hypothesis.Root(threshold);

    private double PositionAt(double share) => inside.Hypothesis.Position + (share * (outside.Hypothesis.Position - inside.Hypothesis.Position));

    /// <summary>From inside to outside; null where the excesses do not show it. A test that passed early has no threshold of its own.</summary>
    private double? ShareToCrossing()
    {
        var isWhole = inside.Done == candidates.Wanted.Bootstrap.Outer;
        var (within, beyond) = (Excess(inside, isWhole ? inside.Threshold : outside.Threshold), Excess(outside, outside.Threshold));
        return within / (within - beyond) is >= 0 and <= 1 and var share && within <= 0 ? share : null;
    }
}
