namespace OrleansLifetime.Numerics.Formulas;

/// <summary>Arithmetic on numbers that are held as their logarithms. A negligible term adds no derivative, even a NaN.</summary>
internal static class Logs
{
    private const double Negligible = -700;
    private const double LogOfHalf = -0.6931471805599453;

    /// <summary>ln(eᵃ + eᵇ).</summary>
    public static Expr Sum(Expr a, Expr b)
    {
        if (a.Is(double.NegativeInfinity) || b.Is(double.NegativeInfinity))
        {
            return a.Is(double.NegativeInfinity) ? b : a;
        }

        var (larger, smaller) = (Expr.IfLess(a, b, b, a), Expr.IfLess(a, b, a, b));
        var sum = larger + Expr.IfLess(smaller - larger, Negligible, 0, Expr.Log1p(Expr.Exp(smaller - larger)));
        return Expr.IfLess(larger, double.MinValue, larger, sum);
    }

    /// <summary>ln(1 − eᵃ), in the two forms of Mächler (2012). An a above 0 by rounding counts as 0.</summary>
    public static Expr OfComplement(Expr a) => Expr.IfLess(
        a,
        LogOfHalf,
        Expr.IfLess(a, Negligible, -Expr.Exp(Expr.Max(a, 2 * Negligible)), Expr.Log1p(-Expr.Exp(a))),
        Expr.Log(-Expr.Expm1(Expr.Min(0, a))));

    /// <summary>The logarithm of the probability that has these log odds.</summary>
    public static Expr OfLogistic(Expr logOdds) => Expr.IfLess(logOdds, 0, logOdds, 0) - Expr.Log1p(Expr.Exp(-Expr.Abs(logOdds)));
}
