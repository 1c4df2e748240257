using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>One core's seconds, as measured to within a factor of ten or so: enough to size a first unit of work. Nothing is computed.</summary>
internal static class RoughCost
{
    // A flexible law without a box may need this for every fit, so its first units hold one replica each.
    private const double FullSearch = 0.1;

    private const int FitsPerAudit = 5;

    // A simulated deviance is a refit and a constrained climb, and now and then a wider search.
    private const int RefitsPerDeviance = 3;

    /// <param name="replica">Its number, which matters only among <see cref="StudySpecification.CostlyReplicas"/>.</param>
    public static double OfReplica(StudySpecification study, int cell, int replica = int.MaxValue)
    {
        if (study.Estimators is not null)
        {
            return study.Arms.Sum(arm => OfReplica(arm, cell, replica));
        }

        var (free, size, wanted) = (FreeOfLaw(study.Fitted, study.FitOptions), Points(study.Fitted, study.Cells[cell].SampleSize), study.IntervalsOf(replica));

        // A profile costs about a fit, and so does a replica's own survey for the seeds of its refits.
        var searches = 1 + (wanted.Requires(Needs.Objective) ? wanted.Targets.Count : 0) + (wanted.Simulates ? 1 : 0);
        var (estimator, isAlone) = (study.FitOptions.Estimator, IsFittedAlone(study.Fitted, study.FitOptions));
        var own = StudyEngine.SharesSeeds(study, study.Cells[cell].SampleSize) && !isAlone ? OfSeededFit(free, size) : searches * OfFit(free, size);
        var seconds = own
            + (wanted.Refits * (isAlone ? OfFit(free, size) : OfRefit(free, size, estimator, wanted.Bootstrap)))
            + (wanted.CalibrationSamples * (isAlone ? OfFit(free, size) : OfDeviance(free, size, wanted.Bootstrap)));
        return free > 2 && study.FitOptions.Bounds.Count < free ? Math.Max(seconds, FullSearch) : seconds;
    }

    public static double OfItem(AnalysisRequest request, SimulationKind kind)
    {
        var (free, estimator) = (FreeOfLaw(request.Model, request.Options), request.Options.Estimator);
        var (units, options) = (Points(request.Model, request.Data.Summarise().Units), request.Intervals.Bootstrap);
        var points = options.Resample == Resampling.Parametric ? units : Points(request.Model, request.Data.Rows.Length);
        if (IsFittedAlone(request.Model, request.Options))
        {
            return OfFit(free, units) * (kind == SimulationKind.Bootstrap ? 1 + request.Intervals.Inner : 1);
        }

        return kind switch
        {
            SimulationKind.Bootstrap => OfRefit(free, points, estimator, options) * (1 + request.Intervals.Inner),
            SimulationKind.Distances => OfRefit(free, units, estimator, new BootstrapOptions { Resample = Resampling.Parametric }) + (5e-7 * units),
            SimulationKind.Deviances => OfDeviance(free, units, options),
        };
    }

    private static int FreeOfLaw(Model model, FitOptions options) => Math.Max(1, options.FreeOfLaw(model));

    /// <summary>A coefficient adds no hill, but makes each row dearer.</summary>
    private static long Points(Model model, long rows) => rows * (1 + (model.Regression?.Design.Columns.Count ?? 0));

    /// <summary>Where the support or a corner moves, no seeds serve.</summary>
    private static bool IsFittedAlone(Model model, FitOptions options) =>
        model.Regression is { MovesEnds: true } or { MovesCorners: true }
        || model.EndParameters.Concat(model.CornerParameters).Any(index => !options.Fixed.ContainsKey(model.Parameters[index].Name));

    private static double OfDeviance(int free, long units, BootstrapOptions options) =>
        OfRefit(free, units, Estimator.Mle, options with { Resample = Resampling.Parametric })
        + ((RefitsPerDeviance - 1) * OfRefit(free, units, Estimator.Mle, new BootstrapOptions { Resample = Resampling.Parametric }));

    private static double OfFit(int free, long points) => 2e-6 * free * free * (50 + Math.Min(points, 100) + (points / 20.0));

    private static double OfSeededFit(int free, long points) => 5e-8 * Growth(free) * (free > 2 ? 4 : 1) * (50 + points);

    /// <summary>Each parameter past the third about triples the work, for the climbs grow longer and more numerous.</summary>
    private static double Growth(int free) => free <= 3 ? Math.Max(1, free * free / 4.0) : 2.25 * Math.Pow(3, Math.Min(free, 6) - 3);

    /// <summary>The default share of audits costs too little to count.</summary>
    private static double OfRefit(int free, long points, Estimator estimator, BootstrapOptions options) =>
        OfUnauditedRefit(free, points, estimator, options) + ((options.Audit ?? 0) * FitsPerAudit * OfFit(free, points));

    private static double OfUnauditedRefit(int free, long points, Estimator estimator, BootstrapOptions options) => (estimator, options) switch
    {
        (Estimator.Moments, _) => OfFit(free, points),
        (not Estimator.Mle, { Refit: RefitMode.Seeded }) => 3 * OfSeededFit(free, points),
        (_, { Refit: RefitMode.Swarm }) => 2e-5 * free * (10 + points),
        (_, { Resample: Resampling.Parametric }) => 4e-8 * Growth(free) * (20 + points),
        (_, { Resample: Resampling.Cases }) => 1e-8 * Growth(free) * (20 + Math.Min(points, 40) + (points / 10.0)),
    };
}
