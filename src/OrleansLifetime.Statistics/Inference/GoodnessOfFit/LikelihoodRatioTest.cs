using MathNet.Numerics;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Inference.GoodnessOfFit;

/// <summary>A test of a simpler hypothesis inside a wider one, against χ² (Wilks 1938). The warning says when that reference does not hold.</summary>
public sealed record LikelihoodRatioTest(string Null, string Alternative, double Statistic, int DegreesOfFreedom, double PValue, string? Warning)
{
    private const string NullOnBoundary = "The null lies on a boundary of the wider model, so the chi-squared p-value is only a guide, and usually too large.";

    // A wider model's maximum cannot lie lower than its submodel's, but for the precision of two searches.
    private const double LowerMaximum = 1e-2;

    /// <summary>A test for every pair of these fits in which one model is a submodel of the other, or a warning if that claim is false.</summary>
    internal static (List<LikelihoodRatioTest> Tests, List<string> Warnings) Among(IReadOnlyList<FitResult> fits, CancellationToken cancellation)
    {
        var (tests, warnings) = (new List<LikelihoodRatioTest>(), new List<string>());
        var pairs = from wider in fits.Where(IsUsable)
                    from submodel in wider.Model.Submodels
                    from simpler in fits.Where(IsUsable)
                    where simpler.Model.Name == submodel.Name && simpler.FreeParameters < wider.FreeParameters
                    where wider.Options.Fixed.Count + simpler.Options.Fixed.Count == 0
                    select (wider, simpler, submodel);
        foreach (var (wider, simpler, submodel) in pairs)
        {
            if (new SubmodelClaims(simpler, cancellation).LeadFrom(wider.Model))
            {
                tests.Add(Of(submodel.Name, wider.Model.Name, simpler, [wider], submodel.OnBoundary));
            }
            else
            {
                warnings.Add($"{wider.Model.Name} claims {submodel.Name} as a submodel, but with the stated parameters fixed it does not fit as "
                    + $"{submodel.Name} does, so the pair has no test. Check the formula, and the entry under submodels.");
            }
        }

        tests.AddRange(
                from wider in fits.Where(IsUsable)
                from simpler in fits.Where(IsUsable)
                where simpler.Model.Name == wider.Model.Name && simpler.FreeParameters < wider.FreeParameters && !wider.Options.Fixed.Except(simpler.Options.Fixed).Any()
                select Of(simpler.Name, wider.Name, simpler, [wider], FixesAnEnd(simpler, wider)));
        return (tests, warnings);
    }

    /// <summary>Whether one law serves all the groups. Null unless every fit has a maximum of the likelihood.</summary>
    internal static LikelihoodRatioTest? OfGroups(FitResult pooled, IReadOnlyList<FitResult> groups) =>
        groups.Append(pooled).All(IsUsable) && pooled.FreeParameters > 0 ? Of("one law for all groups", "a law for each group", pooled, groups, onBoundary: false) : null;

    /// <param name="heightWithout">The highest log-likelihood with the term's coefficients at zero; NaN if none was found.</param>
    internal static LikelihoodRatioTest OfTerm(string term, FitResult fit, double heightWithout, int freedom, string? caveat)
    {
        var test = Of($"without {term}", "all the terms", fit.LogLikelihood - heightWithout, freedom, onBoundary: false, fit.Status == FitStatus.Converged);
        return test with { Warning = double.IsNaN(heightWithout) ? "No maximum was found without the term." : test.Warning ?? caveat };
    }

    private static bool FixesAnEnd(FitResult simpler, FitResult wider) => simpler.Options.Fixed.Except(wider.Options.Fixed).Any(each =>
        simpler.Model.Parameters[simpler.Model.IndexOf(each.Key)] is var parameter && (each.Value == parameter.Lower || each.Value == parameter.Upper));

    private static bool IsUsable(FitResult fit) => fit is { Options.Estimator: Estimator.Mle, IsUsable: true };

    private static LikelihoodRatioTest Of(string name, string alternative, FitResult simpler, IReadOnlyList<FitResult> wider, bool onBoundary) => Of(
        name,
        alternative,
        wider.Sum(fit => fit.LogLikelihood) - simpler.LogLikelihood,
        wider.Sum(fit => fit.FreeParameters) - simpler.FreeParameters,
        onBoundary,
        wider.Append(simpler).All(fit => fit.Status == FitStatus.Converged));

    private static LikelihoodRatioTest Of(string name, string alternative, double gain, int freedom, bool onBoundary, bool isRegular)
    {
        var statistic = Math.Max(0, 2 * gain);
        var warning = gain < -LowerMaximum ? "The wider model's estimate fits worse than the simpler one's, so it is only a local maximum and the test says nothing."
            : onBoundary ? NullOnBoundary
            : !isRegular ? "A fit is on a boundary or not identified, so the chi-squared p-value is only a guide."
            : null;
        var pValue = double.IsNaN(gain) ? double.NaN : SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2);
        return new LikelihoodRatioTest(name, alternative, statistic, freedom, pValue, warning);
    }
}
