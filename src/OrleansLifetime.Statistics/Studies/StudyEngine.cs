using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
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

    private const byte FormatOfBatches = 1;

    // A block of cheap replicas takes milliseconds, so a thread keeps its buffers for the next one, if they are small.
    [ThreadStatic]
    private static Bench? lastBench;

    private readonly Survey[] surveys = [.. study.Cells.Select(_ => new Survey())];

    // Null unless the study compares estimators, whose replicas are then those of its arms side by side.
    private readonly StudyEngine[]? arms = study.Estimators is null ? null : [.. study.Arms.Select(arm => new StudyEngine(arm))];

    public StudySpecification Study => study;

    /// <summary>One for each of <see cref="StudySpecification.Arms"/>.</summary>
    public IReadOnlyList<StudyEngine> Arms => arms ?? [this];

    /// <summary>Whether the cell is surveyed for seeds. A profile needs what only a sample's own search finds: its other maxima.</summary>
    public static bool SharesSeeds(StudySpecification study, int sampleSize)
    {
        var (wanted, free) = (study.Intervals, study.FitOptions.FreeOfLaw(study.Fitted));
        var rows = study.RowsOf(sampleSize);
        var serveRefits = wanted.Bootstrap.Refit == RefitMode.Seeded
            && wanted.Refits <= MostRefitsFromCellSeeds
            && free <= Seeding.FewDimensions
            && (wanted.Bootstrap.Resample == Resampling.Parametric || rows <= MostRowsFromCellSeeds);
        return study.Replicas >= FewestReplicasForSeeds
            && study.FitOptions.Estimator != Estimator.Moments
            && rows <= SeededSearch.MostPointsInLanes
            && !wanted.Requires(Needs.Objective)
            && (wanted.Outer == 0 || serveRefits);
    }

    /// <summary>Surveys the cell for seeds, unless that is done. Null where each replica is searched alone.</summary>
    public CellSeeds? SeedsOf(int cell, CancellationToken cancellation)
    {
        if (arms is not null)
        {
            return Array.ConvertAll(arms, arm => arm.SeedsOf(cell, cancellation))[0];
        }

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
    public IEnumerable<(AnalysisRequest Request, FitResult Fit)> Fit(int cell, int from, int count, CancellationToken cancellation) =>
        Fit(BenchOf(cell, cancellation), cell, from, count, cancellation);

    /// <summary>Once it is fitted, a replica is analysed as any real sample is.</summary>
    public ReplicaResult[] RunReplicas(int cell, int from, int count, CancellationToken cancellation)
    {
        if (arms is not null)
        {
            var ofArms = Array.ConvertAll(arms, arm => arm.RunReplicas(cell, from, count, cancellation));
            return [.. Enumerable.Range(0, count).Select(i => ReplicaResult.Joining(Array.ConvertAll(ofArms, replicas => replicas[i])))];
        }

        var (analyser, results, done) = (new Analyser(null, cancellation), new ReplicaResult[count], 0);
        var bench = lastBench?.Seeds is { } seeds && ReferenceEquals(seeds, SeedsOf(cell, cancellation)) ? lastBench : BenchOf(cell, cancellation);
        lastBench = null;
        foreach (var (request, fit) in Fit(bench, cell, from, count, cancellation))
        {
            results[done] = ReplicaResult.Of(cell, from + done++, analyser.Conclude(request, fit));
        }

        lastBench = bench.Chunk * bench.Plan.Rows <= RowsPerChunk ? bench : null;
        return results;
    }

    /// <summary>Refits a replica's outer resamples from <paramref name="outerFrom"/> up to, but not including, <paramref name="outerTo"/>.</summary>
    public (byte[] Bytes, long Fits) RunBatch(int cell, int replica, int outerFrom, int outerTo, CancellationToken cancellation)
    {
        if (arms is not null)
        {
            var parts = Array.ConvertAll(arms, arm => arm.RunBatch(cell, replica, outerFrom, outerTo, cancellation));
            return (Pack(Array.ConvertAll(parts, part => part.Bytes)), parts.Sum(part => part.Fits));
        }

        var (request, fit) = Fit(cell, replica, 1, cancellation).Single();
        var batch = request.BootstrapOf(fit)?.Refit(outerFrom, outerTo, null, cancellation) ?? new OuterBatch(outerFrom, [[]], default, 0);
        return (batch.ToBytes(), batch.Refits.Refits);
    }

    /// <summary>Gives the bits of <see cref="RunReplicas"/> from batches that cover the outer resamples in order.</summary>
    public ReplicaResult Finish(int cell, int replica, IEnumerable<byte[]> batches, CancellationToken cancellation)
    {
        if (arms is not null)
        {
            var parts = batches.Select(Unpack).ToList();
            return ReplicaResult.Joining([.. arms.Select((arm, a) => arm.Finish(cell, replica, parts.Select(batch => batch[a]), cancellation))]);
        }

        var (request, fit) = Fit(cell, replica, 1, cancellation).Single();
        IEnumerable<byte[]> Run(AnalysisRequest _, Simulation simulation) =>
            simulation.Kind == SimulationKind.Bootstrap ? batches : [simulation.Run(0, simulation.Count, cancellation)];
        return ReplicaResult.Of(cell, replica, new Analyser(Run, cancellation).Conclude(request, fit));
    }

    /// <summary>The whole analysis of a replica by one arm, of which a study keeps only a part.</summary>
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

    private static byte[] Pack(byte[][] batches) => StoredBytes.Write(FormatOfBatches, writer => writer.WriteList(batches, (_, batch) =>
    {
        writer.Write7BitEncodedInt(batch.Length);
        writer.Write(batch);
    }));

    private static byte[][] Unpack(byte[] bytes) =>
        StoredBytes.Read(bytes, FormatOfBatches, "batches", reader => reader.ReadList(_ => reader.ReadBytes(reader.Read7BitEncodedInt())));

    private Bench BenchOf(int cell, CancellationToken cancellation) => new(PlanOf(cell), SeedsOf(cell, cancellation));

    private IEnumerable<(AnalysisRequest Request, FitResult Fit)> Fit(Bench bench, int cell, int from, int count, CancellationToken cancellation)
    {
        var (drawn, analyser) = (bench.Drawn, new Analyser(null, cancellation));
        var truths = study.Intervals.Requires(Needs.Calibration)
            ? study.Intervals.Targets.Zip(study.TrueValues(cell), (target, value) => target.Under(TruthOf(cell), value)).ToArray()
            : null;
        for (var first = from; first < from + count; first += bench.Chunk)
        {
            var keys = KeyOf(cell).Range(first, Math.Min(bench.Chunk, from + count - first));
            drawn.Clear();
            drawn.Draw(TruthOf(cell), Array.ConvertAll(keys, key => key.With("sample")), cancellation);
            var fits = bench.Fitter?.Fit(drawn.Samples, cancellation);
            for (var i = 0; i < keys.Length; i++)
            {
                var request = new AnalysisRequest(study.Fitted, drawn.Samples[i], study.FitOptions, study.IntervalsOf(first + i), keys[i])
                {
                    Design = study.Covariates is not null && study.Intervals.Simulates ? bench.Plan.For(keys[i].With("sample")) : bench.Plan,
                    Seeds = bench.Seeds,
                    Truths = truths,
                };
                yield return (request, fits?[i] ?? analyser.Fit(request));
            }
        }
    }

    private RandomKey KeyOf(int cell) => RandomKey.FromSeed(study.Seed).With(cell);

    private Distribution TruthOf(int cell) => study.Settings[study.Cells[cell].Setting].Distribution;

    private SamplingPlan PlanOf(int cell) =>
        study.Covariates?.PlanFor(study.Cells[cell].SampleSize, TruthOf(cell), study.Censoring)
            ?? study.Censoring?.PlanFor(study.Cells[cell].SampleSize, TruthOf(cell)) ?? new FixedEndPlan(study.Cells[cell].SampleSize);

    /// <summary>One thread's means of drawing and fitting a cell's samples.</summary>
    private sealed record Bench(SamplingPlan Plan, CellSeeds? Seeds)
    {
        public DrawnSamples Drawn { get; } = new(Plan);

        public ReplicaFitter? Fitter { get; } = Seeds is null ? null : new ReplicaFitter(Seeds, Plan.Rows);

        public int Chunk => Fitter is null ? 1 : Math.Clamp(RowsPerChunk / Plan.Rows, SmallestChunk, LargestChunk);
    }

    private sealed class Survey
    {
        public Lock Gate { get; } = new();

        public bool IsDone { get; set; }

        public CellSeeds? Seeds { get; set; }
    }
}
