using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Formulas;

/// <summary>The scale on which the real line is searched and integrated: linear near 0, and logarithmic far out.</summary>
internal static class Hyperbolic
{
    // Beyond this a square may overflow, and 1 is nothing beside it.
    private const double Huge = 1e100;

    public static double Sinh(double z) => 0.5 * (Portable.Expm1(z) - Portable.Expm1(-z));

    public static Expr Sinh(Expr z) => 0.5 * (Expr.Expm1(z) - Expr.Expm1(-z));

    /// <summary>√(1 + z²), which is cosh(asinh z).</summary>
    public static Expr Stretch(Expr z) => Expr.IfLess(Expr.Abs(z), Huge, Expr.Sqrt(1 + (z * z)), Expr.Abs(z));

    public static double Asinh(double z)
    {
        var size = Math.Abs(z);
        var log = size > Huge ? Portable.Log(size) + Portable.Log(2) : Portable.Log1p(size + (size * size / (1 + Math.Sqrt(1 + (size * size)))));
        return Math.CopySign(log, z);
    }

    public static Expr Asinh(Expr z)
    {
        var size = Expr.Abs(z);
        return Expr.Sign(z) * Expr.Log1p(size + Expr.IfLess(size, Huge, z * z / (1 + Stretch(z)), size));
    }
}
