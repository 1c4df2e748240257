using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Special;

/// <summary>log Γ and log B for positive arguments. The primitive is the error of Stirling's formula, with two derivatives.</summary>
internal sealed unsafe class LogGamma : Primitive
{
    private const int Shift = 10;

    private static readonly LogGamma Instance = new();

    public override string Name => "stirling-error";

    public override int OutputCount => 3;

    /// <summary>B(2k) / (2k (2k − 1)), with B the Bernoulli numbers.</summary>
    private static ReadOnlySpan<double> Series =>
        [1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360, 1.0 / 156, -3617.0 / 122400];

    public static Expr Of(Expr a) => ((a - 0.5) * Expr.Log(a)) - a + StandardNormal.LogRootTwoPi + StirlingError(a);

    /// <summary>Stirling's terms are cancelled by hand, so this stays accurate when one argument is huge.</summary>
    public static Expr OfBeta(Expr a, Expr b) =>
        StirlingErrorOfBeta(a, b) + StandardNormal.LogRootTwoPi
        - (a * Log1pOfRatio(b, a)) - (b * Log1pOfRatio(a, b)) + (0.5 * (Expr.Log(a + b) - Expr.Log(a) - Expr.Log(b)));

    public static Expr StirlingError(Expr a) => Expr.Call(Instance, 0, a);

    public static Expr StirlingErrorOfBeta(Expr a, Expr b) => StirlingError(a) + StirlingError(b) - StirlingError(a + b);

    /// <summary>log(1 + a / b), even where a / b overflows.</summary>
    public static Expr Log1pOfRatio(Expr a, Expr b) => Expr.IfLess(a, b, Expr.Log1p(a / b), Expr.Log(a + b) - Expr.Log(b));

    public override Expr Partial(int output, int argument, IReadOnlyList<Expr> arguments) =>
        output < 2 ? Expr.Call(this, output + 1, arguments[0]) : double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply<V>(double** arguments, double** results, int count)
    {
        for (var i = 0; i < count; i += V.Count)
        {
            var a = V.Load(arguments[0] + i);
            var small = V.Less(a, Shift);
            var shifted = V.Select(small, a + Shift, a);
            var inverse = 1.0 / shifted;
            V value = 0.0, slope = 0.0, curvature = 0.0, power = inverse;
            for (var k = 0; k < Series.Length; k++, power *= inverse * inverse)
            {
                value += power * Series[k];
                slope -= power * inverse * (Series[k] * ((2 * k) + 1));
                curvature += power * inverse * inverse * (Series[k] * ((2 * k) + 1) * ((2 * k) + 2));
            }

            if (V.Any(small))
            {
                V product = 1.0, sum = 0.0, squares = 0.0;
                for (var k = 0; k < Shift; k++)
                {
                    var reciprocal = 1.0 / (a + k);
                    (product, sum, squares) = (product * (a + k), sum + reciprocal, V.Fma(reciprocal, reciprocal, squares));
                }

                var (logA, logShifted) = (VectorMath.Log(a), VectorMath.Log(shifted));
                value += small & (((shifted - 0.5) * logShifted) - Shift - VectorMath.Log(product) - ((a - 0.5) * logA));
                slope += small & (logShifted - (inverse * 0.5) - sum - logA + (0.5 / a));
                curvature += small & ((inverse * V.Fma(inverse, 0.5, 1.0)) + squares - ((1.0 + (0.5 / a)) / a));
            }

            Outputs.Store(results, i, value, slope, curvature);
        }
    }
}
