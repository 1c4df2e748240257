using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Special;

/// <summary>Sine, cosine and arctangent from exactly rounded operations alone.</summary>
internal static unsafe class Trigonometry
{
    private const double HalfPi = Math.PI / 2;
    private const double HalfPiRest = 6.123233995736766e-17;

    public static Expr Sin(Expr t) => t.IsConstant ? First(SinCos<Lanes128>(t.Value).Sin) : Expr.Call(SinCosPrimitive.Instance, 0, t);

    public static Expr Cos(Expr t) => t.IsConstant ? First(SinCos<Lanes128>(t.Value).Cos) : Expr.Call(SinCosPrimitive.Instance, 1, t);

    public static Expr Atan(Expr t) => t.IsConstant ? First(Atan<Lanes128>(t.Value)) : Expr.Call(AtanPrimitive.Instance, 0, t);

    private static double First(Lanes128 lanes) => Unsafe.As<Lanes128, double>(ref lanes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (V Sin, V Cos) SinCos<V>(V t)
        where V : unmanaged, ILanes<V>
    {
        var quarters = V.Floor(V.Fma(t, 1 / HalfPi, 0.5));
        var r = V.Fma(quarters, -HalfPiRest, V.Fma(quarters, -HalfPi, t));
        V sin = 1.0, cos = 1.0;
        for (var n = 18; n > 0; n -= 2)
        {
            sin = V.Fma(r * r * (-1.0 / (n * (n + 1))), sin, 1.0);
            cos = V.Fma(r * r * (-1.0 / (n * (n - 1))), cos, 1.0);
        }

        var quadrant = V.Fma(V.Floor(quarters * 0.25), -4.0, quarters);
        var odd = V.Equal(V.Abs(quadrant - 2.0), 1.0);
        var sign = V.Select(V.Less(quadrant, 2.0), 1.0, -1.0);
        return (sign * V.Select(odd, cos, sin * r), sign * V.Select(odd, -sin * r, cos));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static V Atan<V>(V t)
        where V : unmanaged, ILanes<V>
    {
        // Inverting and twice halving the angle leaves |r| < 0.2, where Taylor's series is short.
        var steep = V.Less(1.0, V.Abs(t));
        var r = V.Select(steep, 1.0 / t, t);
        r /= 1.0 + V.Sqrt(V.Fma(r, r, 1.0));
        r /= 1.0 + V.Sqrt(V.Fma(r, r, 1.0));
        V series = 0.0;
        for (var n = 23; n > 0; n -= 2)
        {
            series = V.Fma(-r * r, series, 1.0 / n);
        }

        var angle = series * r * 4.0;
        return V.Select(steep, V.Select(V.Less(t, 0.0), -HalfPi, HalfPi) - angle, angle);
    }

    private sealed class SinCosPrimitive : Primitive
    {
        public static SinCosPrimitive Instance { get; } = new();

        public override string Name => "sin-cos";

        public override int OutputCount => 2;

        public override Expr Partial(int output, int argument, IReadOnlyList<Expr> arguments) => output == 0 ? Cos(arguments[0]) : -Sin(arguments[0]);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Apply<V>(double** arguments, double** results, int count)
        {
            for (var i = 0; i < count; i += V.Count)
            {
                var (sin, cos) = SinCos(V.Load(arguments[0] + i));
                Outputs.Store(results, i, sin, cos);
            }
        }
    }

    private sealed class AtanPrimitive : Primitive
    {
        public static AtanPrimitive Instance { get; } = new();

        public override string Name => "atan";

        public override Expr Partial(int output, int argument, IReadOnlyList<Expr> arguments) => 1 / (1 + (arguments[0] * arguments[0]));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Apply<V>(double** arguments, double** results, int count)
        {
            for (var i = 0; i < count; i += V.Count)
            {
                V.Store(results[0] + i, Atan(V.Load(arguments[0] + i)));
            }
        }
    }
}
