using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Special;

/// <summary>The standard normal law, accurate in both tails and with the same bits on every machine.</summary>
internal static unsafe class StandardNormal
{
    public const double LogRootTwoPi = 0.9189385332046728;

    /// <summary>A Chebyshev fit to (z + 4)·r(z) in (z − 4) / (z + 4), highest power first, where z + r(z) is the hazard at z ≥ 0.</summary>
    private static ReadOnlySpan<double> HazardFit =>
    [
        -2.127750899911913e-08, -3.505893247443836e-08, 2.593703637970433e-07, 2.5888250892271904e-07, -1.7011325173221768e-06,
        -5.947322113650183e-07, 8.13184978841887e-06, -2.066126551503171e-06, -3.172765935919984e-05, 2.6074314572395355e-05,
        0.00010490142430447017, -0.0001505893676758459, -0.0002892987321444466, 0.0006655930822840198, 0.0005948583590467411,
        -0.0024858173560453295, -0.00037358651112832263, 0.007961415442013476, -0.004488589811111346, -0.020800454769483657,
        0.03165652748283772, 0.03370366768106973, -0.13822449147883908, 0.06751792792199353, 0.40195670380622966,
        -1.1822045015192728, 1.8048571559157687,
    ];

    public static double Cdf(double z) => z < 0 ? Portable.Exp(LogTail(-z)) : -Portable.Expm1(LogTail(z));

    public static double LogCdf(double z) => z < 0 ? LogTail(-z) : Portable.Log1p(-Portable.Exp(LogTail(z)));

    public static double Quantile(double p) => p switch
    {
        0.5 => 0,
        0 => double.NegativeInfinity,
        1 => double.PositiveInfinity,
        _ => (p < 0.5 ? -1 : 1) * First(Depth<Lanes128>(Portable.Log(Math.Min(p, 1 - p)))),
    };

    /// <summary>The smaller tail at z, with the density as the kernel.</summary>
    public static DirectTail Tail(Expr z)
    {
        var ratio = -Expr.Log(Hazard(Expr.Abs(z)));
        return new(Expr.IfLess(z, 0, 1, -1), ratio - LogRootTwoPi - (0.5 * (z * z)), ratio);
    }

    /// <summary>The z ≥ 0 for which log Φ(−z) is <paramref name="logTail"/>.</summary>
    public static Expr Depth(Expr logTail) => Expr.Call(DepthPrimitive.Instance, 0, logTail);

    /// <summary>φ(z) / Φ(−z), for z ≥ 0.</summary>
    private static Expr Hazard(Expr z) => z + Expr.Call(HazardExcessPrimitive.Instance, 0, z);

    private static double First(Lanes128 lanes) => Unsafe.As<Lanes128, double>(ref lanes);

    private static double LogTail(double z) =>
        z == double.PositiveInfinity ? -z : (-0.5 * z * z) - LogRootTwoPi - Portable.Log(z + First(HazardExcess<Lanes128>(z)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static V HazardExcess<V>(V z)
        where V : unmanaged, ILanes<V>
    {
        var inverse = 1.0 / (z + 4.0);
        var t = V.Fma(inverse, -8.0, 1.0);
        V sum = 0.0;
        foreach (var coefficient in HazardFit)
        {
            sum = V.Fma(sum, t, coefficient);
        }

        return sum * inverse;
    }

    /// <summary>Two of Halley's steps from Abramowitz and Stegun's 26.2.23, whose error is below 4.5e-4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static V Depth<V>(V logTail)
        where V : unmanaged, ILanes<V>
    {
        var t = V.Sqrt(logTail * -2.0);
        var z = t - (V.Fma(V.Fma(t, 0.010328, 0.802853), t, 2.515517) / V.Fma(V.Fma(V.Fma(t, 0.001308, 0.189269), t, 1.432788), t, 1.0));
        for (var step = 0; step < 2; step++)
        {
            var excess = HazardExcess(z);
            var newton = ((z * z * -0.5) - LogRootTwoPi - VectorMath.Log(z + excess) - logTail) / (z + excess);
            z += newton / V.Fma(newton * excess, 0.5, 1.0);
        }

        return z;
    }

    private sealed class HazardExcessPrimitive : Primitive
    {
        public static HazardExcessPrimitive Instance { get; } = new();

        public override string Name => "normal-hazard-excess";

        public override Expr Partial(int output, int argument, IReadOnlyList<Expr> arguments) =>
            (Expr.Call(this, 0, arguments[0]) * Hazard(arguments[0])) - 1;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Apply<V>(double** arguments, double** results, int count)
        {
            for (var i = 0; i < count; i += V.Count)
            {
                V.Store(results[0] + i, HazardExcess(V.Load(arguments[0] + i)));
            }
        }
    }

    private sealed class DepthPrimitive : Primitive
    {
        public static DepthPrimitive Instance { get; } = new();

        public override string Name => "normal-depth";

        public override Expr Partial(int output, int argument, IReadOnlyList<Expr> arguments) => -1 / Hazard(Depth(arguments[0]));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Apply<V>(double** arguments, double** results, int count)
        {
            for (var i = 0; i < count; i += V.Count)
            {
                V.Store(results[0] + i, Depth(V.Load(arguments[0] + i)));
            }
        }
    }
}
