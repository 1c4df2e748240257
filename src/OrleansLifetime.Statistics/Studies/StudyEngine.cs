using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>Computes a study's replicas. Every result is a thread-safe, pure function of the specification and the arguments.</summary>
internal sealed class StudyEngine(StudySpecification study)
{
    /// <summary>A cell's survey costs about as much as so many replicas that are each searched alone.</summary>
    public const int FewestReplicasForSeeds = 100;

    // More refits, or cases from more rows, than these repay a survey of the replica's own, whose seeds lie closer and whose nodes serve inner refits too.
    private const int MostRefitsFromCellSeeds = 10_000, MostRowsFromCellSeeds = 250;

    // What a replica costs that surveys for its own refits, in searches of its sample.
    private const int SearchesPerOwnSurvey = 10;

    // The samples that are fitted side by side: enough to keep the lanes busy, and few enough to stay in the cache.
    private const int RowsPerChunk = 1 << 14;
    private const int SmallestChunk = 64;
    private const int LargestChunk = 512;

    private readonly Survey[] surveys = [.. study.Cells.Select(_ => new Survey())];

    public StudySpecification Study => study;

    /// <summary>Whether the cell is surveyed for seeds. A profile needs what only a sample's own search finds: its other maxima.</summary>
    public static bool SharesSeeds(StudySpecification study, int sampleSize)
    {
        var (wanted, free) = (study.Intervals, study.Fitted.Parameters.Count - study.FitOptions.Fixed.Count);
        var rows = study.Censoring?.MostRows(sampleSize) ?? sampleSize;
        var serveRefits = wanted.Bootstrap.Refit == RefitMode.Seeded
            && wanted.Refits <= MostRefitsFromCellSeeds
            && free <= Seeding.FewDimensions
            && (wanted.Bootstrap.Resample == Resampling.Parametric || rows <= MostRowsFromCellSeeds);
        return study.Replicas >= FewestReplicasForSeeds
            && study.FitOptions.Estimator == Estimator.Mle
            && rows <= SeededSearch.MostPointsInLanes
            && !wanted.Requires(Needs.Objective)
            && (wanted.Outer == 0 || serveRefits);
    }

    /// <summary>Surveys the cell for seeds, unless that is done. Null where each replica is searched alone.</summary>
    public CellSeeds? SeedsOf(int cell, CancellationToken cancellation)
    {
        var survey = surveys[cell];
        lock (survey.Gate)
        {
            if (!survey.IsDone && SharesSeeds(study, study.Cells[cell].SampleSize))
            {
                var levels = study.Intervals.Inner > 0 ? 2 : study.Outer > 0 ? 1 : 0;
                var design = new PilotDesign(PlanOf(cell), TruthOf(cell), levels, study.Intervals.Bootstrap.Resample == Resampling.Cases);
                var searchesSaved = (long)study.Replicas * (study.Outer > 0 ? SearchesPerOwnSurvey : 1);
                survey.Seeds = CellSeeds.Survey(study.Fitted, study.FitOptions, design, searchesSaved, KeyOf(cell).With("survey"), cancellation);
            }

            survey.IsDone = true;
            return survey.Seeds;
        }
    }

    /// <summary>Draws and fits so many replicas. A sample's rows last only until the next replica is asked for.</summary>
    public IEnumerable<(AnalysisRequest Request, FitResult Fit)> Fit(int cell, int from, int count, CancellationToken cancellation)
    {
        var (plan, seeds, analyser) = (PlanOf(cell), SeedsOf(cell, cancellation), new Analyser(null, cancellation));
        var (drawn, fitter) = (new DrawnSamples(plan), seeds is null ? null : new ReplicaFitter(seeds, plan.Rows));
        var truths = study.Intervals.Requires(Needs.Calibration) ? study.TrueValues(cell) : null;
        var chunk = fitter is null ? 1 : Math.Clamp(RowsPerChunk / plan.Rows, SmallestChunk, LargestChunk);
        for (var first = from; first < from + count; first += chunk)
        {
            var keys = KeyOf(cell).Range(first, Math.Min(chunk, from + count - first));
            drawn.Clear();
            drawn.Draw(TruthOf(cell), Array.ConvertAll(keys, key => key.With("sample")), cancellation);
            var fits = fitter?.Fit(drawn.Samples, cancellation);
            for (var i = 0; i < keys.Length; i++)
            {
                var request = new AnalysisRequest(study.Fitted, drawn.Samples[i], study.FitOptions, study.IntervalsOf(first + i), keys[i])
                {
                    Design = plan,
                    Seeds = seeds,
                    Truths = truths,
                };
                yield return (request, fits?[i] ?? analyser.Fit(request));
            }
        }
    }

    /// <summary>Once it is fitted, a replica is analysed as any real sample is.</summary>
    public ReplicaResult[] RunReplicas(int cell, int from, int count, CancellationToken cancellation)
    {
        var analyser = new Analyser(null, cancellation);
        return [.. Fit(cell, from, count, cancellation).Select((each, i) => ReplicaResult.Of(cell, from + i, analyser.Conclude(each.Request, each.Fit)))];
    }

    /// <summary>Refits a replica's outer resamples from <paramref name="outerFrom"/> up to, but not including, <paramref name="outerTo"/>.</summary>
    public (byte[] Bytes, long Fits) RunBatch(int cell, int replica, int outerFrom, int outerTo, CancellationToken cancellation)
    {
        var (request, fit) = Fit(cell, replica, 1, cancellation).Single();
        var batch = request.BootstrapOf(fit)?.Refit(outerFrom, outerTo, null, cancellation) ?? new OuterBatch(outerFrom, [[]], default, 0);
        return (batch.ToBytes(), batch.Refits.Refits);
    }

    /// <summary>Gives the bits of <see cref="RunReplicas"/> from batches that cover the outer resamples in order.</summary>
    public ReplicaResult Finish(int cell, int replica, IEnumerable<byte[]> batches, CancellationToken cancellation)
    {
        var (request, fit) = Fit(cell, replica, 1, cancellation).Single();
        IEnumerable<byte[]> Run(AnalysisRequest _, Simulation simulation) =>
            simulation.Kind == SimulationKind.Bootstrap ? batches : [simulation.Run(0, simulation.Count, cancellation)];
        return ReplicaResult.Of(cell, replica, new Analyser(Run, cancellation).Conclude(request, fit));
    }

    /// <summary>The whole analysis of a replica, of which a study keeps only a part.</summary>
    /// <exception cref="InputException">The study has no such cell or replica.</exception>
    public AnalysisResult Replay(int cell, int replica, CancellationToken cancellation)
    {
        if (cell < 0 || cell >= study.Cells.Count || replica < 0 || replica >= study.Replicas)
        {
            throw new InputException(
                $"The study has no replica {replica} of cell {cell}. Its cells are 0 to {study.Cells.Count - 1}, each with replicas 0 to {study.Replicas - 1}.");
        }

        var (request, fit) = Fit(cell, replica, 1, cancellation).Single();
        return new Analyser(null, cancellation).Conclude(request, fit);
    }

    private RandomKey KeyOf(int cell) => RandomKey.FromSeed(study.Seed).With(cell);

    private Distribution TruthOf(int cell) => study.Settings[study.Cells[cell].Setting].Distribution;

    private SamplingPlan PlanOf(int cell) =>
        study.Censoring?.PlanFor(study.Cells[cell].SampleSize, TruthOf(cell)) ?? new FixedEndPlan(study.Cells[cell].SampleSize);

    private sealed class Survey
    {
        public Lock Gate { get; } = new();

        public bool IsDone { get; set; }

        public CellSeeds? Seeds { get; set; }
    }
}
