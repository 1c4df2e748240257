using System.Numerics;
using OrleansLifetime.Numerics.Approximation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>The seeded search of samples with times of their own: a study's replicas, and parametric resamples.</summary>
internal sealed class SampleSearch : SeededSearch
{
    // Knots and bins come from at least one round of pilots, and from no more than have so many rows.
    private const int PooledRows = 8192;

    // From so many rows on, a stand-in has under half of a sample's points, which repays making it.
    private const int FewestRowsToCondense = 128;

    private readonly ParameterSpace space;
    private readonly SampleBatch batch;
    private readonly SampleBatch? standIns;
    private IReadOnlyList<LifetimeData> samples = [];

    public SampleSearch(RefitSpace problem, Seeding seeding, int rows)
        : base(problem)
    {
        (space, batch, Seeding) = (problem.Space, new SampleBatch(problem.Space.Law), seeding);
        standIns = seeding.Bins is null ? null : new SampleBatch(problem.Space.Law);
        var table = seeding.Knots is { } knots ? new Lazy<SeedTable>(() => new SeedTable(problem, knots.Groups, seeding.Seeds, knots)) : null;
        Single = seeding.SinglesServe ? Solver<float>(problem, standIns ?? batch, seeding.Knots, table) : null;
        Approximate = standIns is null ? null : Solver<double>(problem, standIns, seeding.Knots, table);
        Exact = rows <= MostPointsInLanes ? Solver<double>(problem, batch, seeding.Knots, table) : null;
    }

    /// <summary>Finds seeds for samples that arise as the design's pilots do, and the cheapest accurate way to climb from them.</summary>
    /// <param name="fits">How many will be fitted from these seeds.</param>
    /// <param name="rivals">The best maximum and another, of any samples that have been searched alone.</param>
    public static Seeding Survey(
        RefitProblem problem, PilotDesign design, (double[] Best, double[] Other)[] rivals, int pilots, long fits, RandomKey key, CancellationToken cancellation)
    {
        var (survey, rows) = (new PilotSurvey(problem, key, cancellation) { KnownRivals = rivals }, design.Plan.Rows);
        if (rows > MostPointsInLanes)
        {
            return Seeding.Of(problem, Basins.Single(survey.Ridges), survey.Ridges, pilots);
        }

        var (batch, pooled) = (new SampleBatch(problem.Space.Law), new List<LifetimeData>());
        var explored = problem.Space.Law.Covariates.Count > 0 ? batch : new SampleBatch(problem.Space.Law);
        Bins?[]? firstBins = null;
        var isOfTime = problem.Space.Law.HasTermsOfTimeAlone;
        LifetimeData[] Draw(int first, int count) =>
            design.Draw(first / PilotSurvey.PilotsPerRound, key.With("pilots").Range(first, count), survey.LatestLaws);
        void LoadPilots(int first, int count)
        {
            var drawn = Draw(first, count);
            pooled.AddRange(pooled.Count * rows < PooledRows || first == PilotSurvey.PilotsPerRound ? drawn : []);
            batch.Reset(drawn);
            if (explored != batch)
            {
                explored.Condense(batch, firstBins ??= BinsOf(batch, isOfTime ? rows : 0));
            }
        }

        // Each saving is tried on fresh pilots: first a stand-in, then single precision as well.
        Seeding? Seed(bool inSingles)
        {
            pooled.Clear();
            var singles = inSingles ? Solver<float>(problem, explored, null, null) : null;
            var basins = survey.Survey(singles, Solver<double>(problem, explored, null, null), pilots, LoadPilots);
            batch.Reset(pooled);
            var plain = Seeding.Of(problem, basins, survey.Ridges, pilots) with { Knots = basins.Members.Length > 1 && isOfTime ? new Knots(batch) : null };
            plain = isOfTime ? plain : plain with { Unscored = plain.Seeds.OneOfEachBasin[1..] };
            var fresh = new Lazy<LifetimeData[]>(() => [.. Enumerable.Range(0, TrialPilots / PilotSurvey.PilotsPerRound)
                .SelectMany(round => Draw(pilots + (round * PilotSurvey.PilotsPerRound), PilotSurvey.PilotsPerRound))]);

            Seeding? IfItServes(Seeding candidate)
            {
                var trial = new SampleSearch(problem, candidate, rows);
                trial.Reset(fresh.Value);
                return trial.Serves((ILaneSolver?)trial.Single ?? trial.Approximate!, trial.Exact!, candidate.Brisk, cancellation) ? candidate : null;
            }

            var condensed = (rows >= FewestRowsToCondense && isOfTime ? IfItServes(plain with { Bins = BinsOf(batch, rows) }) : null) ?? plain;
            return inSingles ? IfItServes(condensed with { SinglesServe = true }) : condensed;
        }

        return (Seeding.TriesSingles(problem, fits) ? Seed(inSingles: true) : null) ?? Seed(inSingles: false)!;
    }

    /// <summary>Takes the next samples in hand.</summary>
    public void Reset(IReadOnlyList<LifetimeData> next)
    {
        samples = next;
        batch.Reset(Exact is null ? [] : next);
        standIns?.Condense(batch, Seeding.Bins!);
    }

    public override Landscape LandscapeOf(int index, CancellationToken cancellation) => Landscape.Of(space, samples[index], cancellation);

    /// <summary>By kind. The error of a stand-in grows as its rows and falls as the fourth power of its bins.</summary>
    private static Bins?[] BinsOf(SampleBatch pooled, int rows)
    {
        const double BinsForOneRow = 13;
        var bins = new Bins?[TermKernels.Kinds];
        foreach (var group in pooled.Groups.Where(group => rows >= FewestRowsToCondense && !group.Kind.HasTwoTimes()))
        {
            var times = group.AllTimes.ToArray();
            Array.Sort(times);
            bins[(int)group.Kind] = new Bins(times, (int)(BinsForOneRow * Math.Sqrt(Math.Sqrt(rows))));
        }

        return bins;
    }

    private static LaneSolver<T> Solver<T>(RefitSpace problem, SampleBatch batch, Knots? knots, Lazy<SeedTable>? table)
        where T : unmanaged, IFloatingPointIeee754<T> => new(problem, new SimulatedResamples<T>(problem, batch, knots, table));
}
