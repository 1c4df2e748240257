using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models;

/// <summary>Spreads a support over about −700 to 700: by log x for positive times, by asinh x for real ones.</summary>
internal static class SupportAxis
{
    public static double TimeAt(Support support, double position) =>
        support == Support.Real ? 0.5 * (Portable.Expm1(position) - Portable.Expm1(-position)) : Portable.Exp(position);

    public static double PositionOf(Support support, double time)
    {
        if (support == Support.Positive)
        {
            return Portable.Log(Math.Max(time, 0));
        }

        var size = Math.Abs(time);
        return Math.CopySign(size > 1e100 ? Portable.Log(size) + Portable.Log(2) : Portable.Log1p(size + (size * size / (1 + Math.Sqrt(1 + (size * size))))), time);
    }

    /// <summary>The logarithm of d time / d position.</summary>
    public static double LogSpeed(Support support, double position) =>
        support == Support.Real ? Math.Abs(position) + Portable.Log(0.5 + (0.5 * Portable.Exp(-2 * Math.Abs(position)))) : position;
}
