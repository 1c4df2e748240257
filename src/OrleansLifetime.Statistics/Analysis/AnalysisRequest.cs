using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.Calibrated;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Sampling;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Analysis;

/// <summary>All that is asked of one model and one sample. The result depends on nothing else.</summary>
/// <param name="Key">The source of every random number.</param>
internal sealed record AnalysisRequest(Model Model, LifetimeData Data, FitOptions Options, IntervalOptions Intervals, RandomKey Key)
{
    /// <summary>The sample's name, in a file that has groups.</summary>
    public string? Group { get; init; }

    /// <summary>Its name in a comparison, where the model's alone would not tell it from the others.</summary>
    public string? Label { get; init; }

    /// <summary>How the data were censored, so that simulated samples are censored alike.</summary>
    public CensoringScheme Censoring { get; init; }

    /// <summary>The life test that gave the data, where it is known and need not be inferred from them.</summary>
    public SamplingPlan? Design { get; init; }

    /// <summary>Seeds that the refits may share with other samples of that design.</summary>
    public CellSeeds? Seeds { get; init; }

    /// <summary>Each target's true value, for a method whose coverage is a test of it. Null outside a study.</summary>
    public IReadOnlyList<TrueValue>? Truths { get; init; }

    public bool WithDistances { get; init; }

    /// <summary>Whether each term of a regression is tested.</summary>
    public bool WithTermTests { get; init; }

    /// <summary>The samples to simulate for the distances' p-values; 0 for none.</summary>
    public int DistanceSamples { get; init; }

    /// <summary>Whether to trace the curves that figures show.</summary>
    public bool WithCurves { get; init; }

    /// <summary>Null if no method needs refits, or there is no estimate to resample from.</summary>
    /// <exception cref="InputException">The data do not determine how to censor a resample.</exception>
    public Bootstrapper? BootstrapOf(FitResult fit) => Intervals is { Outer: > 0, Targets.Count: > 0 } && fit.IsUsable
        ? new(fit, Intervals, Intervals.Bootstrap.Resample == Resampling.Parametric ? PlanOf(Data) : null, Key.With("bootstrap"), SeedingOf(fit))
        : null;

    /// <inheritdoc cref="BootstrapOf"/>
    public DistanceSimulation? DistancesOf(FitResult fit) => DistanceSamples > 0 && fit.IsUsable
        ? new(fit, DistanceSamples, PlanOf(Data), Key.With("goodness of fit"))
        : null;

    /// <inheritdoc cref="BootstrapOf"/>
    public DevianceSource? DeviancesOf(FitResult fit) => Intervals.Requires(Needs.Calibration) && fit is { IsUsable: true, FreeParameters: > 0 } && !fit.Peaks[0].Has(CourseKind.MeetsData)
        ? new(fit, Intervals, PlanOf, Key.With("calibration"))
        : null;

    /// <summary>Whether samples like these data can be drawn from a fitted law. The plan alone knows all that it refuses.</summary>
    public bool CanSimulate()
    {
        try
        {
            _ = PlanOf(Data);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>A sample that needed a search of its own has coordinates of its own, and is no plain case for the seeds either.</summary>
    private Seeding? SeedingOf(FitResult fit) => Seeds?.Problem.Space == fit.Space ? Seeds.Seeding : null;

    private SamplingPlan PlanOf(LifetimeData data) =>
        Design ?? (Censoring is CensoringScheme.Type2 or CensoringScheme.Progressive && Model.IsDefective
            ? throw ParametricSampler.Undetermined($"some units of {Model.Name} never fail, so a test that waits for a number of failures may never end.", "type1")
            : ParametricSampler.PlanOf(data, Censoring));
}
