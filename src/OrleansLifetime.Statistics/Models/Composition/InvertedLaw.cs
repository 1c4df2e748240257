using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Formulas.Implicit;
using OrleansLifetime.Numerics.Formulas.LogSpace;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Statistics.Models.Composition;

/// <summary>
/// The functions of a baseline that is given by its quantile function Q alone. The cdf at x is the u for which Q(u) = x,
/// found as log odds so that both tails keep their digits, and the density is 1 / Q′(u) (Parzen 1979).
/// </summary>
internal static class InvertedLaw
{
    private static readonly Expr Position = Expr.Variable("@position"), LogOdds = Expr.Variable("@logOdds");

    public static ModelFormulas Of(Model model, int part, Support axis)
    {
        var (quantile, logQuantile, logSlope) = InLogOdds(model, part);
        var (median, spread) = (quantile.Substitute(LogOdds, 0), quantile.Substitute(LogOdds, 1) - quantile.Substitute(LogOdds, -1));
        Expr Standardised(Expr time) => Hyperbolic.Asinh((time - median) / spread);

        // With the log odds as sinh of the position, power tails and exponential ones alike are nearly straight.
        var gap = axis == Support.Positive ? Hyperbolic.Asinh(logQuantile - Expr.Log(Model.X)) : Standardised(quantile) - Standardised(Model.X);
        var excess = gap.Substitute(LogOdds, Hyperbolic.Sinh(Position));
        var inputs = model.Variables.Where(excess.DependsOn).Append(Model.X).Select(variable => (variable, variable));
        var logOdds = Hyperbolic.Sinh(Root.Of(excess, -excess / excess.Derivative(Position), Position, [.. inputs], mayJump: false));

        var (logPdf, logCdf, logSurvival) = (-logSlope.Substitute(LogOdds, logOdds), Logs.OfLogistic(logOdds), Logs.OfLogistic(-logOdds));
        return new(logPdf, logCdf, logSurvival, logPdf - logSurvival, Expr.Exp(logCdf));
    }

    /// <summary>Q and ln Q′ as formulas in <see cref="Model.X"/>, which stands for the log odds. NaN where Q falls.</summary>
    public static Expr[] QuantileAndLogSlope(Model model, int part)
    {
        var (quantile, _, logSlope) = InLogOdds(model, part);
        return [quantile.Substitute(LogOdds, Model.X), logSlope.Substitute(LogOdds, Model.X)];
    }

    private static (Expr Quantile, Expr LogQuantile, Expr LogSlope) InLogOdds(Model model, int part)
    {
        var algebra = new Algebra();
        var (level, _) = algebra.Pair(
            algebra.OfLog(Logs.OfLogistic(LogOdds), Enclosure.Unit),
            algebra.OfLog(Logs.OfLogistic(-LogOdds), Enclosure.Unit));
        var (value, slope) = new PartTerms(algebra, model, part).With(Definition.Level, new(level, 1)).Of(model.Parts[part].Law.Syntax);
        return (algebra.ValueOf(value), algebra.LogOf(value), algebra.LogOf(slope));
    }
}
