using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Formulas.Implicit;

namespace OrleansLifetime.Statistics.Models;

/// <summary>
/// Inverts a cdf numerically. It works on asinh of the log odds against log x (asinh x on the real line), where
/// exponential and power tails alike are nearly straight.
/// </summary>
internal static class QuantileSolver
{
    // A log probability this near to 0 shows which tail x is in, even if the other's formula has broken down.
    private const double NearlyCertain = -1e-9;

    private static readonly Expr Position = Expr.Variable("@position"), Target = Expr.Variable("@target");

    /// <summary>The time at which log(F / S) has this value, as a formula that can be differentiated. NaN gives NaN at no cost.</summary>
    public static Expr TimeAt(Model model, Expr logOdds)
    {
        var odds = model.LogCdf - model.LogSurvival;
        var side = Expr.IfLess(NearlyCertain, model.LogCdf, double.PositiveInfinity,
            Expr.IfLess(NearlyCertain, model.LogSurvival, double.NegativeInfinity, double.NaN));
        var excess = Expr.IfLess(double.NegativeInfinity, Expr.Abs(odds), Hyperbolic.Asinh(odds) - Hyperbolic.Asinh(Target), side);
        var speed = model.Support == Support.Real ? Hyperbolic.Stretch(Model.X) : Model.X;
        var step = -excess * Hyperbolic.Stretch(odds) * Expr.Exp(model.LogCdf - model.Formulas.LogHazard - Expr.Log(speed));

        var time = SupportAxis.TimeAt(model.Support, Position);
        var finite = Expr.IfLess(Expr.Abs(logOdds), double.PositiveInfinity, logOdds, double.NaN);
        var root = Root.Of(excess.Substitute(Model.X, time), step.Substitute(Model.X, time), Position, [.. model.Variables.Zip(model.Variables), (Target, finite)]);
        var solved = time.Substitute(Position, Expr.IfLess(Expr.Abs(logOdds), double.PositiveInfinity, root, logOdds));
        return model.HasEnds ? Expr.Min(model.Ends.Upper, Expr.Max(model.Ends.Lower, solved)) : solved;
    }
}
