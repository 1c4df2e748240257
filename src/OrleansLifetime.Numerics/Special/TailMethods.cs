using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Special;

/// <summary>The terms of b0 + a1 / (b1 + a2 / (b2 + …)).</summary>
internal interface IContinuedFraction<T>
{
    T Start { get; }

    (T Numerator, T Denominator) Term(int n);
}

/// <summary>The logarithm of an integrand at a distance from where it is 1, with its slopes in the two shapes.</summary>
internal interface ITailIntegrand<V>
{
    (V Log, V SlopeInA, V SlopeInB) At(V distance);
}

/// <summary>What the incomplete gamma and beta share. A lane stops when it has converged, whatever its neighbours do.</summary>
internal static class TailMethods
{
    /// <summary>Above this shape, series and fractions need too many terms near the mode, and quadrature takes over.</summary>
    public const double LargeShape = 200;

    public const double Tolerance = 2e-16;
    public const int MaxTerms = 500;

    /// <summary>Minus the logarithm of a continued fraction, by Steed's method, in the lanes that are <paramref name="active"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ShapeJet<V> LogReciprocal<TFraction, T, V>(in TFraction fraction, V active)
        where TFraction : struct, IContinuedFraction<T>
        where T : struct, IShapeNumber<T, V>
        where V : unmanaged, ILanes<V>
    {
        var (numerator, denominator) = fraction.Term(1);
        var ratio = T.Reciprocal(denominator);
        var change = numerator * ratio;
        var sum = fraction.Start + change;
        for (var n = 2; n < MaxTerms && V.Any(active); n++)
        {
            (numerator, denominator) = fraction.Term(n);
            var carried = numerator * ratio;
            ratio = T.Reciprocal(denominator + carried);
            change = change * carried * ratio * (V)(-1.0);
            sum = T.Select(active, sum + change, sum);
            active &= V.Less(sum.Size * Tolerance, change.Size);
        }

        return sum.Log() * (V)(-1.0);
    }

    /// <summary>The logarithm of the integral over (0, ∞) of a function near exp(−slope·d − curvature·d²/2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ShapeJet<V> LogIntegral<TIntegrand, V>(in TIntegrand integrand, V slope, V curvature)
        where TIntegrand : struct, ITailIntegrand<V>
        where V : unmanaged, ILanes<V>
    {
        const double Fall = 50;
        var reach = 2 * Fall / (slope + V.Sqrt(V.Fma(slope, slope, curvature * (2 * Fall))));
        var sum = ShapeJet<V>.Linear(0.0, 0.0, 0.0);
        for (var node = 0; node < GaussLegendre.Count; node++)
        {
            var (log, a, b) = integrand.At(reach * GaussLegendre.Node(node));
            sum += new ShapeJet<V>(1.0, a, b, a * a, a * b, b * b) * (VectorMath.OrdinaryExp(V.Max(-700.0, log), out _) * GaussLegendre.Weight(node));
        }

        return (sum * reach).Log();
    }
}
