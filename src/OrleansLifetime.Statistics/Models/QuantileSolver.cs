using OrleansLifetime.Numerics.Formulas;

namespace OrleansLifetime.Statistics.Models;

/// <summary>
/// Inverts a cdf by Newton's method inside a shrinking bracket. It works on asinh of the log odds against log x (asinh x on
/// the real line), where exponential and power tails alike are nearly straight.
/// </summary>
internal sealed class QuantileSolver
{
    private const int MaxSteps = 200;
    private const double Lowest = -744.4, Highest = 709.7;

    private static readonly Expr Position = Expr.Variable("@position"), Target = Expr.Variable("@target");

    private readonly ModelKernel kernel;
    private readonly Support support;

    public QuantileSolver(Model model) => (kernel, support) = (new(model, () => NewtonStep(model), Position, Target), model.Support);

    /// <summary>Solves at most a chunk. Where the log odds are NaN, the time is left as it was.</summary>
    public void Solve(ReadOnlySpan<double> parameters, ReadOnlySpan<double> logOdds, Span<double> times)
    {
        var count = logOdds.Length;
        Span<double> inputs = stackalloc double[2 * count], outputs = stackalloc double[2 * count];
        Span<Bracket> brackets = stackalloc Bracket[count];
        logOdds.CopyTo(inputs[count..]);
        var open = 0;
        for (var i = 0; i < count; i++)
        {
            brackets[i] = new Bracket { Low = Lowest, High = Highest, LastStep = double.PositiveInfinity, Open = double.IsFinite(logOdds[i]) };
            inputs[i] = double.IsInfinity(logOdds[i]) ? logOdds[i] : 0;
            open += brackets[i].Open ? 1 : 0;
        }

        for (var step = 0; step < MaxSteps && open > 0; step++)
        {
            kernel.Run(parameters, inputs, outputs);
            for (var i = 0; i < count; i++)
            {
                if (brackets[i].Open)
                {
                    inputs[i] = brackets[i].Next(inputs[i], outputs[i], outputs[count + i]);
                    open -= brackets[i].Open ? 0 : 1;
                }
            }
        }

        for (var i = 0; i < count; i++)
        {
            times[i] = double.IsNaN(logOdds[i]) ? times[i] : SupportAxis.TimeAt(support, inputs[i]);
        }
    }

    /// <summary>How far the position is above the target, and Newton's step.</summary>
    private static Expr[] NewtonStep(Model model)
    {
        static Expr Stretch(Expr z) => Expr.IfLess(Expr.Abs(z), 1e100, Expr.Sqrt(1 + (z * z)), Expr.Abs(z));
        static Expr Asinh(Expr z) => Expr.IfLess(z, 0, -1, 1) * Expr.Log(Expr.Abs(z) + Stretch(z));

        // Where one tail has broken down, the other tells the side.
        var odds = model.LogCdf - model.LogSurvival;
        var excess = Expr.IfLess(double.NegativeInfinity, Expr.Abs(odds), Asinh(odds) - Asinh(Target),
            Expr.IfLess(-1e-9, model.LogCdf, double.PositiveInfinity, Expr.IfLess(-1e-9, model.LogSurvival, double.NegativeInfinity, double.NaN)));
        var (time, speed) = model.Support == Support.Real
            ? (0.5 * (Expr.Expm1(Position) - Expr.Expm1(-Position)), Stretch(Model.X))
            : (Expr.Exp(Position), Model.X);
        var step = -excess * Stretch(odds) * Expr.Exp(model.LogCdf - model.Formulas.LogHazard - Expr.Log(speed));
        return [excess.Substitute(Model.X, time), step.Substitute(Model.X, time)];
    }

    private struct Bracket
    {
        public double Low, High, LastStep;
        public bool Open;

        public double Next(double position, double excess, double step)
        {
            if (Math.Abs(excess) < 1e-10)
            {
                Open = false;
                return Math.Abs(step) < 1e-3 ? position + step : position;
            }

            // Formulas overflow far from 1, so an undefined value is taken to lie beyond the root.
            (Low, High) = excess > 0 || (double.IsNaN(excess) && position > 0) ? (Low, position) : (position, High);
            var enclosed = Low > Lowest && High < Highest;
            var reach = 4 + Math.Abs(position);
            var next = position + Math.Clamp(step, -reach, reach);
            if (!(next > Low && next < High) || (enclosed && Math.Abs(step) > 0.5 * LastStep))
            {
                next = Math.Clamp(0.5 * (Low + High), position - reach, position + reach);
            }

            LastStep = Math.Abs(next - position);
            Open = High - Low > 4e-16 * Math.Abs(position) && (step == 0 || position + step != position);
            return Open ? next
                : double.IsNaN(excess) ? double.NaN
                : position < Lowest + 1e-9 ? double.NegativeInfinity
                : position > Highest - 1e-9 ? double.PositiveInfinity
                : position;
        }
    }
}
