using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.Calibrated;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Analysis;

/// <summary>Runs all of a simulation's items, on threads or on a cluster, and gives the batches in index order.</summary>
internal delegate IEnumerable<byte[]> BatchRunner(AnalysisRequest request, Simulation simulation);

/// <summary>The one analysis behind the console, the library, a cluster's jobs and a study's replicas.</summary>
/// <param name="runner">Null to refit on the calling thread. Who runs the batches changes no bit of a result.</param>
internal sealed class Analyser(BatchRunner? runner, CancellationToken cancellation)
{
    /// <exception cref="InputException">The request does not suit the model or the data.</exception>
    public AnalysisResult Run(AnalysisRequest request) => Conclude(request, Fit(request));

    /// <summary>The first step alone.</summary>
    public FitResult Fit(AnalysisRequest request) => Fitter.Fit(request.Model, request.Data, request.Options, cancellation);

    /// <summary>All that follows the fit.</summary>
    /// <param name="knots">The sample's, where many models share them.</param>
    public AnalysisResult Conclude(AnalysisRequest request, FitResult fit, Lazy<EmpiricalKnots>? knots = null)
    {
        // Among groups, those with failures get the other methods asked for.
        if (request.Intervals.Requires(Needs.NoFailure) && (request.Group is null || ZeroFailureIntervals.Applies(fit)))
        {
            return WithoutFailures(request, fit);
        }

        if (!fit.HasEstimate)
        {
            return new AnalysisResult(request, fit, []);
        }

        RequireReach(request, fit);
        var (wanted, bootstrapper, deviances) = (request.Intervals, request.BootstrapOf(fit), request.DeviancesOf(fit));
        var refits = bootstrapper is null ? null : Resample(request, bootstrapper);
        var distributions = bootstrapper?.Distributions(refits!, cancellation);
        var calibrator = deviances is null ? null : CalibratorOf(request, deviances);
        var sets = calibrator?.Run(new CalibrationGoal(request.Truths, wanted.SeeksCalibratedLimits, request.WithCurves));
        var targets = new TargetResult[wanted.Targets.Count];
        for (var t = 0; t < targets.Length; t++)
        {
            targets[t] = Infer(new Evidence(fit, wanted.Targets[t], cancellation) { Refits = distributions?[t], Calibrated = sets?[t] }, wanted);
        }

        var isRegression = fit.Model.Regression is not null;
        var empirical = !request.WithDistances ? null
            : isRegression ? new EmpiricalKnots(Residuals.Of(fit.Distribution, fit.Data))
            : knots?.Value ?? new EmpiricalKnots(fit.Data);
        var result = new AnalysisResult(request, fit, targets)
        {
            Bootstrap = refits,
            Calibration = calibrator?.Tally,
            Distances = empirical is null ? EdfStatistics.Undefined : EdfStatistics.Of(isRegression ? Residuals.Law : fit.Distribution, empirical),
            TermTests = request.WithTermTests ? TermTests.Of(fit, cancellation) : [],
            EmpiricalGap = empirical?.Gap,
            Simulated = request.DistancesOf(fit) is { } simulation ? simulation.Merge(Batches(request, simulation)) : null,
        };
        return request.WithCurves ? WithCurves(result) : result;
    }

    public AnalysisResult WithCurves(AnalysisResult result) =>
        result.Fit.HasEstimate ? result with { Curves = FitCurves.Of(result.Fit, result.Request.Intervals, result.Targets, cancellation) } : result;

    /// <summary>Whether one law serves all the groups of a file. Null where that cannot be tested.</summary>
    public LikelihoodRatioTest? TestOneLaw(IReadOnlyList<AnalysisResult> groups)
    {
        if (groups is not [{ Request: { Options.Estimator: Estimator.Mle } request }, _, ..])
        {
            return null;
        }

        var pooled = request.Data.WithRows(groups.SelectMany(group => group.Fit.Data.Rows.ToArray()));
        return LikelihoodRatioTest.OfGroups(Fit(request with { Data = pooled }), [.. groups.Select(group => group.Fit)]);
    }

    /// <summary>A study's design is checked before any work.</summary>
    private static void RequireReach(AnalysisRequest request, FitResult fit)
    {
        var reach = request.Intervals.Simulates || request.DistanceSamples > 0 ? BaselineReach.OfRefits
            : request.Intervals.Requires(Needs.Objective) ? BaselineReach.OfProfile
            : 0;
        if (reach > 0 && request.Design is null && fit is { Model.Regression: not null, Status: FitStatus.Converged }
            && BaselineReach.Fault(fit.Space, fit.Parameters, fit.StandardErrors(), reach) is { } fault)
        {
            throw new InputException($"The limits cannot be found, because near them {fault}");
        }
    }

    private static TargetResult Infer(Evidence evidence, IntervalOptions wanted)
    {
        var (fit, target) = (evidence.Fit, evidence.Target);
        var onRidge = fit.Status != FitStatus.Converged && RunsOff(fit, target);
        var intervals = wanted.Methods.Count == 0 ? [] : new Interval[wanted.Methods.Count];
        for (var m = 0; m < intervals.Length; m++)
        {
            intervals[m] = wanted.Methods[m].Of(evidence, wanted);
        }

        return new TargetResult(
            target.OrLimit(evidence.Estimate),
            evidence.StandardError,
            evidence.Refits?.StandardError() ?? double.NaN,
            intervals,
            RunsOff: onRidge || target.IsAtEdge(evidence.Estimate));
    }

    private static bool RunsOff(FitResult fit, Target target) => target.ParameterIndex is null || fit.Space.Coordinates.Any(each => each.Index == target.ParameterIndex && each.IsCentred)
        ? new TargetSurface(fit, target).Drift() != 0
        : fit.Irregular().Any(each => each.Kind == CourseKind.RunsOff && each.Parameter == target.Name);

    private AnalysisResult WithoutFailures(AnalysisRequest request, FitResult fit)
    {
        var wanted = request.Intervals;
        ZeroFailureIntervals.Check(fit, wanted);
        Interval[] Bounds(Target target) =>
            [.. wanted.Methods.Select(method => method.Of(new Evidence(fit, target, cancellation), wanted))];
        return new(request, fit, [.. wanted.Targets.Select(target =>
            new TargetResult(double.NaN, double.NaN, double.NaN, Bounds(target)))]);
    }

    private Calibrator CalibratorOf(AnalysisRequest request, DevianceSource deviances) =>
        new(deviances, request.Intervals, round => Batches(request, round), cancellation);

    private IEnumerable<byte[]> Batches(AnalysisRequest request, Simulation simulation) =>
        runner?.Invoke(request, simulation) ?? [simulation.Run(0, simulation.Count, cancellation)];

    private OuterBatch Resample(AnalysisRequest request, Bootstrapper bootstrapper) => runner is null
        ? bootstrapper.Refit(0, bootstrapper.Count, null, cancellation)
        : OuterBatch.Join(runner(request, bootstrapper), request.Intervals.Targets.Count, bootstrapper.Count);
}
