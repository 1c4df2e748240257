using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models.Properties;

/// <summary>The first four moments. One that diverges is infinite; one that is undefined, such as ∞/∞, is NaN.</summary>
/// <param name="Kurtosis">The excess over the normal law's 3.</param>
internal sealed record Moments(double Mean, double Variance, double Skewness, double Kurtosis)
{
    public static Moments Of(Distribution law)
    {
        if (law.ShareNeverFailing > 0)
        {
            return new(double.PositiveInfinity, double.PositiveInfinity, double.NaN, double.NaN);
        }

        // About the median, so that a narrow law far from 0 keeps its digits.
        var median = law.Median;
        var mean = median + About(law, 1, median);
        if (!double.IsFinite(mean))
        {
            return new(mean, Math.Abs(mean), double.NaN, double.NaN);
        }

        var logVariance = LogAbsolute(law, 2, mean);
        double Standardised(int order) => double.IsFinite(logVariance) ? About(law, order, mean, logUnit: order / 2.0 * logVariance) : double.NaN;
        return new(mean, Portable.Exp(logVariance), Standardised(3), Standardised(4) - 3);
    }

    /// <summary>Allocates nothing where a quick rule serves.</summary>
    public static double Raw(Model model, ReadOnlySpan<double> parameters, double order) => order == 0 ? 1
        : model.Evaluator.QuickMoment(parameters, order)
            ?? (model.Evaluator.IsDefined([.. parameters]) ? About(new Distribution(model, [.. parameters]), order, 0) : double.NaN);

    /// <summary>E[(X − centre)^order; X &lt; upTo] / exp(logUnit).</summary>
    public static double About(Distribution law, double order, double centre, double upTo = double.PositiveInfinity, double logUnit = 0)
    {
        var (below, above) = Sides(law, order, centre, upTo);
        var sign = below == double.NegativeInfinity || double.IsEvenInteger(order) ? 1 : double.IsInteger(order) ? -1 : double.NaN;
        return Portable.Exp(above - logUnit) + (sign * Portable.Exp(below - logUnit));
    }

    /// <summary>log E|X − centre|^order.</summary>
    public static double LogAbsolute(Distribution law, double order, double centre)
    {
        var (below, above) = Sides(law, order, centre, double.PositiveInfinity);
        return Portable.LogSum(below, above);
    }

    /// <summary>Rényi's entropy, ln(∫ f^order) / (1 − order), which at order 1 is Shannon's.</summary>
    public static double RenyiEntropy(Distribution law, double order) => order == 1 || law.ShareNeverFailing > 0
        ? Entropy(law)
        : Expectation.LogOfDensityPower(law, order) / (1 - order);

    /// <summary>∫ S from 0 to a positive time, which is E[X; 0 &lt; X &lt; time] + time · S(time).</summary>
    public static double RestrictedMean(Distribution law, double time) =>
        Portable.Exp(Expectation.Log(law, point => Portable.Log(point.X), 0, time)) + (time * law.Survival(time));

    /// <summary>The share of the mean that belongs to the shortest-lived share p of the units (Gastwirth 1971).</summary>
    public static double Lorenz(Distribution law, double p) => law.Mean is var mean && !double.IsFinite(mean) ? double.NaN
        : p == 1 ? 1
        : About(law, 1, 0, upTo: law.Quantile(p)) / mean;

    public static double Entropy(Distribution law)
    {
        if (law.ShareNeverFailing > 0)
        {
            return double.NaN;
        }

        // The weight must be positive, so −log f is split at a level that makes both parts smooth.
        var level = -law.DensityLn(law.Median);
        double Part(int sign) => Portable.Exp(Expectation.Log(law, point => Portable.Log(double.Hypot(1, point.LogPdf + level) - (sign * (point.LogPdf + level)))));
        return level + (0.5 * (Part(1) - Part(-1)));
    }

    private static (double Below, double Above) Sides(Distribution law, double order, double centre, double upTo)
    {
        double LogPower(LawPoint point) => order == 0 ? 0 : order * Portable.Log(Math.Abs(point.X - centre));
        return (Expectation.Log(law, LogPower, to: Math.Min(centre, upTo)), Expectation.Log(law, LogPower, centre, upTo));
    }
}
