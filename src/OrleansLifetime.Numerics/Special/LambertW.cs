using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Special;

/// <summary>The w for which w·exp(w) = z (Corless et al. 1996): the branch above −1, or that below.</summary>
internal sealed unsafe class LambertW(bool isLower) : Primitive
{
    private const int Steps = 5;

    // 1/e in two parts, since near the branch point the root depends on the last digits of z + 1/e.
    private const double InverseE = 0.36787944117144233, InverseERest = -1.2428753672788363e-17;

    // In p = ±√(2(e·z + 1)): below the first the series has all the digits, and below the second it is the best start.
    private const double SeriesServes = 0.003, SeriesStarts = 0.8;

    private static readonly LambertW Upper = new(isLower: false), Lower = new(isLower: true);

    public override string Name => isLower ? "lambert-lower" : "lambert-upper";

    public static Expr Of(Expr z, bool isLower) => Expr.Call(isLower ? Lower : Upper, 0, z);

    public override Expr Partial(int output, int argument, IReadOnlyList<Expr> arguments)
    {
        var w = Expr.Call(this, 0, arguments[0]);
        return Expr.Exp(-w) / (1 + w);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply<V>(double** arguments, double** results, int count)
    {
        for (var i = 0; i < count; i += V.Count)
        {
            var z = V.Load(arguments[0] + i);
            var p = V.Sqrt((z + InverseE + InverseERest) * (2 * Math.E)) * (isLower ? -1.0 : 1.0);
            var series = V.Fma(p, V.Fma(p, V.Fma(p, V.Fma(p, V.Fma(p, 769.0 / 17280, -43.0 / 540), 11.0 / 72), -1.0 / 3), 1.0), -1.0);
            var w = V.Select(V.Less(V.Abs(p), SeriesStarts), series, Start(z));
            for (var step = 0; step < Steps; step++)
            {
                // Newton's method on ln(z / w) = w, which cannot overflow.
                w += w * (VectorMath.Log(z / w) - w) / (w + 1.0);
            }

            w = V.Select(V.Equal(z, 0.0), isLower ? double.NegativeInfinity : 0.0, w);
            V.Store(results[0] + i, V.Select(V.Less(V.Abs(p), SeriesServes), series, w));
        }
    }

    /// <summary>The asymptotic form below, and Winitzki's (2003) above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V Start<V>(V z)
        where V : unmanaged, ILanes<V>
    {
        var log = isLower ? VectorMath.Log(-z) : VectorMath.Log1p(z);
        return isLower
            ? log - (VectorMath.Log(-log) * (1.0 - (1.0 / log)))
            : log * (1.0 - (VectorMath.Log1p(log) / (log + 2.0)));
    }
}
