using MathNet.Numerics;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Inference.GoodnessOfFit;

/// <summary>A test of a simpler hypothesis inside a wider one, against χ². The warning says when that reference does not hold.</summary>
internal sealed record LikelihoodRatioTest(string Null, string Alternative, double Statistic, int DegreesOfFreedom, double PValue, string? Warning)
{
    private const string NullOnBoundary = "The null lies on a boundary of the wider model, so the chi-squared p-value is only a guide, and usually too large.";

    /// <summary>Every pair of these fits in which one model is a submodel of the other.</summary>
    public static List<LikelihoodRatioTest> Among(IReadOnlyList<FitResult> fits)
    {
        var usable = fits.Where(IsUsable).ToArray();
        return [.. from wider in usable
                   from submodel in wider.Model.Submodels
                   from simpler in usable
                   where simpler.Model.Name == submodel.Name && simpler.FreeParameters < wider.FreeParameters
                   select Of(simpler.Model.Name, wider.Model.Name, simpler, [wider], submodel.OnBoundary)];
    }

    /// <summary>Whether one law serves all the groups. Null unless every fit has a maximum of the likelihood.</summary>
    public static LikelihoodRatioTest? OfGroups(FitResult pooled, IReadOnlyList<FitResult> groups) =>
        groups.Append(pooled).All(IsUsable) && pooled.FreeParameters > 0 ? Of("one law for all groups", "a law for each group", pooled, groups, onBoundary: false) : null;

    private static bool IsUsable(FitResult fit) => fit is { Options.Estimator: Estimator.Mle, Peaks: [{ SpikeTime: null }, ..] };

    private static LikelihoodRatioTest Of(string name, string alternative, FitResult simpler, IReadOnlyList<FitResult> wider, bool onBoundary)
    {
        var gain = wider.Sum(fit => fit.LogLikelihood) - simpler.LogLikelihood;
        var (statistic, freedom) = (Math.Max(0, 2 * gain), wider.Sum(fit => fit.FreeParameters) - simpler.FreeParameters);
        var warning = gain < -1e-2 ? "The wider model's estimate fits worse than the simpler one's, so it is only a local maximum and the test says nothing."
            : onBoundary ? NullOnBoundary
            : wider.Append(simpler).Any(fit => fit.Status != FitStatus.Converged) ? "A fit is on a boundary or not identified, so the chi-squared p-value is only a guide."
            : null;
        return new LikelihoodRatioTest(name, alternative, statistic, freedom, SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2), warning);
    }
}
