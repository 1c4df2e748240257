using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Numerics.Special;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Inference.GoodnessOfFit;

/// <summary>
/// Distances between a fitted cdf and the sample's. For complete data these are the textbook statistics. With censoring the
/// sample's cdf is Kaplan–Meier's or Turnbull's, and the comparison ends at the last time observed.
/// </summary>
/// <param name="Ks">Kolmogorov–Smirnov.</param>
/// <param name="Cvm">Cramér–von Mises.</param>
/// <param name="Ad">Anderson–Darling.</param>
/// <param name="WStar">Chen and Balakrishnan's W*, on standardised normal scores; complete data only, as is <paramref name="AStar"/>.</param>
/// <param name="AStar">Their A*.</param>
internal readonly record struct EdfStatistics(double Ks, double Cvm, double Ad, double WStar, double AStar)
{
    // Between knots closer than this in probability, the slope of the sample's cdf is rounding noise.
    private const double LeastWidth = 1e-9;

    public static EdfStatistics Undefined => new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>For a regression, those of its residuals.</summary>
    public static EdfStatistics Of(Distribution fitted, LifetimeData data) =>
        fitted.Model.Regression is null ? Of(fitted, new EmpiricalKnots(data)) : Of(Residuals.Law, Residuals.Of(fitted, data));

    public static EdfStatistics Of(Distribution fitted, EmpiricalKnots knots)
    {
        var (logCdf, logSurvival) = (new double[knots.Times.Length], new double[knots.Times.Length]);
        fitted.LogCdfs(knots.Times, logCdf);
        fitted.LogSurvivals(knots.Times, logSurvival);
        if (knots.Window.Truncates)
        {
            // Truncated data say nothing of failures outside their window, so both curves are conditional on it.
            var within = new TruncatedLaw(fitted, knots.Window);
            for (var i = 0; i < logCdf.Length; i++)
            {
                (logCdf[i], logSurvival[i]) = within.Given(new(logCdf[i], logSurvival[i]));
            }
        }

        var (ks, cvm, ad) = Distances(knots, logCdf, logSurvival);
        if (fitted.Model.HasEnds && EndsOnFailure(fitted, knots))
        {
            return new EdfStatistics(ks, cvm, double.NaN, double.NaN, double.NaN);
        }

        if (!knots.IsComplete || !Standardise(knots, logCdf, logSurvival))
        {
            return new EdfStatistics(ks, cvm, ad, double.NaN, double.NaN);
        }

        var (_, w, a) = Distances(knots, logCdf, logSurvival);
        var n = knots.Units;
        return new EdfStatistics(ks, cvm, ad, w * (1 + (0.5 / n)), a * (1 + (0.75 / n) + (2.25 / (n * n))));
    }

    public double[] ToArray() => [Ks, Cvm, Ad, WStar, AStar];

    /// <summary>A failure at F = 0 or 1 has infinite weight in AD and an infinite normal score, however well the law fits.</summary>
    private static bool EndsOnFailure(Distribution fitted, EmpiricalKnots knots)
    {
        var reach = LeastWidth * (knots.Times[^1] - knots.Times[0] + Math.Abs(knots.Times[0]));
        bool Meets(int i, double end) => knots.After[i] > knots.Before[i] && Math.Abs(knots.Times[i] - end) <= reach;
        return Meets(0, fitted.Minimum) || Meets(knots.Times.Length - 1, fitted.Maximum);
    }

    /// <summary>Integrates over u = F(x). Between knots the sample's cdf is level or, where Turnbull's is unknown, linear in u.</summary>
    private static (double Ks, double Cvm, double Ad) Distances(EmpiricalKnots knots, double[] logCdf, double[] logSurvival)
    {
        double ks = 0, cvm = 0, ad = 0;
        var (u0, logU0, logV0, cdf0) = (0.0, double.NegativeInfinity, 0.0, 0.0);
        for (var i = 0; i < logCdf.Length + (knots.After[^1] == 1 ? 1 : 0); i++)
        {
            var (logU1, logV1, cdf1) = i < logCdf.Length ? (logCdf[i], logSurvival[i], knots.Before[i]) : (0, double.NegativeInfinity, 1);
            var u1 = Portable.Exp(logU1);
            var (gap0, gap1, width) = (cdf0 - u0, cdf1 - u1, u1 - u0);
            cvm += width * ((gap0 * gap0) + (gap0 * gap1) + (gap1 * gap1)) / 3;

            // The gap is a + b u, and its square over u(1 − u) has the integral a² ln u − (a + b)² ln(1 − u) − b² u.
            var rise = cdf1 == cdf0 || !(width > LeastWidth) ? 0 : (cdf1 - cdf0) / width;
            var (a, atOne) = (cdf0 - (rise * u0), cdf1 - 1 + (rise * (1 - u1)));
            var lowerTail = a == 0 || logU1 == logU0 ? 0 : a * a * (logU1 - logU0);
            var upperTail = atOne == 0 || logV1 == logV0 ? 0 : atOne * atOne * (logV1 - logV0);
            ad += lowerTail - upperTail - ((rise - 1) * (rise - 1) * width);

            (u0, logU0, logV0, cdf0) = (u1, logU1, logV1, i < logCdf.Length ? knots.After[i] : 1);
            ks = Math.Max(ks, Math.Max(Math.Abs(gap1), Math.Abs(cdf0 - u1)));
        }

        return (ks, knots.Units * cvm, knots.Units * ad);
    }

    /// <summary>Turns the probabilities into normal scores, standardises them and turns them back. False if they do not vary.</summary>
    private static bool Standardise(EmpiricalKnots knots, double[] logCdf, double[] logSurvival)
    {
        const double LeastLog = -700;
        var (scores, mean, squares) = (new double[logCdf.Length], 0.0, 0.0);
        for (var i = 0; i < scores.Length; i++)
        {
            var tail = StandardNormal.Quantile(Portable.Exp(Math.Max(LeastLog, Math.Min(logCdf[i], logSurvival[i]))));
            scores[i] = logCdf[i] < logSurvival[i] ? tail : -tail;
            mean += (knots.After[i] - knots.Before[i]) * scores[i];
        }

        for (var i = 0; i < scores.Length; i++)
        {
            squares += (knots.After[i] - knots.Before[i]) * (scores[i] - mean) * (scores[i] - mean);
        }

        var deviation = Math.Sqrt(squares * knots.Units / (knots.Units - 1.0));
        for (var i = 0; i < scores.Length; i++)
        {
            var score = (scores[i] - mean) / deviation;
            (logCdf[i], logSurvival[i]) = (StandardNormal.LogCdf(score), StandardNormal.LogCdf(-score));
        }

        return deviation > 0;
    }
}
