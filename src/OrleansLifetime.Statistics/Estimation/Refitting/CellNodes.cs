using OrleansLifetime.Numerics.Approximation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>
/// Chooses a replica's nodes in microseconds: on the time scales that suited its cell, and at a few of the cell's seeds.
/// So few trials serve only a single bootstrap, whose every refit is then checked on exact sums.
/// </summary>
/// <param name="Axes">By kind of term; null where the scale is still to be found.</param>
internal sealed record CellNodes(TimeAxis?[] Axes)
{
    // Two from each column, and so from every basin.
    private const int SeedsTried = 2 * Seeds.Columns;

    // Fewer refits times points than these do not repay the choice.
    private const int FewestTerms = 25_000;

    // On so many resamples of the cell's reference sample, nodes must lose no maximum and leave at most this share of the work.
    private const int TrialResamples = 128;
    private const double LargestShareOfWork = 0.5;

    // Newton's algebra costs about as much as so many terms.
    private const int TermsPerStep = 4;

    /// <summary>Null where no nodes serve the cell's reference sample.</summary>
    public static CellNodes? Survey(RefitProblem reference, Seeding seeding, RandomKey key, CancellationToken cancellation)
    {
        if (Compression.TryCreate(reference, Trials(reference, seeding.Seeds)) is not { } compression)
        {
            return null;
        }

        var nodes = new CellNodes(new TimeAxis?[TermKernels.Kinds]);
        foreach (var set in compression.Sets)
        {
            nodes.Axes[(int)set.Nodes.Kind] = set.Axis;
        }

        var exact = Try(reference, seeding, key, cancellation);
        var interpolated = Try(reference, seeding with { Nodes = nodes }, key, cancellation);
        var losesNone = exact.Heights.Zip(interpolated.Heights).All(pair => pair.Second >= pair.First - Tolerances.Miss);
        return losesNone && interpolated.Work <= LargestShareOfWork * exact.Work ? nodes : null;
    }

    /// <summary>Null where exact sums are the better way.</summary>
    public Compression? For(RefitProblem replica, Seeds seeds, long refits) =>
        refits * replica.Terms.PointCount >= FewestTerms ? Compression.TryCreate(replica, Trials(replica, seeds), Axes) : null;

    /// <summary>The maxima of some resamples, and the terms evaluated on the way, of which two in single precision count as one.</summary>
    private static (double[] Heights, double Work) Try(RefitProblem reference, Seeding seeding, RandomKey key, CancellationToken cancellation)
    {
        var draws = reference.Data.CaseDraws();
        var search = new CaseSearch(reference, draws, new RefitOptions(RefitMode.Seeded, FewestTerms, Nested: false) { Seeding = seeding }, key, cancellation);
        var solutions = new Solutions(reference.Dimension);
        solutions.Reserve(TrialResamples);
        draws.Reset(reference.Data.Counts(), key.Range(0, TrialResamples));
        search.Solve([.. Enumerable.Range(0, TrialResamples)], seeding.Brisk, Finish.Rough, solutions, cancellation);
        static double Terms(LaneWork work) => work.Points + (TermsPerStep * work.Evaluations);
        return (solutions.Values, (Terms(search.Work.Single) / 2) + Terms(search.Work.Double));
    }

    /// <summary>The estimate, and the first seeds that suit the sample well enough to suit one of its resamples.</summary>
    private static double[][] Trials(RefitProblem sample, Seeds seeds)
    {
        double[][] points = [sample.Estimate, .. Enumerable.Range(0, Math.Min(SeedsTried, seeds.Count)).Select(seed => seeds[seed].ToArray())];
        var heights = sample.Landscape(sample.Terms.Groups, CancellationToken.None).Objective.Values(points);
        return [.. points.Where((_, i) => i == 0 || heights[i] > heights[0] - Tolerances.ResampleGap)];
    }
}
