using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Special;

/// <summary>
/// The logarithm of the beta law's lower tail over its kernel x^a (1 − x)^b / B(a, b), from a, b and the logit of x.
/// A second primitive gives the derivatives in a, b, aa, ab and bb, so that values alone do not pay for them.
/// </summary>
internal sealed unsafe class IncompleteBeta(bool derivatives) : Primitive
{
    /// <summary>This many standard deviations from the mode, the fraction needs about twenty terms however large the shapes.</summary>
    private const double CentralDeviations = 4;

    private const double LogOfTinyValue = -200;

    private static readonly IncompleteBeta Values = new(derivatives: false), Derivatives = new(derivatives: true);

    public override string Name => derivatives ? "beta-tail-derivatives" : "beta-tail";

    public override int OutputCount => derivatives ? 5 : 1;

    /// <summary>log(x^a y^b / B(a, b)), where y = 1 − x.</summary>
    public static Expr LogKernel(Expr a, Expr b, (Expr Value, Expr Log) x, (Expr Value, Expr Log) y) =>
        (0.5 * (Expr.Log(a) + Expr.Log(b) - Expr.Log(a + b))) - StandardNormal.LogRootTwoPi - LogGamma.StirlingErrorOfBeta(a, b)
        - DirectTail.Deviance(a, (a + b) * Smooth(x), x.Log + LogGamma.Log1pOfRatio(b, a))
        - DirectTail.Deviance(b, (a + b) * Smooth(y), y.Log + LogGamma.Log1pOfRatio(a, b));

    public static DirectTail Tail(Expr a, Expr b, (Expr Value, Expr Log) x, (Expr Value, Expr Log) y)
    {
        const double Tiny = DirectTail.TinyShape;
        var side = Expr.IfLess(x.Log - y.Log, Expr.Log1p(a) - Expr.Log1p(b), 1, -1);
        Expr BySide(Expr lower, Expr upper) => Expr.IfLess(0, side, lower, upper);

        var own = BySide(a, b);
        var ratio = Expr.Call(Values, 0, Expr.Max(own, Tiny), BySide(b, a), side * (x.Log - y.Log));

        // With both shapes tiny the tail is b / (a + b), which is not linear in a and is taken out first.
        var atTiny = BySide(LogKernel(Tiny, b, x, y) + LogGamma.Log1pOfRatio(Tiny, b), LogKernel(a, Tiny, x, y) + LogGamma.Log1pOfRatio(Tiny, a)) + ratio;
        var (kernel, tiny) = (LogKernel(a, b, x, y), (own * (1 / Tiny) * atTiny) - BySide(LogGamma.Log1pOfRatio(a, b), LogGamma.Log1pOfRatio(b, a)));
        return new(side, Expr.IfLess(own, Tiny, tiny, kernel + ratio), Expr.IfLess(own, Tiny, tiny - kernel, ratio));
    }

    public override Expr Partial(int output, int argument, IReadOnlyList<Expr> arguments)
    {
        Expr[] all = [.. arguments];
        var hazard = Expr.Exp(-Expr.Call(Values, 0, all));
        var x = Expr.Exp(Expr.IfLess(all[2], 0, all[2], 0)) / (1 + Expr.Exp(-Expr.Abs(all[2])));
        var y = Expr.Exp(Expr.IfLess(all[2], 0, 0, -all[2])) / (1 + Expr.Exp(-Expr.Abs(all[2])));
        return (derivatives, output, argument) switch
        {
            (false, _, < 2) => Expr.Call(Derivatives, argument, all),
            (false, _, _) => hazard - (all[0] * y) + (all[1] * x),
            (true, < 2, < 2) => Expr.Call(Derivatives, 2 + output + argument, all),
            (true, < 2, _) => (output == 0 ? -y : x) - (hazard * Expr.Call(Derivatives, output, all)),
            _ => double.NaN,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply<V>(double** arguments, double** results, int count)
    {
        for (var i = 0; i < count; i += V.Count)
        {
            var (a, b, logit) = (V.Load(arguments[0] + i), V.Load(arguments[1] + i), V.Load(arguments[2] + i));
            var odds = VectorMath.Exp(-V.Abs(logit));
            var (larger, isLow) = (1.0 / (1.0 + odds), V.Less(logit, 0.0));
            var (x, y) = (V.Select(isLow, odds * larger, larger), V.Select(isLow, larger, odds * larger));
            var (slope, curvature) = ((a * y) - (b * x), (a + b) * x * y);
            var central = V.Less(TailMethods.LargeShape, V.Min(a, b)) & V.Less(slope, V.Sqrt(curvature) * CentralDeviations);
            if (derivatives)
            {
                BetaFraction<V>.Jet(a, b, x, y, ~central, out var fraction);
                var log = fraction.Log();
                Outputs.Store(results, i, -log.A, -log.B, -log.AA, -log.AB, -log.BB);
            }
            else
            {
                V.Store(results[0] + i, -VectorMath.Log(BetaFraction<V>.Value(a, b, x, y, ~central, out _, out _)));
            }

            if (V.Any(central))
            {
                Overwrite(results, i, central, TailMethods.LogIntegral(new Integrand<V>(a, b, x, y), slope, curvature));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Overwrite<V>(double** results, int index, V mask, in ShapeJet<V> tail)
        where V : unmanaged, ILanes<V>
    {
        ReadOnlySpan<V> values = derivatives ? [tail.A, tail.B, tail.AA, tail.AB, tail.BB] : [tail.Value];
        for (var output = 0; output < values.Length; output++)
        {
            if (results[output] != null)
            {
                V.Store(results[output] + index, V.Select(mask, values[output], V.Load(results[output] + index)));
            }
        }
    }

    /// <summary>The kernel at a distance below the logit, over that at the logit.</summary>
    private readonly struct Integrand<V>(V a, V b, V x, V y) : ITailIntegrand<V>
        where V : unmanaged, ILanes<V>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (V Log, V SlopeInA, V SlopeInB) At(V distance)
        {
            // The larger of x and y changes least and is computed. The other follows from the logit, without cancellation.
            var isLow = V.Less(x, y);
            var step = V.Select(isLow, -distance, distance);
            VectorMath.OrdinaryExp(step, out var rise);
            var logLarger = -VectorMath.OrdinaryLog1p(V.Min(x, y) * rise);
            var (logX, logY) = (V.Select(isLow, logLarger + step, logLarger), V.Select(isLow, logLarger, logLarger + step));
            return ((a * logX) + (b * logY), logX, logY);
        }
    }

    /// <summary>A tiny value such as 1 / (1 + exp t) has derivatives of 0 × ∞ once exp t overflows. Its logarithm's stay finite.</summary>
    private static Expr Smooth((Expr Value, Expr Log) x) => Expr.IfLess(x.Log, LogOfTinyValue, Expr.Exp(x.Log), x.Value);
}
