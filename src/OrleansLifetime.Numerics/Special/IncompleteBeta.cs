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
    private static readonly IncompleteBeta Values = new(derivatives: false), Derivatives = new(derivatives: true);

    public override string Name => derivatives ? "beta-tail-derivatives" : "beta-tail";

    public override int OutputCount => derivatives ? 5 : 1;

    /// <summary>log(x^a y^b / B(a, b)), where y = 1 − x.</summary>
    public static Expr LogKernel(Expr a, Expr b, (Expr Value, Expr Log) x, (Expr Value, Expr Log) y) =>
        (0.5 * (Expr.Log(a) + Expr.Log(b) - Expr.Log(a + b))) - StandardNormal.LogRootTwoPi - LogGamma.StirlingErrorOfBeta(a, b)
        - DirectTail.Deviance(a, (a + b) * x.Value, x.Log + LogGamma.Log1pOfRatio(b, a))
        - DirectTail.Deviance(b, (a + b) * y.Value, y.Log + LogGamma.Log1pOfRatio(a, b));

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
            var (x, y) = (1.0 / (1.0 + VectorMath.Exp(-logit)), 1.0 / (1.0 + VectorMath.Exp(logit)));
            var (slope, smaller) = ((a * y) - (b * x), V.Min(a, b));
            var central = V.Less(TailMethods.LargeShape, smaller) & V.Less(slope, smaller * 0.4);
            ShapeJet<V> tail = default;
            if (!V.All(central))
            {
                tail = derivatives ? Fraction<ShapeJet<V>, V>(a, b, x, y, ~central) : Fraction<PlainNumber<V>, V>(a, b, x, y, ~central);
            }

            if (V.Any(central))
            {
                tail = ShapeJet<V>.Select(central, TailMethods.LogIntegral(new Integrand<V>(a, b, x, y), slope, (a + b) * x * y), tail);
            }

            Outputs.Store<V>(results, i, derivatives ? [tail.A, tail.B, tail.AA, tail.AB, tail.BB] : [tail.Value]);
        }
    }

    private static ShapeJet<V> Fraction<T, V>(V a, V b, V x, V y, V active)
        where T : struct, IShapeNumber<T, V>
        where V : unmanaged, ILanes<V> => TailMethods.LogReciprocal<DiDonatoMorris<T, V>, T, V>(new(a, b, x, y), active);

    /// <summary>The fraction of DiDonato and Morris (1992), which takes 1 − x apart from x and so suits a huge shape.</summary>
    private readonly struct DiDonatoMorris<T, V>(V a, V b, V x, V y) : IContinuedFraction<T>
        where T : struct, IShapeNumber<T, V>
        where V : unmanaged, ILanes<V>
    {
        private readonly T lead = T.Linear((a * y) - (b * x) + 1.0, y, -x);

        public T Start => lead * APlus(0) * T.Reciprocal(APlus(1));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public (T Numerator, T Denominator) Term(int n)
        {
            var inverse = T.Reciprocal(APlus((2 * n) - 1));
            var shared = T.Linear((b - n) * x * n, 0.0, x * n) * inverse;
            return (
                APlus(n - 1) * inverse * T.Linear((a + b + (n - 1.0)) * x, x, x) * shared,
                shared + (V)(double)n + (APlus(n) * T.Reciprocal(APlus((2 * n) + 1)) * (lead + ((1.0 + y) * n))));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private T APlus(double n) => T.Linear(a + n, 1.0, 0.0);
    }

    /// <summary>The kernel at a distance below the logit, over that at the logit.</summary>
    private readonly struct Integrand<V>(V a, V b, V x, V y) : ITailIntegrand<V>
        where V : unmanaged, ILanes<V>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (V Log, V SlopeInA, V SlopeInB) At(V distance)
        {
            VectorMath.OrdinaryExp(distance, out var rise);
            var (logX, logY) = (-VectorMath.OrdinaryLog1p(y * rise), -VectorMath.OrdinaryLog1p(-x * rise / (1.0 + rise)));
            return ((a * logX) + (b * logY), logX, logY);
        }
    }
}
