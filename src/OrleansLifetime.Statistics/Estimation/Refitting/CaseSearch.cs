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
        var table = new Lazy<SeedTable>(() => new SeedTable(problem, problem.Terms.Groups, Seeding.Seeds));
        Exact = fitsLanes ? Counted<double>(table) : null;
        if (options.Seeding is { } shared)
        {
            (Seeding, Single) = (shared, shared.SinglesServe ? Counted<float>(table) : null);
            return;
        }

        var sample = problem.Data.Counts();
        void LoadPilots(int first, int count)
        {
            draws.Reset(sample, key.With("pilots").Range(first, count), options.Nested);
            Reset(draws);
        }

        var pilots = problem.IsReal && fitsLanes ? Seeding.UsualPilots : Seeding.PilotsFor(options.PlannedRefits);
        var survey = new PilotSurvey(problem, key, cancellation);
        var explorer = (problem.Terms.PointCount > MostPointsForExactPilots ? Explorer(survey, table) : null) ?? Exact;
        var basins = explorer is null ? Basins.Single(survey.Ridges) : survey.Survey(explorer, pilots, LoadPilots);
        Seeding = Seeding.Of(problem, basins, survey.Ridges, pilots);

        var compression = draws.DrawsUnits ? Compression.TryCreate(problem, [.. basins.Members.SelectMany(members => members)]) : null;
        var nodeTable = new Lazy<SeedTable>(() => new SeedTable(problem, Array.ConvertAll(compression!.Sets, set => set.Nodes), Seeding.Seeds));
        Approximate = compression is null ? null : Compressed<double>(compression, nodeTable);
        if (Seeding.TriesSingles(problem, options.PlannedRefits) && (Approximate ?? Exact) is { } doubles)
        {
            var singles = compression is null ? Counted<float>(table) : Compressed<float>(compression, nodeTable);
            LoadPilots(pilots, TrialPilots);
            Single = Serves(singles, doubles, Seeding.Brisk, cancellation) ? singles : null;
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

    /// <summary>Nodes that serve wherever pilots are likely to go. Exploring scores no seed, so the table is never made.</summary>
    private LaneSolver<double>? Explorer(PilotSurvey survey, Lazy<SeedTable> unused) =>
        draws.DrawsUnits && Compression.TryCreate(problem, [.. survey.Ridges, .. survey.Surroundings()]) is { } rough
            ? Compressed<double>(rough, unused)
            : null;

    private LaneSolver<T> Counted<T>(Lazy<SeedTable> table)
        where T : unmanaged, IFloatingPointIeee754<T> => new(problem, new CountedResamples<T>(problem, points, table));

    private LaneSolver<T> Compressed<T>(Compression compression, Lazy<SeedTable> table)
        where T : unmanaged, IFloatingPointIeee754<T> => new(problem, new CompressedResamples<T>(problem, compression, draws, table));
}
