using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;

namespace OrleansLifetime.Statistics.Analysis;

/// <summary>One target's estimate and intervals. A value that does not exist is NaN.</summary>
/// <param name="Estimate">At the edge of the doubles, the limit that it runs to.</param>
/// <param name="Intervals">One for each method, in the request's order.</param>
/// <param name="RunsOff">Whether the estimate is infinite, or only marks a point on the way to a limit.</param>
internal readonly record struct TargetResult(double Estimate, double WaldSe, double BootstrapSe, Interval[] Intervals, bool RunsOff = false);

/// <summary>A fit with all that is reported of it.</summary>
/// <param name="Targets">In the request's order; empty without an estimate, unless zero-failure bounds were asked
/// for.</param>
internal sealed record AnalysisResult(AnalysisRequest Request, FitResult Fit, TargetResult[] Targets)
{
    /// <summary>What tells it from the others of a comparison.</summary>
    public string Label => Request.Label ?? Fit.Model.Name;

    public DataSummary Data { get; } = Fit.Data.Summarise();

    /// <summary>Every outer refit, if there was a bootstrap.</summary>
    public OuterBatch? Bootstrap { get; init; }

    /// <summary>What became of the samples simulated for a calibrated profile, if there was one.</summary>
    public RefitTally? Calibration { get; init; }

    public EdfStatistics Distances { get; init; } = EdfStatistics.Undefined;

    /// <inheritdoc cref="EmpiricalKnots.Gap"/>
    public string? EmpiricalGap { get; init; }

    /// <summary>Whether it has what was asked for: an estimate, or bounds that need none.</summary>
    public bool IsAnswered => Fit.HasEstimate || Intervals.Any(row => row.Interval.Exists);

    public SimulatedPValues? Simulated { get; init; }

    public IReadOnlyList<LikelihoodRatioTest> TermTests { get; init; } = [];

    public FitCurves? Curves { get; init; }

    public InformationCriteria Criteria => InformationCriteria.Of(Fit.LogLikelihood, Fit.FreeParameters, Data.Size);

    public IReadOnlyList<string> Warnings => [.. AnalysisWarnings.Of(this)];

    public IEnumerable<(Target Target, TargetResult Result)> Estimates => Request.Intervals.Targets.Zip(Targets);

    public IEnumerable<(Target Target, double Estimate, IntervalMethod Method, Interval Interval)> Intervals =>
        from each in Estimates
        from pair in Request.Intervals.Methods.Zip(each.Result.Intervals)
        select (each.Target, each.Result.Estimate, pair.First, pair.Second);
}
