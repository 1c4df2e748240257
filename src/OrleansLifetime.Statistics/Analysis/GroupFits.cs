using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;

namespace OrleansLifetime.Statistics.Analysis;

/// <summary>One model fitted by one estimator to each group of a file.</summary>
/// <param name="CommonLaw">The test of one law for all the groups; null where there is none.</param>
internal sealed record GroupFits(IReadOnlyList<AnalysisResult> Groups, LikelihoodRatioTest? CommonLaw)
{
    public Estimator Estimator => Groups[0].Fit.Options.Estimator;
}
