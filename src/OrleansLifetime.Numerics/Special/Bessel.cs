using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Formulas.Implicit;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Special;

/// <summary>
/// The modified Bessel functions of a positive z, from their integrals, which also give their derivatives in the order.
/// Sections are those of the NIST Digital Library of Mathematical Functions.
/// </summary>
internal static class Bessel
{
    private static readonly Expr V = Expr.Variable("@bessel"), Order = Expr.Variable("@order"), LogZ = Expr.Variable("@logZ");

    /// <summary>ln(eᶻ K(z)). By 10.32.9, K = ½ ∫ exp(ν v − z cosh v) dv.</summary>
    public static Expr LogScaledK(Expr order, Expr logZ)
    {
        // z (cosh v − 1), with z kept in the exponent.
        var drop = Expr.Expm1(-Expr.Abs(V));
        var rise = 0.5 * Expr.Exp(LogZ + Expr.Abs(V)) * drop * drop;
        return OverTheLine((Order * V) - rise, order, logZ) - Portable.Log(2);
    }

    /// <summary>ln(e⁻ᶻ I(z)) for an order above −1, from two higher orders by 10.29.1.</summary>
    public static Expr LogScaledI(Expr order, Expr logZ) =>
        Logs.Sum(ByPoisson(order + 2, logZ), Expr.Log(2 * (order + 1)) - logZ + ByPoisson(order + 1, logZ));

    /// <summary>
    /// By 10.32.2, I = (z/2)^ν / (√π Γ(ν + ½)) · ∫ (1 − t²)^(ν − ½) exp(z t) dt from −1 to 1. Here v is the log odds of
    /// p = (1 + t)/2.
    /// </summary>
    private static Expr ByPoisson(Expr order, Expr logZ)
    {
        var (logP, logQ) = (Logs.OfLogistic(V), Logs.OfLogistic(-V));
        var integral = OverTheLine(((Order + 0.5) * (logP + logQ)) - (2 * Expr.Exp(LogZ + logQ)), order, logZ);
        return integral + (order * (logZ + Portable.Log(2))) - (0.5 * Portable.Log(Math.PI)) - LogGamma.Of(order + 0.5);
    }

    private static Expr OverTheLine(Expr logIntegrand, Expr order, Expr logZ) =>
        LogIntegral.Of(logIntegrand, V, double.NegativeInfinity, double.PositiveInfinity, [(Order, order), (LogZ, logZ)]);
}
