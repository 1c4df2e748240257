using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>
/// A replica is a resample of the truth, so all the replicas of a cell can share seeds, and so can their own resamples.
/// Immutable, and a function of the design and the key alone.
/// </summary>
/// <param name="Problem">That of one pilot, whose coordinates all the replicas use.</param>
internal sealed record CellSeeds(RefitSpace Problem, FitOptions Options, Seeding Seeding)
{
    private const int Pilots = 256;

    // So many more samples get a search of their own, to show what hills there are.
    private const int Scouts = 64;

    // Where there is more than one hill, the seeds must find the best on so many further samples. A rule that misses one
    // sample in a hundred passes that test once in thirty times.
    private const int Judges = 512, JudgesPerRound = 64;

    // One slight miss is forgiven, since a sample's own search makes them too. Refits try fewer seeds, and may miss this share.
    private const double SlightMiss = 0.5, ShareOfRefitsMissed = 0.012;

    // A cell's seeds lie further from a resample's maxima than its sample's own would. With this, NHG's refits miss no more often.
    private const double WiderMargin = 2;

    /// <summary>
    /// For any estimator that climbs, and samples that fit into the lanes. Null where seeds cannot be trusted to lead to the
    /// maxima that a sample's own search finds, or where showing that would cost more than they save.
    /// </summary>
    /// <param name="searchesSaved">What the cell costs without seeds, in searches of one sample.</param>
    public static CellSeeds? Survey(
        Model model, FitOptions options, PilotDesign design, long searchesSaved, RandomKey key, CancellationToken cancellation)
    {
        var affordsJudges = searchesSaved >= Judges + Pilots;
        var scouts = new List<FitResult>();
        foreach (var scout in key.With("scouts").Range(0, Scouts))
        {
            scouts.Add(Fitter.Fit(model, design.Plan.Draw(design.Law, scout), options, cancellation));
            var mostAreIrregular = scouts.Count(fit => !fit.IsRegular) > (scouts.Count / 2) + (Scouts / 8);
            if (scouts[^1].FreeParameters == 0 || IsRugged(scouts[^1]) || mostAreIrregular || (!affordsJudges && RivalsOf(scouts[^1]).Any()))
            {
                return null;
            }
        }

        var reference = scouts.First(fit => fit.IsRegular);
        double[] Shared(FitResult fit, Peak peak) => reference.Space.ToPoint(fit.Space.ToParameters(peak.Point));
        (double[], double[])[] rivals = [.. from fit in scouts from rival in RivalsOf(fit) select (Shared(fit, fit.Peaks[0]), Shared(fit, rival))];

        var problem = new RefitProblem(reference);
        var seeding = SampleSearch.Survey(problem, design, rivals, Pilots, fits: long.MaxValue, key, cancellation);
        seeding = seeding with { Margin = WiderMargin * seeding.Margin };
        var nodes = design is { Levels: 1, ResamplesCases: true } && problem.Space.Law.HasTermsOfTimeAlone ? CellNodes.Survey(problem, seeding, key.With("nodes"), cancellation) : null;
        var seeds = new CellSeeds(new RefitSpace(reference), reference.Options, seeding with { Nodes = nodes });
        var fitter = new ReplicaFitter(seeds, design.Plan.Rows);
        if (Misses(fitter, seeds.Seeding.Wary, scouts, cancellation).Any())
        {
            return null;
        }

        var hasOneHill = rivals.Length == 0 && seeding.Seeds.OneOfEachBasin.Length == 1;
        Distribution[] parents = [.. scouts.Where(fit => fit.IsRegular).Select(fit => fit.Distribution)];
        return hasOneHill || (affordsJudges && seeds.SatisfiesJudges(fitter, design, parents, key.With("judges"), cancellation)) ? seeds : null;
    }

    /// <summary>Spikes, edges and far ridges move from one sample to the next.</summary>
    private static bool IsRugged(FitResult fit) => fit.Space.IsRough || (fit.HasEstimate && (fit.IsUnbounded || !(fit.Lead >= Tolerances.ResampleGap)));

    /// <summary>The other maxima that might be the best in another sample.</summary>
    private static IEnumerable<Peak> RivalsOf(FitResult fit) => fit.OtherMaxima.Where(peak => peak.Value > fit.Height - Tolerances.EdgeGap);

    /// <summary>By how much the seeds fall short, on each sample where they do.</summary>
    private static IEnumerable<double> Misses(ReplicaFitter fitter, Itinerary itinerary, IReadOnlyList<FitResult> alone, CancellationToken cancellation) =>
        alone.Zip(fitter.Fit([.. alone.Select(fit => fit.Data)], itinerary, cancellation))
            .Select(pair => pair.First.IsUsable ? pair.First.Height - pair.Second.Height : 0)
            .Where(shortfall => shortfall > Tolerances.Miss);

    /// <summary>Rounds of judges take the design's levels in turn: samples are fitted as replicas are, and resamples as refits are.</summary>
    private bool SatisfiesJudges(ReplicaFitter fitter, PilotDesign design, Distribution[] parents, RandomKey key, CancellationToken cancellation)
    {
        const int Rounds = Judges / JudgesPerRound;
        var refitRounds = Enumerable.Range(0, Rounds).Count(round => design.LevelOf(round) > 0);
        var (ofReplicas, ofRefits) = (new List<double>(), new List<double>());
        FitResult Alone(LifetimeData sample) => Fitter.Fit(Problem.Space.Model, sample, Options, cancellation);
        for (var round = 0; round < Rounds; round++)
        {
            var judges = Array.ConvertAll(design.Draw(round, key.Range(round * JudgesPerRound, JudgesPerRound), parents), Alone);
            var (misses, itinerary) = design.LevelOf(round) == 0 ? (ofReplicas, Seeding.Wary) : (ofRefits, Seeding.Brisk);
            misses.AddRange(Misses(fitter, itinerary, judges, cancellation));
            if (ofReplicas is not ([] or [< SlightMiss]) || ofRefits.Count > ShareOfRefitsMissed * refitRounds * JudgesPerRound)
            {
                return false;
            }
        }

        return true;
    }
}
