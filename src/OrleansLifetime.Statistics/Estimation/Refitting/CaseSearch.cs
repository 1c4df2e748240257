using System.Numerics;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>The seeded search of resamples that are counts over one sample's rows.</summary>
internal sealed class CaseSearch : SeededSearch
{
    // Up to so many points, pilots are summed exactly as fast as nodes could be chosen for them.
    private const int MostPointsForExactPilots = 40;

    private readonly RefitProblem problem;
    private readonly CaseDraws draws;
    private readonly ResampledPoints points;
    private readonly int[] counts;

    /// <summary>Surveys pilot resamples for its seeds, which takes milliseconds, unless the options bring a seeding.</summary>
    public CaseSearch(RefitProblem problem, CaseDraws draws, RefitOptions options, RandomKey key, CancellationToken cancellation)
        : base(problem)
    {
        (this.problem, this.draws) = (problem, draws);
        (points, counts) = (new ResampledPoints(problem, draws), new int[problem.Data.Rows.Length]);
        var fitsLanes = problem.Terms.PointCount <= MostPointsInLanes;
        if (options.Seeding is { } shared)
        {
            Seeding = shared;
            TakeWays(draws.DrawsUnits ? shared.Nodes?.For(problem, shared.Seeds, options.PlannedRefits) : null, shared.SinglesServe, triesNodesTwice: false);
            return;
        }

        var (sample, survey) = (problem.Data.Counts(), new PilotSurvey(problem, key, cancellation));
        var pilots = problem.IsReal && fitsLanes ? Seeding.UsualPilots : Seeding.PilotsFor(options.PlannedRefits);
        var rough = problem.Terms.PointCount > MostPointsForExactPilots && problem.Space.Law.HasTermsOfTimeAlone ? Compress([.. survey.Ridges, .. survey.Surroundings()]) : null;

        void LoadPilots(int first, int count)
        {
            draws.Reset(sample, key.With("pilots").Range(first, count), options.Nested);
            Reset(draws);
        }

        void Seed(bool inSingles)
        {
            var basins = rough is null && !fitsLanes
                ? Basins.Single(survey.Ridges)
                : survey.Survey(inSingles ? Solver<float>(rough, null) : null, Solver<double>(rough, null), pilots, LoadPilots);
            Seeding = Seeding.Of(problem, basins, survey.Ridges, pilots);
            var nodes = Compress([.. basins.Members.SelectMany(members => members)]);
            TakeWays(nodes, inSingles && (nodes is not null || fitsLanes), triesNodesTwice: true);
        }

        Seed(Seeding.TriesSingles(problem, options.PlannedRefits));
        LoadPilots(pilots, TrialPilots);
        if (Single is not null && !Serves(Single, Approximate ?? Exact!, Seeding.Brisk, cancellation))
        {
            Seed(inSingles: false);
        }
    }

    protected override bool MayInterpolate => points.Source == draws;

    /// <summary>Takes the next resamples in hand.</summary>
    public void Reset(IRowCounts source) => points.Reset(source);

    public override Landscape LandscapeOf(int index, CancellationToken cancellation)
    {
        points.Source.Fill(index, counts);
        return problem.Landscape(problem.Terms.Resampled(counts), cancellation);
    }

    private Compression? Compress(double[][] trials) => draws.DrawsUnits && problem.Space.Law.HasTermsOfTimeAlone ? Compression.TryCreate(problem, trials) : null;

    /// <summary>A second try on the nodes, in double precision, pays only where exact sums are dear and refits are many.</summary>
    private void TakeWays(Compression? nodes, bool withSingles, bool triesNodesTwice)
    {
        var ofPoints = new Lazy<SeedTable>(() => new SeedTable(problem, problem.Terms.Groups, Seeding.Seeds));
        var ofNodes = nodes is null ? ofPoints : new(() => new SeedTable(problem, Array.ConvertAll(nodes.Sets, set => set.Nodes), Seeding.Seeds));
        points.Remembers = nodes is null;
        Single = withSingles ? Solver<float>(nodes, ofNodes) : null;
        Approximate = nodes is null || (withSingles && !triesNodesTwice) ? null : Solver<double>(nodes, ofNodes);
        Exact = problem.Terms.PointCount <= MostPointsInLanes ? Solver<double>(nodes: null, ofPoints) : null;
    }

    /// <summary>On the nodes, or else on exact sums.</summary>
    private LaneSolver<T> Solver<T>(Compression? nodes, Lazy<SeedTable>? table)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new(problem, nodes is null ? new CountedResamples<T>(problem, points, table) : new CompressedResamples<T>(problem, nodes, draws, table));
}
