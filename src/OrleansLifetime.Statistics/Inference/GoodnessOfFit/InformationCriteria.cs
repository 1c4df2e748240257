namespace OrleansLifetime.Statistics.Inference.GoodnessOfFit;

/// <summary>Smaller is better. A criterion that the sample is too small for is NaN.</summary>
/// <param name="Aicc">AIC corrected for small samples, which some papers label CAIC.</param>
/// <param name="Caic">Bozdogan's consistent AIC.</param>
internal readonly record struct InformationCriteria(double Aic, double Aicc, double Bic, double Caic, double Hqic)
{
    public static InformationCriteria Of(double logLikelihood, int freeParameters, double units)
    {
        double k = freeParameters, n = units, deviance = -2 * logLikelihood;
        return new InformationCriteria(
            Aic: deviance + (2 * k),
            Aicc: n > k + 1 ? deviance + (2 * k * n / (n - k - 1)) : double.NaN,
            Bic: deviance + (k * Math.Log(n)),
            Caic: deviance + (k * (Math.Log(n) + 1)),
            Hqic: n > 1 ? deviance + (2 * k * Math.Log(Math.Log(n))) : double.NaN);
    }

    /// <summary>Each model's share of the evidence, from its criterion; NaN for a model without one.</summary>
    public static double[] AkaikeWeights(IReadOnlyList<double> criteria)
    {
        var best = criteria.Where(double.IsFinite).DefaultIfEmpty().Min();
        var odds = criteria.Select(criterion => double.IsFinite(criterion) ? Math.Exp((best - criterion) / 2) : double.NaN).ToArray();
        var total = odds.Where(double.IsFinite).Sum();
        return Array.ConvertAll(odds, each => each / total);
    }
}
