using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models;

/// <summary>Spreads a support over about −700 to 700: by log x for positive times, by asinh x for real ones.</summary>
internal static class SupportAxis
{
    public static double TimeAt(Support support, double position) =>
        support == Support.Real ? Hyperbolic.Sinh(position) : Portable.Exp(position);

    public static Expr TimeAt(Support support, Expr position) => support == Support.Real ? Hyperbolic.Sinh(position) : Expr.Exp(position);

    public static double PositionOf(Support support, double time) =>
        support == Support.Real ? Hyperbolic.Asinh(time) : Portable.Log(Math.Max(time, 0));

    /// <summary>The logarithm of d time / d position.</summary>
    public static double LogSpeed(Support support, double position) =>
        support == Support.Real ? Math.Abs(position) + Portable.Log(0.5 + (0.5 * Portable.Exp(-2 * Math.Abs(position)))) : position;
}
