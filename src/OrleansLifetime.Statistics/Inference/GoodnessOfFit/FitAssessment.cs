using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Inference.GoodnessOfFit;

/// <summary>Bootstrap p-values, and how many simulated samples they rest on.</summary>
/// <param name="PValues">One for each statistic.</param>
/// <param name="Samples">Those simulated.</param>
/// <param name="WithoutEstimate">Those that could not be fitted, which the p-values leave out.</param>
internal sealed record SimulatedPValues(EdfStatistics PValues, int Samples, int WithoutEstimate);

/// <summary>A fit with all that is reported of it.</summary>
internal sealed record FitAssessment(FitResult Fit, DataSummary Data, InformationCriteria Criteria, EdfStatistics Distances)
{
    public string? Group { get; init; }

    public IReadOnlyList<Target> Targets { get; init; } = [];

    public IReadOnlyList<Interval> Intervals { get; init; } = [];

    public BootstrapResult? Bootstrap { get; init; }

    public SimulatedPValues? Simulated { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = Fit.Warnings;

    /// <summary>Whether the log-likelihood can be set beside other models': a spike's says only where the search stopped.</summary>
    public bool IsComparable => Fit.Peaks is [{ SpikeTime: null }, ..];

    public bool HasRank(Criterion criterion) => IsComparable && !double.IsNaN(criterion.Of(this));

    public static FitAssessment Of(FitResult fit, Lazy<EmpiricalKnots>? knots = null)
    {
        var summary = fit.Data.Summarise();
        var distances = fit.HasEstimate ? EdfStatistics.Of(fit.Distribution, knots?.Value ?? new EmpiricalKnots(fit.Data)) : EdfStatistics.Undefined;
        return new FitAssessment(fit, summary, InformationCriteria.Of(fit.LogLikelihood, fit.FreeParameters, summary.Units), distances);
    }
}
