using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Sampling;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>
/// Fits the resamples of one fitted sample: from shared seeds where the summit is plain, and otherwise each by a search of its own.
/// A refit depends on the fit, the options and the keys alone, never on which others share its call. For one thread.
/// </summary>
internal sealed class Refitter
{
    // An audit is a full search. It costs about so many seeded refits for each point of the sample, or so many lone ones.
    private const double AuditCostPerPoint = 100;
    private const double AuditCostOfLoneRefit = 5;
    private const double AuditShareOfTime = 0.01;

    private const double NegligibleChance = 1e-11;

    // One data set of up to so many points can afford climbs from the outposts for the refits that become its limits.
    private const int MostPointsForOutposts = 256;

    // The fit with weights that average one. Resamples vary as units do, and the tolerances of a refit assume that.
    private readonly FitResult original;
    private readonly double meanWeight;
    private readonly RefitProblem problem;
    private readonly RefitOptions options;
    private readonly RandomKey surveyKey;
    private readonly bool sharesSeeds;
    private readonly CaseDraws draws;
    private readonly Solutions solutions;
    private readonly RefitWriter writer;
    private readonly int[] counts;
    private readonly double[] weights;
    private readonly List<int> regular = [];
    private readonly List<(int Index, FitResult Fit)> fittedAlone = [];
    private readonly double auditShare;
    private readonly SearchEffort effortAlone;
    private CaseSearch? ofCases;
    private SampleSearch? ofSamples;
    private int[]? byTime;
    private LifetimeData? sorted;

    private Refitter(FitResult original, RefitOptions options, RandomKey key, CancellationToken cancellation)
    {
        meanWeight = original.Data.Summarise().MeanWeight;
        original = meanWeight == 1
            ? original
            : original.WithWeightsTimes(1 / meanWeight, original.Data.WithWeightsTimes(1 / meanWeight));
        var (space, data) = (original.Space, original.Data);
        (this.original, problem, solutions, writer) = (original, new RefitProblem(original), new Solutions(space.Dimension), new RefitWriter(original));
        (draws, counts) = (data.CaseDraws(), new int[data.Rows.Length]);
        weights = new double[problem.Terms.PointCount];

        // Shared seeds do not lead to the edges and far ridges of a rugged likelihood, which move from one resample to the next.
        // The single bootstrap of a real data set can afford to be the most wary of them.
        var climbs = original.Options.Estimator != Estimator.Moments && space.Dimension > 0;
        var isRugged = climbs && !(original.Lead >= (problem.IsReal && !options.Nested && IsLikelihood ? Tolerances.EdgeGap : Tolerances.ResampleGap));
        sharesSeeds = climbs && options.Mode == RefitMode.Seeded && !isRugged && !space.IsRough;
        (this.options, surveyKey) = (options, key);
        _ = options.Plan is null && IsLikelihood ? SearchOfCases(cancellation) : (SeededSearch?)SearchOfSamples(cancellation);
        effortAlone = options.Mode == RefitMode.Swarm ? SearchEffort.Swarm : isRugged && IsLikelihood && !space.IsRough ? SearchEffort.Thorough : SearchEffort.Quick;
        var affordable = AuditShareOfTime / (!sharesSeeds ? AuditCostOfLoneRefit : AuditCostPerPoint * Math.Max(problem.Terms.PointCount, 10));
        var fewest = problem.Terms.PointCount <= SeededSearch.MostPointsInLanes / 8 ? options.FewestAudits : 0;
        auditShare = climbs ? options.AuditShare ?? Math.Max(affordable, fewest / (options.PlannedRefits + 1.0)) : 0;
    }

    /// <inheritdoc cref="SeededSearch.Work"/>
    public (LaneWork Single, LaneWork Double) Work => (ofSamples ?? (SeededSearch?)ofCases)?.Work ?? default;

    private bool IsLikelihood => original.Options.Estimator == Estimator.Mle;

    /// <summary>Prepares to refit a fit that has an estimate. For seeded refits this surveys pilot resamples, which takes milliseconds.</summary>
    public static Refitter Create(FitResult original, RefitOptions options, RandomKey key, CancellationToken cancellation = default) => new(original, options, key, cancellation);

    /// <summary>Draws a case resample for each key, and fits them.</summary>
    /// <param name="parentCounts">A count for each row, one parent after another. Each parent has equally many of the keys.</param>
    public void Draw(ReadOnlySpan<int> parentCounts, ReadOnlySpan<RandomKey> keys, RefitBlock block, CancellationToken cancellation = default)
    {
        if (!IsLikelihood)
        {
            draws.Reset(parentCounts, keys);
            RefitAsSamples(draws, keys, block, cancellation);
            return;
        }

        var (search, mayCollapse) = (SearchOfCases(cancellation), false);
        search?.Reset(draws);
        draws.Reset(parentCounts, keys);
        for (var first = 0; first < parentCounts.Length && !mayCollapse; first += counts.Length)
        {
            mayCollapse = MayCollapse(parentCounts.Slice(first, counts.Length));
        }

        Refit(new Batch(draws, null, keys), search, block, mayCollapse, cancellation);
    }

    /// <summary>Fits resamples given as a count for each row, one resample after another. Their keys choose those to audit.</summary>
    public void RefitCounts(ReadOnlyMemory<int> rowCounts, ReadOnlySpan<RandomKey> keys, RefitBlock block, CancellationToken cancellation = default)
    {
        if (!IsLikelihood)
        {
            RefitAsSamples(new GivenCounts(rowCounts), keys, block, cancellation);
            return;
        }

        var (search, source) = (SearchOfCases(cancellation), new GivenCounts(rowCounts));
        search?.Reset(source);
        Refit(new Batch(source, null, keys), search, block, mayCollapse: true, cancellation);
    }

    /// <summary>Fits samples of the options' plan. Their keys choose those to audit.</summary>
    /// <param name="homes">In search coordinates, the law of each sample, where that is not the fit's or a refit's.</param>
    public void RefitSamples(
        IReadOnlyList<LifetimeData> samples, ReadOnlySpan<RandomKey> keys, RefitBlock block, IReadOnlyList<double[]>? homes, CancellationToken cancellation)
    {
        samples = meanWeight == 1 ? samples : [.. samples.Select(sample => sample.WithWeightsTimes(1 / meanWeight))];
        var search = SearchOfSamples(cancellation);
        search?.Reset(samples);
        Refit(new Batch(null, samples, keys) { Homes = homes }, search, block, mayCollapse: true, cancellation);
    }

    /// <summary>Ranks and spacings change with the counts, so such a case resample is a sample with rows of its own.</summary>
    private void RefitAsSamples(IRowCounts source, ReadOnlySpan<RandomKey> keys, RefitBlock block, CancellationToken cancellation)
    {
        // Rows in order of time spare each resample a sort.
        byTime ??= [.. Enumerable.Range(0, counts.Length).OrderBy(row => original.Data.Rows[row].Left)];
        sorted ??= new LifetimeData(Array.ConvertAll(byTime, row => original.Data.Rows[row]));
        var (samples, sortedCounts) = (new LifetimeData[keys.Length], new int[counts.Length]);
        for (var index = 0; index < samples.Length; index++)
        {
            source.Fill(index, counts);
            for (var place = 0; place < byTime.Length; place++)
            {
                sortedCounts[place] = counts[byTime[place]];
            }

            samples[index] = sorted.WithCounts(sortedCounts);
        }

        var search = SearchOfSamples(cancellation);
        search?.Reset(samples);
        Refit(new Batch(source, samples, keys), search, block, mayCollapse: true, cancellation);
    }

    private CaseSearch? SearchOfCases(CancellationToken cancellation) =>
        sharesSeeds ? ofCases ??= new CaseSearch(problem, draws, options, surveyKey, cancellation) : null;

    private SampleSearch? SearchOfSamples(CancellationToken cancellation)
    {
        if (sharesSeeds && ofSamples is null)
        {
            var ofCases = options.Plan is null;
            var design = new PilotDesign(options.Plan ?? new FixedEndPlan(counts.Length), original.Distribution, Levels: options.Nested ? 1 : 0, ofCases)
            {
                Sample = ofCases ? original.Data : null,
                WeightFactor = ofCases ? 1 : 1 / meanWeight,
                Laws = options.Parents,
            };
            var pilots = problem.IsReal && design.Plan.Rows <= MostPointsForOutposts ? Seeding.UsualPilots : Seeding.PilotsFor(options.PlannedRefits);
            var seeding = options.Seeding ?? SampleSearch.Survey(problem, design, [], pilots, options.PlannedRefits, surveyKey, cancellation);
            ofSamples = new SampleSearch(problem, seeding, design.Plan.Rows);
        }

        return ofSamples;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refit(Batch batch, SeededSearch? search, RefitBlock block, bool mayCollapse, CancellationToken cancellation)
    {
        var count = batch.Keys.Length;
        block.Reset(count, original.Parameters.Length, counts.Length);
        solutions.Reserve(count);
        regular.Clear();
        fittedAlone.Clear();
        for (var index = 0; index < count; index++)
        {
            if (block.KeepsCounts)
            {
                batch.Source?.Fill(index, block.Counts(index).Span);
            }

            // Whether a collapsing resample has an estimate is for a fit of its own to judge.
            if (search is null || (mayCollapse && Collapses(batch, index)))
            {
                FitAlone(batch, index, block, cancellation);
            }
            else
            {
                regular.Add(index);
            }
        }

        if (search is not null)
        {
            Solve(batch, search, CollectionsMarshal.AsSpan(regular), block, cancellation);
        }

        writer.Write(solutions, batch.Samples, fittedAlone, block);
        foreach (var index in IsLikelihood ? [] : CollectionsMarshal.AsSpan(regular))
        {
            // The search's heights are those of the estimator's own objective.
            block.LogLikelihoods[index] = block.Outcomes[index] == FitStatus.NoMaximum
                ? double.NaN
                : Likelihood.At(problem.Space, block.ParametersOf(index), batch.Samples![index]);
        }

        if (meanWeight != 1)
        {
            block.MultiplyWeights(meanWeight);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(Batch batch, SeededSearch search, ReadOnlySpan<int> indices, RefitBlock block, CancellationToken cancellation)
    {
        var affordsOutposts = block.Precise && problem.IsReal && problem.Dimension > 2 && problem.Terms.PointCount <= MostPointsForOutposts;
        var itinerary = (affordsOutposts ? search.Seeding.WithOutposts : search.Seeding.Brisk) with { Homes = batch.Homes };
        search.Solve(indices, itinerary, block.Precise ? Finish.Precise : Finish.Rough, solutions, cancellation);
        foreach (var index in problem.Space.Labels is null ? [] : indices)
        {
            if (Verdict.IsOrdinary(problem.Space, solutions.Point(index), solutions.Ends[index]))
            {
                problem.Space.InOrder(solutions.Point(index).ToArray()).CopyTo(solutions.Point(index));
            }
        }

        if (block.KeepsFits)
        {
            search.Differentiate(indices, solutions, cancellation);
        }

        if (block.KeepsCounts && !(block.Precise && problem.Terms.PointCount <= SeededSearch.MostPointsInLanes))
        {
            search.Evaluate(indices, solutions, cancellation);
        }

        foreach (var index in indices)
        {
            if (!Verdict.IsOrdinary(problem.Space, solutions.Point(index), solutions.Ends[index])
                && (problem.Space.Labels is not null || !Verdict.IsPlain(search.LandscapeOf(index, cancellation), solutions.Summit(index))))
            {
                FitAlone(batch, index, block, cancellation);
            }
            else if (IsAudited(batch, index))
            {
                var reached = search.LandscapeOf(index, cancellation).Objective.Value(solutions.Point(index).ToArray());
                Audit(Fitter.Refit(original, DataOf(batch, index), SearchEffort.Thorough, cancellation), reached, block);
            }
        }
    }

    /// <summary>A higher rung: the resample gets a search of its own.</summary>
    private void FitAlone(Batch batch, int index, RefitBlock block, CancellationToken cancellation)
    {
        var fit = Fitter.Refit(original, DataOf(batch, index), effortAlone, cancellation);
        fittedAlone.Add((index, fit));
        if (IsAudited(batch, index))
        {
            Audit(effortAlone == SearchEffort.Thorough ? fit : Fitter.Refit(original, fit.Data, SearchEffort.Thorough, cancellation), fit.Height, block);
        }
    }

    private bool IsAudited(Batch batch, int index) => (long)(RandomKey.Mix(batch.Keys[index].Bits) >> 11) < auditShare * (1L << 53);

    private static void Audit(FitResult full, double reached, RefitBlock block)
    {
        block.Audited++;
        block.Improved += !full.IsSpike && full.Height > reached + Tolerances.Miss ? 1 : 0;
    }

    /// <summary>
    /// A resample can collapse only if all its failures are at one time. That needs every draw to miss all other failures;
    /// where the chance is negligible, no resample is looked at.
    /// </summary>
    private bool MayCollapse(ReadOnlySpan<int> parentCounts)
    {
        var (units, elsewhere) = problem.Terms.FailuresApartFromTheCommonest(parentCounts, weights);
        return Portable.Pow(1 - (elsewhere / units), units) > NegligibleChance;
    }

    private bool Collapses(Batch batch, int index)
    {
        if (batch.Samples is { } samples)
        {
            return ReplicaFitter.NeedsOwnFit(problem.Space, samples[index]);
        }

        batch.Source!.Fill(index, counts);
        return PointMass.Explaining(original.Data.Rows, counts) is not null;
    }

    private LifetimeData DataOf(Batch batch, int index)
    {
        batch.Source?.Fill(index, counts);
        return batch.Samples?[index] ?? original.Data.WithCounts(counts);
    }

    /// <summary>One call's resamples: counts over the original rows, or whole samples, or both.</summary>
    private readonly ref struct Batch(IRowCounts? source, IReadOnlyList<LifetimeData>? samples, ReadOnlySpan<RandomKey> keys)
    {
        public IRowCounts? Source { get; } = source;

        public IReadOnlyList<LifetimeData>? Samples { get; } = samples;

        public ReadOnlySpan<RandomKey> Keys { get; } = keys;

        public IReadOnlyList<double[]>? Homes { get; init; }
    }
}
