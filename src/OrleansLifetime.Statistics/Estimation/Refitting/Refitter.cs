using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>
/// Fits the resamples of one fitted sample. A refit depends on the fit, the options and the keys alone,
/// never on which others share its call. For one thread.
/// </summary>
internal sealed class Refitter
{
    private const double AuditMargin = 0.01;

    // An audit costs about as much as this many seeded refits for each point of the sample.
    private const double AuditCostPerPoint = 100;

    private readonly FitResult original;
    private readonly RefitProblem problem;
    private readonly WideSearch search;
    private readonly SeededSearch? seeded;
    private readonly CaseDraws draws;
    private readonly Solutions solutions;
    private readonly RefitWriter writer;
    private readonly int[] counts;
    private readonly double[] weights;
    private readonly List<int> regular = [];
    private readonly List<(int Index, FitResult Fit)> fittedInFull = [];
    private readonly double auditShare;
    private readonly bool maximisesLikelihood;

    private Refitter(FitResult original, RefitOptions options, RandomKey key, CancellationToken cancellation)
    {
        var (space, data) = (original.Space, original.Data);
        problem = new RefitProblem(space.Law, space.Constants, space.Box, space.StartBox, data, [.. original.Peaks.Select(peak => peak.Point)]);
        var landscape = new Landscape(space, problem.Surface(problem.Terms.Groups), CancellationToken.None);
        problem = problem with { IsSpike = point => Soundness.IsBroken(landscape, point) || Spikes.Formed(landscape, point) is not null };
        (this.original, search, solutions) = (original, new WideSearch(problem, original.Options.Swarm), new Solutions(space.Dimension));
        (draws, counts, writer) = (new CaseDraws(data.Rows.Length, data.Summarise().Units), new int[data.Rows.Length], new RefitWriter(original));
        weights = new double[problem.Terms.PointCount];
        maximisesLikelihood = original.Options.Estimator == Estimator.Mle && space.Dimension > 0;
        seeded = maximisesLikelihood && options.Mode == RefitMode.Seeded
            ? new SeededSearch(problem, search, draws, options, original.Options.Effort == SearchEffort.Thorough, key, cancellation)
            : null;
        var affordable = seeded is null ? 0.002 : 0.01 / (AuditCostPerPoint * Math.Max(problem.Terms.PointCount, 10));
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

    /// <summary>Fits resamples given as a count for each row, one resample after another. Number i searches with <c>key.With(first + i)</c>.</summary>
    public void RefitCounts(ReadOnlyMemory<int> rowCounts, RandomKey key, int first, RefitBlock block, CancellationToken cancellation = default) =>
        Refit(new Batch(new GivenCounts(rowCounts), null, key, first), rowCounts.Length / counts.Length, block, mayCollapse: true, cancellation);

    /// <summary>Fits samples with times of their own. Number i searches with <c>key.With(first + i)</c>.</summary>
    public void RefitSamples(IReadOnlyList<LifetimeData> samples, RandomKey key, int first, RefitBlock block, CancellationToken cancellation = default) =>
        Refit(new Batch(null, samples, key, first), samples.Count, block, mayCollapse: true, cancellation);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refit(Batch batch, int count, RefitBlock block, bool mayCollapse, CancellationToken cancellation)
    {
        block.Reset(count, original.Parameters.Length, counts.Length);
        solutions.Reserve(count);
        regular.Clear();
        fittedInFull.Clear();
        for (var index = 0; index < count; index++)
        {
            if (block.KeepsCounts)
            {
                batch.Source?.Fill(index, block.Counts(index));
            }

            // Whether a collapsing resample has an estimate is for the full fit to judge.
            if (!maximisesLikelihood || (mayCollapse && Collapses(batch, index)))
            {
                fittedInFull.Add((index, Fitter.Refit(original, DataOf(batch, index), batch.KeyOf(index).With("fit"), cancellation)));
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
            if (solutions.Ends[index] == ClimbEnd.NotFinite)
            {
                fittedInFull.Add((index, Fitter.Refit(original, DataOf(batch, index), batch.KeyOf(index).With("fit"), cancellation)));
            }
            else if ((long)(RandomKey.Mix(batch.KeyOf(index).Bits) >> 11) < auditShare * (1L << 53))
            {
                Audit(batch, index, block, cancellation);
            }
        }

        writer.Write(solutions, batch.Samples, fittedInFull, block);
    }

    private void Solve(Batch batch, ReadOnlySpan<int> indices, RefitBlock block, CancellationToken cancellation)
    {
        if (seeded is null)
        {
            foreach (var index in indices)
            {
                var surface = SurfaceOf(batch, index);
                solutions.Set(index, search.BySwarm(surface, batch.KeyOf(index).With("swarm"), cancellation), block.KeepsFits ? surface : null);
            }
        }
        else if (batch.Source is { } source)
        {
            seeded.Solve(source, indices, block.Precise, solutions, cancellation);
            if (block.KeepsCounts && !(block.Precise && problem.Terms.PointCount <= SeededSearch.MostPointsInLanes))
            {
                seeded.Evaluate(source, indices, solutions, cancellation);
            }
        }
        else
        {
            seeded.Solve(batch.Samples!, indices, block.Precise, solutions, cancellation);
        }
    }

    private void Audit(Batch batch, int index, RefitBlock block, CancellationToken cancellation)
    {
        var surface = SurfaceOf(batch, index);
        var wide = search.ForAudit(surface, batch.KeyOf(index).With("audit"), cancellation);
        block.Audited++;
        block.Improved += wide.Value > surface.Value(solutions.Point(index).ToArray()) + AuditMargin && !problem.IsSpike(wide.Point) ? 1 : 0;
    }

    /// <summary>
    /// A resample can collapse only if all its failures are at one time. That needs every draw to miss all other failures;
    /// where the chance is below 1e-11, no resample is looked at.
    /// </summary>
    private bool MayCollapse(ReadOnlySpan<int> parentCounts)
    {
        var (units, elsewhere) = problem.Terms.FailuresApartFromTheCommonest(parentCounts, weights);
        return Portable.Pow(1 - (elsewhere / units), units) > 1e-11;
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

    private LikelihoodSurface SurfaceOf(Batch batch, int index)
    {
        batch.Source?.Fill(index, counts);
        return batch.Samples is { } samples ? new LikelihoodSurface(problem.Law, problem.Constants, samples[index]) : problem.Surface(problem.Terms.Resampled(counts));
    }

    private LifetimeData DataOf(Batch batch, int index)
    {
        batch.Source?.Fill(index, counts);
        return batch.Samples?[index] ?? new LifetimeData([.. original.Data.Rows.ToArray().Zip(counts, (row, count) => row with { Count = count }).Where(row => row.Count > 0)]);
    }

    /// <summary>One call's resamples: either counts over the original rows, or whole samples.</summary>
    private readonly record struct Batch(IRowCounts? Source, IReadOnlyList<LifetimeData>? Samples, RandomKey Key, int First)
    {
        public RandomKey KeyOf(int index) => Key.With(First + index);
    }
}
