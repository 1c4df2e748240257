namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>
/// Computes a sum that cancels towards an end of the support, as sinh(x) − x does at 0, from its derivative, which
/// usually does not. For a function s that vanishes at that end, let L(y) = log|x·s′| at x·exp(y), c = L′(0) and
/// r = −L″(0) / c². Then y(z) = −log(1 + r·z) / (r·c) runs out to the end, and
/// <code>
///     s(x) = x·s′(x) / c · ∫₀^∞ exp(L(y(z)) − L(0)) / (1 + r·z) dz.
/// </code>
/// In a power tail (r = 0) and in a Weibull tail the integrand is all but exp(−z), so a short Gauss–Laguerre rule will do.
/// That s vanishes is not proved: the integral is used only where it equals the plain sum within that one's error.
/// </summary>
internal sealed class TailIntegral
{
    /// <summary>A sum this much smaller than its addends has eleven digits left, and the integral takes over.</summary>
    private const double Cancelled = 1e-5;

    /// <summary>Some fifty roundings of the addends, and more in proportion to the logarithm that they came from.</summary>
    private const double PlainError = 1e-14;

    /// <summary>An integral this near to 1 shows an integrand so near to exp(−z) that the rule has about ten digits.</summary>
    private const double NearOne = 0.12;

    /// <summary>The step in y of the differences that give c and r. Any values near the true ones serve.</summary>
    private const double Step = 1.0 / 1024;

    /// <summary>Stands for r = 0, where y(z) is 0/0, and for a negative r, where it stops short of the end.</summary>
    private const double LeastCurvature = 1e-9;

    /// <summary>Cancellation that only sets in where the addends are below exp of this is not worth the work.</summary>
    private const double FarthestLog = -2000;

    /// <summary>The rule holds eleven copies of the derivative, so a longer one would take too long to compile.</summary>
    private const int MostNodes = 800;

    /// <summary>Abramowitz and Stegun (1964), table 25.9, with n = 8.</summary>
    private static readonly (double Node, double Weight)[] Laguerre =
    [
        (0.170279632305101, 0.3691885893416375), (0.9037017767993799, 0.41878678081434295),
        (2.2510866298661307, 0.1757949866371718), (4.266700170287659, 0.03334349226121565),
        (7.0459054023934655, 0.0027945362352256725), (10.758516010180996, 9.076508773358213e-05),
        (15.740678641278004, 8.485746716272531e-07), (22.863131736889265, 1.0480011748715104e-09),
    ];

    private readonly Signed integral;

    /// <summary>Below 1 where the integral is both needed and to be trusted.</summary>
    private readonly Expr misfit;

    private TailIntegral(Expr x, Signed slope, Signed scale, ScaledSum plain)
    {
        // L(y) − L(0). log x moves by itself, since x·exp(y) may underflow.
        Expr Rise(Expr y) => y - slope.Log + slope.Log.Substitute(
            new Dictionary<Expr, Expr> { [x] = x * Expr.Exp(y), [Expr.Log(x)] = Expr.Log(x) + y });

        var (ahead, behind) = (Rise(Step), Rise(-Step));
        var c = (ahead - behind) / (2 * Step);
        var r = Expr.Max(-(ahead + behind) / (Step * Step) / (c * c), LeastCurvature);
        Expr rule = 0;
        foreach (var (z, weight) in Laguerre)
        {
            var stretch = Expr.Log1p(r * z);
            rule += weight * Expr.Exp(z - stretch + Rise(-stretch / (r * c)));
        }

        integral = new(
            slope.Log - scale.Log + Expr.Log(Expr.Abs(x)) + Expr.Log(rule / Expr.Abs(c)),
            slope.Sign * scale.Sign * Expr.Sign(x) * Expr.Sign(c));

        var gap = Expr.Abs((integral.Sign * Expr.Exp(integral.Log - plain.LogUnit)) - plain.Total) / plain.Size;
        var disagreement = gap / (PlainError * (1 + Expr.Abs(plain.LogUnit)));
        misfit = Expr.Max(Expr.Max(plain.Remainder / Cancelled, Expr.Abs(rule - 1) / NearOne), disagreement);
    }

    /// <summary>Whether the sum loses its digits anywhere on a ladder of points out to both ends.</summary>
    public static bool IsNeeded(Algebra algebra, ScaledSum sum)
    {
        var remainder = Expr.IfLess(FarthestLog, sum.LogUnit, sum.Remainder, 1);
        return algebra.AlongSupport(remainder).Any(share => share < Cancelled);
    }

    /// <summary>For a sum that, times <paramref name="scale"/>, has the derivative <paramref name="slope"/>.</summary>
    public static TailIntegral? Of(Expr x, Signed slope, Signed scale, ScaledSum plain) =>
        Expr.Nodes(slope.Log).Count > MostNodes ? null : new(x, slope, scale, plain);

    public Expr ValueOr(Expr plain) => Expr.IfLess(misfit, 1, integral.Sign * Expr.Exp(integral.Log), plain);

    public Signed Or(Signed plain) =>
        new(Expr.IfLess(misfit, 1, integral.Log, plain.Log), Expr.IfLess(misfit, 1, integral.Sign, plain.Sign));
}
