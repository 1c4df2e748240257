using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Special;

/// <summary>
/// The logarithm of one tail of the gamma law over its kernel y^a exp(−y) / Γ(a), from a, log y and the side: 1 for the lower tail, −1 for the upper.
/// A second primitive gives the two derivatives in a, so that values alone do not pay for them.
/// </summary>
internal sealed unsafe class IncompleteGamma(bool derivatives) : Primitive
{
    private static readonly IncompleteGamma Values = new(derivatives: false), Derivatives = new(derivatives: true);

    public override string Name => derivatives ? "gamma-tail-derivatives" : "gamma-tail";

    public override int OutputCount => derivatives ? 2 : 1;

    /// <summary>log(y^a exp(−y) / Γ(a)).</summary>
    public static Expr LogKernel(Expr a, Expr y, Expr logY) =>
        (0.5 * Expr.Log(a)) - StandardNormal.LogRootTwoPi - LogGamma.StirlingError(a) - DirectTail.Deviance(a, y, logY - Expr.Log(a));

    public static DirectTail Tail(Expr a, Expr y, Expr logY)
    {
        var side = Expr.IfLess(logY, Expr.Log(a + 3), 1, -1);
        var floor = Expr.IfLess(0, side, DirectTail.TinyShape, 0);
        var ratio = Expr.Call(Values, 0, Expr.Max(a, floor), logY, side);
        var (kernel, tiny) = (LogKernel(a, y, logY), a * (1 / DirectTail.TinyShape) * (LogKernel(DirectTail.TinyShape, y, logY) + ratio));
        return new(side, Expr.IfLess(a, floor, tiny, kernel + ratio), Expr.IfLess(a, floor, tiny - kernel, ratio));
    }

    public override Expr Partial(int output, int argument, IReadOnlyList<Expr> arguments)
    {
        Expr[] all = [.. arguments];
        var hazard = arguments[2] * Expr.Exp(-Expr.Call(Values, 0, all));
        return (derivatives, output, argument) switch
        {
            (_, _, 2) => 0,
            (false, _, 0) => Expr.Call(Derivatives, 0, all),
            (false, _, _) => hazard - arguments[0] + Expr.Exp(arguments[1]),
            (true, 0, 0) => Expr.Call(Derivatives, 1, all),
            (true, 0, _) => -(hazard * Expr.Call(Derivatives, 0, all)) - 1,
            _ => double.NaN,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply<V>(double** arguments, double** results, int count)
    {
        for (var i = 0; i < count; i += V.Count)
        {
            var (a, y, side) = (V.Load(arguments[0] + i), V.Min(1e300, VectorMath.Exp(V.Load(arguments[1] + i))), V.Load(arguments[2] + i));
            var central = V.Less(TailMethods.LargeShape, a) & V.Less(V.Abs(y - a), a * 0.5);
            var (lower, upper) = (V.Less(0.0, side) & ~central, V.Less(side, 0.0) & ~central);
            var tail = V.Any(lower) ? Series(a, y, lower) : default;
            if (V.Any(upper))
            {
                var fraction = derivatives ? Fraction<SingleJet<V>, V>(a, y, upper) : Fraction<PlainNumber<V>, V>(a, y, upper);
                tail = ShapeJet<V>.Select(upper, fraction, tail);
            }

            if (V.Any(central))
            {
                tail = ShapeJet<V>.Select(central, TailMethods.LogIntegral(new Integrand<V>(a, y, -side), side * (a - y), y), tail);
            }

            Outputs.Store<V>(results, i, derivatives ? [tail.A, tail.AA] : [tail.Value]);
        }
    }

    /// <summary>The sum of y^n / (a (a + 1) … (a + n)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ShapeJet<V> Series<V>(V a, V y, V active)
        where V : unmanaged, ILanes<V>
    {
        V term = 1.0, sum = 1.0, slope = 0.0, curvature = 0.0, harmonic = 0.0, squares = 0.0;
        for (var n = 1; n < TailMethods.MaxTerms && V.Any(active); n++)
        {
            var inverse = 1.0 / (a + n);
            term = active & (term * (y * inverse));
            harmonic += inverse;
            squares = V.Fma(inverse, inverse, squares);
            sum += term;
            slope = V.Fma(-term, harmonic, slope);
            curvature = V.Fma(term, V.Fma(harmonic, harmonic, squares), curvature);
            active &= V.Less(sum * (TailMethods.Tolerance / 4), term);
        }

        slope /= sum;
        return new(VectorMath.Log(sum / a), slope - (1.0 / a), 0.0, V.Fma(-slope, slope, curvature / sum) + (1.0 / (a * a)), 0.0, 0.0);
    }

    private static ShapeJet<V> Fraction<T, V>(V a, V y, V active)
        where T : struct, IShapeNumber<T, V>
        where V : unmanaged, ILanes<V> => TailMethods.LogReciprocal<Legendre<T, V>, T, V>(new(a, y), active);

    private readonly struct Legendre<T, V>(V a, V y) : IContinuedFraction<T>
        where T : struct, IShapeNumber<T, V>
        where V : unmanaged, ILanes<V>
    {
        public T Start => T.Linear(y - a + 1.0, -1.0, 0.0);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (T Numerator, T Denominator) Term(int n) => (T.Linear((a - n) * n, n, 0.0), Start + (V)(2.0 * n));
    }

    /// <summary>The kernel at y·exp(direction·distance), over that at y.</summary>
    private readonly struct Integrand<V>(V a, V y, V direction) : ITailIntegrand<V>
        where V : unmanaged, ILanes<V>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (V Log, V SlopeInA, V SlopeInB) At(V distance)
        {
            var step = direction * distance;
            VectorMath.OrdinaryExp(step, out var rise);
            return ((a * step) - (y * rise), step, 0.0);
        }
    }
}
