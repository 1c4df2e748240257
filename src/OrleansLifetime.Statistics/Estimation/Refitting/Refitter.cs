using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Objectives;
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

    // The fit with weights that average one. Resamples vary as units do, and the tolerances of a refit assume that.
    private readonly FitResult original;
    private readonly double meanWeight;
    private readonly RefitProblem problem;
    private readonly SeededSearch? seeded;
    private readonly CaseDraws draws;
    private readonly Solutions solutions;
    private readonly RefitWriter writer;
    private readonly int[] counts;
    private readonly double[] weights;
    private readonly List<int> regular = [];
    private readonly List<(int Index, FitResult Fit)> fittedAlone = [];
    private readonly double auditShare;
    private readonly SearchEffort effortAlone;

    private Refitter(FitResult original, RefitOptions options, RandomKey key, CancellationToken cancellation)
    {
        meanWeight = original.Data.Summarise().MeanWeight;
        original = meanWeight == 1
            ? original
            : original.WithWeightsTimes(1 / meanWeight, original.Data.WithWeightsTimes(1 / meanWeight));
        var (space, data) = (original.Space, original.Data);
        (this.original, problem, solutions, writer) = (original, new RefitProblem(original), new Solutions(space.Dimension), new RefitWriter(original));
        (draws, counts) = (new CaseDraws(data.Rows.Length, data.Summarise().Units), new int[data.Rows.Length]);
        weights = new double[problem.Terms.PointCount];

        // Shared seeds do not lead to the edges and far ridges of a rugged likelihood, which move from one resample to the next.
        // The single bootstrap of a real data set can afford to be the most wary of them.
        var (maximisesLikelihood, isReal) = (original.Options.Estimator == Estimator.Mle && space.Dimension > 0, original.Options.Effort == SearchEffort.Thorough);
        var isRugged = maximisesLikelihood && !(original.Lead >= (isReal && !options.Nested ? Tolerances.EdgeGap : Tolerances.ResampleGap));
        var sharesSeeds = maximisesLikelihood && options.Mode == RefitMode.Seeded && !isRugged;
        seeded = sharesSeeds ? new SeededSearch(problem, draws, options, isReal, key, cancellation) : null;
        effortAlone = options.Mode == RefitMode.Swarm ? SearchEffort.Swarm : isRugged ? SearchEffort.Thorough : SearchEffort.Quick;
        var affordable = AuditShareOfTime / (seeded is null ? AuditCostOfLoneRefit : AuditCostPerPoint * Math.Max(problem.Terms.PointCount, 10));
        var fewest = problem.Terms.PointCount <= SeededSearch.MostPointsInLanes / 8 ? options.FewestAudits : 0;
        auditShare = maximisesLikelihood ? options.AuditShare ?? Math.Max(affordable, fewest / (options.PlannedRefits + 1.0)) : 0;
    }

    /// <summary>The work of seeded case refits so far.</summary>
    public LaneWork Work => seeded?.Work ?? default;

    /// <summary>Prepares to refit a fit that has an estimate. For seeded refits this surveys pilot resamples, which takes milliseconds.</summary>
    public static Refitter Create(FitResult original, RefitOptions options, RandomKey key, CancellationToken cancellation = default) => new(original, options, key, cancellation);

    /// <summary>Draws case resamples from the parent's count for each row, number i from <c>key.With(i)</c>, and fits them.</summary>
    public void Draw(ReadOnlySpan<int> parentCounts, RandomKey key, int first, int count, RefitBlock block, CancellationToken cancellation = default)
    {
        draws.Reset(parentCounts, key, first);
        Refit(new Batch(draws, null, key, first), count, block, MayCollapse(parentCounts), cancellation);
    }

    /// <summary>Fits resamples given as a count for each row, one resample after another. The key chooses those to audit.</summary>
    public void RefitCounts(ReadOnlyMemory<int> rowCounts, RandomKey key, int first, RefitBlock block, CancellationToken cancellation = default) =>
        Refit(new Batch(new GivenCounts(rowCounts), null, key, first), rowCounts.Length / counts.Length, block, mayCollapse: true, cancellation);

    /// <summary>Fits samples with times of their own. The key chooses those to audit.</summary>
    public void RefitSamples(IReadOnlyList<LifetimeData> samples, RandomKey key, int first, RefitBlock block,
        CancellationToken cancellation = default)
    {
        samples = meanWeight == 1 ? samples : [.. samples.Select(sample => sample.WithWeightsTimes(1 / meanWeight))];
        Refit(new Batch(null, samples, key, first), samples.Count, block, mayCollapse: true, cancellation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refit(Batch batch, int count, RefitBlock block, bool mayCollapse, CancellationToken cancellation)
    {
        block.Reset(count, original.Parameters.Length, counts.Length);
        solutions.Reserve(count);
        regular.Clear();
        fittedAlone.Clear();
        for (var index = 0; index < count; index++)
        {
            if (block.KeepsCounts)
            {
                batch.Source?.Fill(index, block.Counts(index));
            }

            // Whether a collapsing resample has an estimate is for a fit of its own to judge.
            if (seeded is null || (mayCollapse && Collapses(batch, index)))
            {
                FitAlone(batch, index, block, cancellation);
            }
            else
            {
                regular.Add(index);
            }
        }

        var indices = CollectionsMarshal.AsSpan(regular);
        Solve(batch, indices, block, cancellation);
        foreach (var index in indices)
        {
            if (!Verdict.IsOrdinary(problem.Space, solutions.Point(index), solutions.Ends[index]) && !IsPlain(batch, index, cancellation))
            {
                FitAlone(batch, index, block, cancellation);
            }
            else if (IsAudited(batch, index))
            {
                var reached = LandscapeOf(batch, index, cancellation).Objective.Value(solutions.Point(index).ToArray());
                Audit(Fitter.Refit(original, DataOf(batch, index), SearchEffort.Thorough, cancellation), reached, block);
            }
        }

        writer.Write(solutions, batch.Samples, fittedAlone, block);
        if (meanWeight != 1)
        {
            block.MultiplyWeights(meanWeight);
        }
    }

    private void Solve(Batch batch, ReadOnlySpan<int> indices, RefitBlock block, CancellationToken cancellation)
    {
        if (batch.Source is not { } source)
        {
            seeded?.Solve(batch.Samples!, indices, block.Precise, solutions, cancellation);
            return;
        }

        seeded?.Solve(source, indices, block.Precise, solutions, cancellation);
        if (block.KeepsCounts && !(block.Precise && problem.Terms.PointCount <= SeededSearch.MostPointsInLanes))
        {
            seeded?.Evaluate(source, indices, solutions, cancellation);
        }
    }

    private bool IsPlain(Batch batch, int index, CancellationToken cancellation) => Verdict.IsPlain(
        LandscapeOf(batch, index, cancellation), new Summit(solutions.Point(index).ToArray(), solutions.Values[index], solutions.Ends[index], 0));

    /// <summary>A higher rung: the resample gets a search of its own.</summary>
    private void FitAlone(Batch batch, int index, RefitBlock block, CancellationToken cancellation)
    {
        var fit = Fitter.Refit(original, DataOf(batch, index), effortAlone, cancellation);
        fittedAlone.Add((index, fit));
        if (IsAudited(batch, index))
        {
            Audit(effortAlone == SearchEffort.Thorough ? fit : Fitter.Refit(original, fit.Data, SearchEffort.Thorough, cancellation), fit.LogLikelihood, block);
        }
    }

    private bool IsAudited(Batch batch, int index) => (long)(RandomKey.Mix(batch.Key.With(batch.First + index).Bits) >> 11) < auditShare * (1L << 53);

    private static void Audit(FitResult full, double reached, RefitBlock block)
    {
        block.Audited++;
        block.Improved += !full.IsSpike && full.LogLikelihood > reached + Tolerances.Miss ? 1 : 0;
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
        if (batch.Source is null)
        {
            return PointMass.Explaining(batch.Samples![index]) is not null;
        }

        batch.Source.Fill(index, counts);
        return PointMass.Explaining(original.Data.Rows, counts) is not null;
    }

    private Landscape LandscapeOf(Batch batch, int index, CancellationToken cancellation)
    {
        batch.Source?.Fill(index, counts);
        return batch.Samples is { } samples
            ? Landscape.Of(problem.Space, samples[index], cancellation)
            : problem.Landscape(problem.Terms.Resampled(counts), cancellation);
    }

    private LifetimeData DataOf(Batch batch, int index)
    {
        batch.Source?.Fill(index, counts);
        return batch.Samples?[index] ?? new LifetimeData([.. original.Data.Rows.ToArray().Zip(counts, (row, count) => row with { Count = count }).Where(row => row.Count > 0)]);
    }

    /// <summary>One call's resamples: either counts over the original rows, or whole samples.</summary>
    private readonly record struct Batch(IRowCounts? Source, IReadOnlyList<LifetimeData>? Samples, RandomKey Key, int First);
}
