using System.Numerics;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models.Properties;

/// <summary>The weights with which the ELG and geometric families are mixtures of powers of their inner model.</summary>
internal static class SeriesExpansions
{
    public const int MaxIndex = 20_000, MaxDegree = 200;

    /// <summary>The weight of term m ≥ 0 in the expansion of the outermost generator.</summary>
    public static double MixtureWeight(Distribution law, int m)
    {
        var (generator, values) = (law.Model.Parts[0], law.Parameters);
        if (generator is { IsBuiltIn: true, Name: "elg" })
        {
            return ElgWeight(values[0], values[2], m);
        }

        if (!generator.IsBuiltIn || !generator.Name.EndsWith("geometric", StringComparison.Ordinal))
        {
            throw new InputException($"{law.Model.Name} has no mixture weights. They exist where the outermost generator is elg or one of the geometric ones.");
        }

        var p = values[0];
        return p > -1
            ? (1 - p) * Portable.Pow(Math.Abs(p), m) * (p < 0 && m % 2 == 1 ? -1 : 1)
            : throw new InputException($"The geometric series diverges at p = {NumberText.Exact(p)}. Mixture weights need p above -1.");
    }

    /// <summary>Ward's (1934) ψ_n(x). Its terms cancel heavily, so it is summed in exact fractions.</summary>
    public static double StirlingPolynomial(int n, double x)
    {
        var shift = x == 0 ? 0 : Math.Max(0, 52 - Math.ILogB(x));
        var (xNumerator, xDenominator) = (new BigInteger(Math.ScaleB(x, shift)), BigInteger.One << shift);
        var ward = WardNumbers(n + 1);
        var (numerator, denominator) = (ward[0], BigInteger.One);
        for (var j = n; j >= 1; j--)
        {
            denominator *= xDenominator * (n + 2 + j);
            numerator = (ward[n + 1 - j] * denominator) - (numerator * (xNumerator + ((j + 1) * xDenominator)));
        }

        denominator = Enumerable.Range(1, n + 2).Aggregate(n % 2 == 0 ? denominator : -denominator, (product, factor) => product * factor);
        var scale = (int)(denominator.GetBitLength() - numerator.GetBitLength()) + 64;
        return Math.ScaleB((double)((numerator << scale) / denominator), -scale);
    }

    /// <summary>H_n^m for m from 0 to n.</summary>
    private static BigInteger[] WardNumbers(int order)
    {
        var row = new BigInteger[order + 1];
        row[0] = 1;
        for (var n = 0; n < order; n++)
        {
            for (var m = n; m >= 0; m--)
            {
                row[m] = (((2 * n) + 1 - m) * row[m]) + (m > 0 ? (n - m + 1) * row[m - 1] : 0);
            }
        }

        return row;
    }

    /// <summary>
    /// ρ_m(c) a^(m + c) / (−log(1 − a))^c, where ρ are the coefficients of (−log(1 − z) / z)^c. They come from the logarithm of
    /// that series, whose coefficients are positive, so nothing cancels.
    /// </summary>
    private static double ElgWeight(double a, double c, int m)
    {
        const double Large = 1e150;
        var (slopes, rho, logUnit) = (new double[m + 1], new double[m + 1], 0.0);
        rho[0] = 1;
        for (var k = 1; k <= m; k++)
        {
            slopes[k] = k / (k + 1.0);
            for (var j = 1; j < k; j++)
            {
                slopes[k] -= slopes[j] / (k - j + 1);
            }

            for (var j = 1; j <= k; j++)
            {
                rho[k] += c / k * slopes[j] * rho[k - j];
            }

            if (rho[k] > Large)
            {
                (rho, logUnit) = (Array.ConvertAll(rho, value => value / Large), logUnit + Portable.Log(Large));
            }
        }

        return Portable.Exp(Portable.Log(rho[m]) + logUnit + (m * Portable.Log(a)) - (c * Portable.Log(-Portable.Log1p(-a) / a)));
    }
}
