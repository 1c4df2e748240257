using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Approximation;

/// <summary>
/// The mean as ∫ Q(p) dp, by the trapezoid rule in t at log odds 2·sinh t. Where the quantile Q has a closed form, this
/// is several times quicker than the <see cref="MomentRule"/>. It sees nothing beyond a probability of 1e-28, so the
/// density must show that no heavy tail lies out there.
/// </summary>
internal static class MeanRule
{
    public const int Nodes = 64;

    /// <summary>t reaches further up than down, since most laws of life have their long tail there.</summary>
    private const double First = -3.7, Step = 0.125;

    /// <summary>
    /// Halving the step squares the error and a third of it cubes the error. So the rules on every second and on every
    /// third node, where they agree to these shares, give twelve digits of a smooth quantile,
    /// and about eight of one with a sharp bend.
    /// </summary>
    private const double HalvesAgree = 1e-6, ThirdsAgree = 1e-4;

    /// <summary>The outermost terms must be below this share of the whole.</summary>
    private const double Negligible = 1e-13;

    /// <summary>The far times are exp(87.5), exp(175), …, exp(700), which is near the end of the doubles.</summary>
    private const int FarCount = 8;
    private const double FarStep = 87.5;

    /// <summary>The mean is finite if the density falls faster than 1 / x². It must do so clearly, by this power.</summary>
    private const double LeastPower = 2.01;

    private static readonly double[] Ts = [.. Enumerable.Range(0, Nodes).Select(i => First + (i * Step))];
    private static readonly double[] Probabilities = [.. Ts.Select(Below), .. Ts.Select(t => Below(-t))];
    private static readonly double[] Weights = [.. Ts.Select(t => Step * (Portable.Exp(t) + Portable.Exp(-t)) * Below(t) * Below(-t))];
    private static readonly double[] Far =
        [.. from sign in (int[])[1, -1] from i in Enumerable.Range(1, FarCount) select sign * Portable.Exp(i * FarStep)];

    /// <summary>The probability below each node, then that above each.</summary>
    public static ReadOnlySpan<double> Levels => Probabilities;

    /// <summary>Where the density is needed.</summary>
    public static ReadOnlySpan<double> FarTimes(bool real) => Far.AsSpan(0, real ? Far.Length : FarCount);

    /// <summary>From the values at the <see cref="Levels"/> and <see cref="FarTimes"/>. Null where the rule cannot vouch for it.</summary>
    public static double? Of(ReadOnlySpan<double> quantiles, ReadOnlySpan<double> farLogDensities)
    {
        double first = 0, second = 0, third = 0, alternating = 0, size = 0;
        for (var i = 0; i < Nodes; i++)
        {
            var term = Weights[i] * quantiles[i];
            (first, second, third) = (second, third, first + term);
            alternating = term - alternating;
            size += Math.Abs(term);
        }

        var halvesAgree = Math.Abs(alternating) < HalvesAgree * size;
        var thirdsAgree = Math.Abs(first - second) + Math.Abs(second - third) < ThirdsAgree * size;
        var diesAway = Math.Abs(Weights[0] * quantiles[0]) + Math.Abs(Weights[^1] * quantiles[^1]) < Negligible * size;
        return halvesAgree && thirdsAgree && diesAway && !MayBeHeavy(farLogDensities) ? first + second + third : null;
    }

    private static double Below(double t) => 1 / (1 + Portable.Exp(Portable.Exp(-t) - Portable.Exp(t)));

    /// <summary>A density that has overflowed into NaN counts as zero.</summary>
    private static bool MayBeHeavy(ReadOnlySpan<double> logs)
    {
        for (var i = 1; i < logs.Length; i++)
        {
            if (i != FarCount && logs[i - 1] - logs[i] < LeastPower * FarStep)
            {
                return true;
            }
        }

        return false;
    }
}
