using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;

namespace OrleansLifetime.Numerics.Approximation;

/// <summary>A scale of time on which a log density may be nearly a polynomial.</summary>
/// <param name="Root">Zero for the logarithm, otherwise which root is taken.</param>
/// <param name="Shift">What is added before the logarithm.</param>
internal readonly record struct TimeAxis(int Root, double Shift = 0)
{
    private static readonly Expr Time = Expr.Variable("time");
    private static readonly Expr Offset = Expr.Variable("offset");

    /// <summary>The scales worth trying for times in increasing order.</summary>
    public static TimeAxis[] Candidates(double[] times)
    {
        var median = times[times.Length / 2];
        return times[0] > 0 ? [new(0), new(0, median / 16), new(0, median / 4), new(0, median), new(2), new(1)] : [new(1)];
    }

    public double[] Forward(double[] times) => Map(times, Root == 0 ? Expr.Log(Time + Offset) : Root == 2 ? Expr.Sqrt(Time) : Time);

    public double[] Back(double[] positions) => Map(positions, Root == 0 ? Expr.Exp(Time) - Offset : Root == 2 ? Time * Time : Time);

    private double[] Map(double[] values, Expr formula)
    {
        var results = new double[values.Length];
        CompiledFormula.Compile([formula], [Offset], [Time]).Evaluate([Shift], values, results);
        return results;
    }
}
