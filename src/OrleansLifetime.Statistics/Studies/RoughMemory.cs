using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.Calibrated;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>
/// The most live bytes that one thread's work holds, by what takes them. The constants are measured peaks, rounded up.
/// </summary>
internal readonly record struct RoughMemory(long Sample, long Resamples, long Formula)
{
    /// <summary>One target's replicate, as a batch carries it.</summary>
    public const int BytesPerReplicate = 40;

    // Finding the intervals adds a sorted copy of the values.
    private const int BytesPerJoinedReplicate = BytesPerReplicate + sizeof(double);

    // The rows, their terms and a copy in the lanes; twice over for spacings or ranks.
    private const int BytesPerFittedRow = 100;

    // Choosing the nodes of seeded refits tabulates over a hundred polynomials at every row.
    private const int BytesPerSeededRow = 1000;

    // A simulated resample always has rows of its own; one of cases seldom has more than their counts.
    private const int BytesPerCaseRow = 20;

    // As computed, as sent, as read and as merged.
    private const int BytesPerDeviance = 5 * (sizeof(double) + sizeof(bool));

    private const int PilotsHeld = 256;

    /// <summary>What a request keeps of all its fits, with their figures.</summary>
    public long Results { get; init; }

    public long Total => Sample + Resamples + Formula + Results;

    /// <summary>Which part to shrink first.</summary>
    public string Advice => Results > Total / 2 ? "less data, fewer groups or no figures"
        : Sample >= Math.Max(Resamples, Formula) ? "a smaller sample"
        : Resamples >= Formula ? "fewer resamples or targets"
        : "a model with fewer parameters or a shorter formula";

    /// <summary>For each cell, a whole replica.</summary>
    public static RoughMemory[] OfReplicas(StudySpecification study)
    {
        if (study.Estimators is not null)
        {
            // The arms run in turn.
            return study.Arms.Select(OfReplicas).Aggregate((most, next) => [.. most.Zip(next, (a, b) => a.Total > b.Total ? a : b)]);
        }

        var formula = OfFormula(study.Fitted, study.FitOptions);
        RoughMemory OfCell(int units)
        {
            var rows = study.RowsOf(units);
            var alone = Of((rows, rows), study.FitOptions, study.Intervals, study.Outer, formula);
            var more = StudyEngine.SharesSeeds(study, units) ? OfSimulatedPilots(rows)
                : study.Intervals.Requires(Needs.Calibration) ? OfDeviances(rows, study.FitOptions)
                : 0;
            var statistics = Math.Min(study.IntervalsOf(0).CalibrationSamples, DevianceRound.MostItems) * BytesPerDeviance;
            return (alone with { Sample = alone.Sample + more, Resamples = alone.Resamples + statistics }).WithCovariatesOf(study.Fitted);
        }

        return [.. study.Cells.Select(cell => OfCell(cell.SampleSize))];
    }

    /// <summary>So many items of a data set's simulation, with the fit that they follow.</summary>
    public static RoughMemory OfItems(AnalysisRequest request, SimulationKind kind, int items) =>
        OfItemsWithoutCovariates(request, kind, items).WithCovariatesOf(request.Model);

    /// <summary>A row holds each term as a value, as a feature and in a lane.</summary>
    private RoughMemory WithCovariatesOf(Model model) =>
        this with { Sample = Sample + (Sample * (model.Regression?.Design.Columns.Count ?? 0) * 3 * sizeof(double) / BytesPerFittedRow) };

    private static RoughMemory OfItemsWithoutCovariates(AnalysisRequest request, SimulationKind kind, int items)
    {
        var isBootstrap = kind == SimulationKind.Bootstrap;
        var isSimulated = !isBootstrap || request.Intervals.Bootstrap.Resample == Resampling.Parametric;
        var rows = isSimulated
            ? Math.Max(request.Data.Summarise().Units, request.Data.Rows.Length)
            : request.Data.Rows.Length;
        var formula = OfFormula(request.Model, request.Options);
        if (kind == SimulationKind.Deviances)
        {
            return new RoughMemory(OfFit(rows, request.Options) + OfDeviances(rows, request.Options), (long)items * BytesPerDeviance, formula);
        }

        return isBootstrap
            ? Of((request.Data.Rows.Length, rows), request.Options, request.Intervals, items, formula)
            : new RoughMemory(
                OfFit(rows, request.Options) + (request.Data.Rows.Length * (long)BytesPerSeededRow) + OfSimulatedPilots(rows),
                OfFit(rows, request.Options),
                formula);
    }

    /// <param name="sizes">A simulated resample has a row for each unit, where the sample's units may share
    /// rows.</param>
    private static RoughMemory Of(
        (long OfSample, long OfResample) sizes, FitOptions options, IntervalOptions wanted, long outer, long formula)
    {
        var rows = sizes.OfResample;
        if (outer == 0)
        {
            return new RoughMemory(OfFit(rows, options), 0, formula);
        }

        var isSeeded = options.Estimator != Estimator.Moments && wanted.Bootstrap.Refit == RefitMode.Seeded;
        var chunk = ResampleLevel.ChunkSizeFor(rows, isSimulated: wanted.Bootstrap.Resample == Resampling.Parametric);
        var resamplesInChunks = Math.Min(outer, chunk) + Math.Min(outer * wanted.Inner, chunk);
        var sharesRows = isSeeded && options.Estimator == Estimator.Mle && wanted.Bootstrap.Resample == Resampling.Cases;
        var chunks = resamplesInChunks * (sharesRows ? rows * BytesPerCaseRow : OfFit(rows, options));

        // The polynomials are gone before the first chunk is drawn.
        var sample = OfFit(rows, options) + (isSeeded && !sharesRows ? OfSimulatedPilots(rows) : 0) + Math.Max(isSeeded ? sizes.OfSample * BytesPerSeededRow : 0, chunks);
        var replicates =
            wanted.Targets.Count * ((outer * BytesPerJoinedReplicate) + ((long)wanted.Inner * sizeof(double)));
        return new RoughMemory(sample, replicates, formula);
    }

    /// <summary>A chunk of samples, in the refitter's hands and in the constrained climbs'.</summary>
    private static long OfDeviances(long rows, FitOptions options) =>
        OfSimulatedPilots(rows) + (2 * ResampleLevel.ChunkSizeFor(rows, isSimulated: true) * OfFit(rows, options));

    /// <summary>A survey holds some rounds of simulated pilots at once, which is more than a chunk of replicas takes.</summary>
    private static long OfSimulatedPilots(long rows) => rows <= SeededSearch.MostPointsInLanes ? PilotsHeld * rows * BytesPerFittedRow : 0;

    private static long OfFit(long rows, FitOptions options) =>
        rows * BytesPerFittedRow * (options.Estimator is Estimator.Mle or Estimator.Moments ? 1 : 2);

    /// <summary>Each node of the formulas may have a second derivative in every pair of parameters.</summary>
    private static long OfFormula(Model model, FitOptions options)
    {
        long free = model.Parameters.Count - options.Fixed.Count;
        return KernelCache.BytesPerNode * free * free * Expr.Nodes(model.LogPdf, model.LogSurvival).Count;
    }
}
