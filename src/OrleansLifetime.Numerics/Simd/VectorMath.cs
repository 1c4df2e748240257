using System.Runtime.CompilerServices;

namespace OrleansLifetime.Numerics.Simd;

/// <summary>
/// exp and log from exactly rounded operations alone, so every machine and width gives the same bits.
/// The "ordinary" forms skip the work for overflow, subnormals and NaN; where they apply, they equal the full forms.
/// </summary>
internal static class VectorMath
{
    private const double Ln2High = 0.6931471805599453;
    private const double Ln2Low = 2.3190468138462996e-17;
    private const double Log2E = 1.4426950408889634;

    // Adding this rounds to an integer and leaves it, with the exponent's bias, in the lowest bits.
    private const double Rounder = 6755399441055744.0 + 1023;
    private const double TwoTo52 = 4503599627370496.0;
    private const double SmallestNormal = 2.2250738585072014e-308;
    private const long OneBits = 0x3FF0000000000000;
    private const long RootHalfBits = 0x3FE6A09E667F3BCD;
    private const long ExponentBits = 0x7FF0000000000000;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static V Exp<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        x = V.Min(710.0, V.Max(-746.0, x));
        var rest = ReduceForExp(x, out var rounded);

        // 2^k in two factors, as either end of the range is beyond one exponent field.
        var power = rounded - Rounder;
        var half = V.Fma(power, 0.5, Rounder);
        var first = V.ShiftIntoExponent(half);
        var second = V.ShiftIntoExponent(power - (half - Rounder) + Rounder);
        return V.Fma(first, rest, first) * second;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static V Expm1<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        var ordinary = IsOrdinaryForExp(x);
        OrdinaryExp(x, out var result);
        return V.All(ordinary) ? result : V.Select(ordinary, result, Exp(x) - 1.0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static V Log<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        var subnormal = V.Less(x, SmallestNormal);
        var normal = V.Select(subnormal, x * TwoTo52, x);
        var result = LogOfNormal(normal, V.Select(subnormal, -52.0, 0.0));
        result = V.Select(V.Less(x, double.PositiveInfinity), result, x);
        return V.Select(V.LessOrEqual(x, 0.0), V.Select(V.Equal(x, 0.0), double.NegativeInfinity, double.NaN), result);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static V Log1p<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        var ordinary = IsOrdinaryForLog1p(x);
        var result = OrdinaryLog1p(x);
        return V.All(ordinary) ? result : V.Select(ordinary, result, Log(x + 1.0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V IsOrdinaryForExp<V>(V x)
        where V : unmanaged, ILanes<V> => V.Less(V.Abs(x), 708.0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V IsOrdinaryForLog<V>(V x)
        where V : unmanaged, ILanes<V> => V.Less(SmallestNormal, x) & V.Less(x, double.PositiveInfinity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V IsOrdinaryForLog1p<V>(V x)
        where V : unmanaged, ILanes<V> => V.Less(-1.0, x) & V.Less(x, 1e300);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V OrdinaryExp<V>(V x, out V expm1)
        where V : unmanaged, ILanes<V>
    {
        var rest = ReduceForExp(x, out var rounded);
        var scale = V.ShiftIntoExponent(rounded);
        expm1 = V.Fma(scale, rest, scale - 1.0);
        return V.Fma(scale, rest, scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V OrdinaryLog<V>(V x)
        where V : unmanaged, ILanes<V> => LogOfNormal(x, 0.0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V OrdinaryLog1p<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        // The reduced argument comes from x itself, so the rounding of 1 + x never enters it.
        var scale = NearestPowerOfTwo(x + 1.0);
        var inverse = V.SubtractBits(V.FromBits(2 * OneBits), scale);
        return LogOfReduced(V.Fma(x, inverse, inverse - 1.0), ExponentOf(scale));
    }

    /// <summary>Splits x into k·ln 2 + r and returns exp(r) − 1, by a Chebyshev fit on |r| ≤ ln 2 / 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V ReduceForExp<V>(V x, out V rounded)
        where V : unmanaged, ILanes<V>
    {
        rounded = V.Fma(x, Log2E, Rounder);
        var power = rounded - Rounder;
        var r = V.Fma(power, -Ln2Low, V.Fma(power, -Ln2High, x));
        var r2 = r * r;

        // Even and odd terms are two chains that run side by side.
        var even = V.Fma(V.Fma(V.Fma(V.Fma(r2, 2.7620088445409746e-07, 2.4801521295954376e-05), r2, 0.0013888888917213717), r2, 0.04166666666662413), r2, 0.5000000000000001);
        var odd = V.Fma(V.Fma(V.Fma(V.Fma(r2, 2.510038549551032e-08, 2.7557268459997064e-06), r2, 0.00019841269863053618), r2, 0.008333333333330062), r2, 0.16666666666666669);
        return V.Fma(V.Fma(odd, r, even), r2, r);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V LogOfNormal<V>(V x, V extraPower)
        where V : unmanaged, ILanes<V>
    {
        var scale = NearestPowerOfTwo(x);
        var mantissa = V.AddBits(V.SubtractBits(x, scale), 1.0);
        return LogOfReduced(mantissa - 1.0, ExponentOf(scale) + extraPower);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V NearestPowerOfTwo<V>(V x)
        where V : unmanaged, ILanes<V> => V.AddBits(x, V.FromBits(OneBits - RootHalfBits)) & V.FromBits(ExponentBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V ExponentOf<V>(V powerOfTwo)
        where V : unmanaged, ILanes<V> => (V.ShiftOutOfExponent(powerOfTwo) | TwoTo52) - (TwoTo52 + 1023);

    /// <summary>ln(1 + f) + power·ln 2 for 1 + f within [√½, √2], from a Chebyshev fit to 2·atanh(f / (2 + f)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V LogOfReduced<V>(V f, V power)
        where V : unmanaged, ILanes<V>
    {
        var s = f / (f + 2.0);
        var z = s * s;
        var z2 = z * z;
        var even = V.Fma(V.Fma(V.Fma(z2, 0.14616585424888623, 0.18182889455674947), z2, 0.2857142862600327), z2, 0.666666666666667);
        var odd = V.Fma(V.Fma(z2, 0.15331710618210773, 0.22222211130259878), z2, 0.39999999999899444);
        return V.Fma(s, V.Fma(odd, z2, V.Fma(even, z, -f)), V.Fma(power, Ln2High, f));
    }
}
