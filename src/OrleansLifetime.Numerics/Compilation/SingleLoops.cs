using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Compilation;

/// <summary>
/// <see cref="ElementaryLoops"/> in single precision, to within three units in the last place. Extreme arguments are
/// redone in double precision. Arrays are passed, and counted, as doubles.
/// </summary>
internal static unsafe class SingleLoops
{
    /// <summary>The vector operations of an ordinary pass.</summary>
    public const int Operations = 16;

    private const float Ln2High = 0.6931472f;
    private const float Ln2Low = -1.9046542e-9f;
    private const float Log2E = 1.442695f;

    // Adding this rounds to an integer and leaves it, with the exponent's bias, in the lowest bits.
    private const float Rounder = 12582912f + 127;

    // At the lower end the power of two has an exponent field of zero, so exp underflows to zero.
    private const float LeastExponent = -88;
    private const float LargestExponent = 88;

    private const float SmallestNormal = 1.1754944e-38f;
    private const float LargestForLog1p = 1e37f;
    private const int OneBits = 0x3F800000;
    private const int RootHalfBits = 0x3F3504F3;
    private const int ExponentBits = 0x7F800000;

    /// <summary>The two results are exp and expm1; both are always written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Exp<V>(double** arguments, double** results, int count)
        where V : unmanaged, ISingles<V>
    {
        float* source = (float*)arguments[0], exp = (float*)results[0], expm1 = (float*)results[1];
        var ordinary = V.FromBits(-1);
        for (nint i = 0, end = 2 * count; i < end; i += V.Count)
        {
            var x = V.Max(LeastExponent, V.Load(source + i));
            ordinary &= V.Less(x, LargestExponent);

            // x = k·ln 2 + r, and a Chebyshev fit gives exp(r) − 1 on |r| ≤ ln 2 / 2.
            var rounded = V.Fma(x, Log2E, Rounder);
            var power = rounded - Rounder;
            var r = V.Fma(power, -Ln2Low, V.Fma(power, -Ln2High, x));
            var high = V.Fma(V.Fma(r, 0.0013926176f, 0.008363173f), r, 0.041666555f);
            var rest = V.Fma(V.Fma(V.Fma(high, r, 0.16666577f), r, 0.5f), r * r, r);
            var scale = V.ShiftIntoExponent(rounded);
            V.Store(exp + i, V.Fma(scale, rest, scale));
            V.Store(expm1 + i, V.Fma(scale, rest, scale - 1f));
        }

        if (!V.All(ordinary))
        {
            Redo<V>(source, exp, count, float.NaN, LargestExponent, &Portable.Exp);
            Redo<V>(source, expm1, count, float.NaN, LargestExponent, &Portable.Exp);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Log<V>(double** arguments, double** results, int count)
        where V : unmanaged, ISingles<V>
    {
        float* source = (float*)arguments[0], log = (float*)results[0];
        var ordinary = V.FromBits(-1);
        for (nint i = 0, end = 2 * count; i < end; i += V.Count)
        {
            var x = V.Load(source + i);
            ordinary &= V.Less(SmallestNormal, x) & V.Less(x, float.PositiveInfinity);
            var scale = NearestPowerOfTwo(x);
            V.Store(log + i, LogOfReduced(V.AddBits(V.SubtractBits(x, scale), 1f) - 1f, scale));
        }

        if (!V.All(ordinary))
        {
            Redo<V>(source, log, count, SmallestNormal, float.PositiveInfinity, &Portable.Log);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Log1p<V>(double** arguments, double** results, int count)
        where V : unmanaged, ISingles<V>
    {
        float* source = (float*)arguments[0], log = (float*)results[0];
        var ordinary = V.FromBits(-1);
        for (nint i = 0, end = 2 * count; i < end; i += V.Count)
        {
            var x = V.Load(source + i);
            ordinary &= V.Less(-1f, x) & V.Less(x, LargestForLog1p);

            // The reduced argument comes from x itself, so the rounding of 1 + x never enters it.
            var scale = NearestPowerOfTwo(x + 1f);
            var inverse = V.SubtractBits(V.FromBits(2 * OneBits), scale);
            V.Store(log + i, LogOfReduced(V.Fma(x, inverse, inverse - 1f), scale));
        }

        if (!V.All(ordinary))
        {
            Redo<V>(source, log, count, -1, LargestForLog1p, &Portable.Log1p);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V NearestPowerOfTwo<V>(V x)
        where V : unmanaged, ISingles<V> => V.AddBits(x, V.FromBits(OneBits - RootHalfBits)) & V.FromBits(ExponentBits);

    /// <summary>ln(scale·(1 + f)) for 1 + f within [√½, √2], from a Chebyshev fit to 2·atanh(f / (2 + f)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V LogOfReduced<V>(V f, V scale)
        where V : unmanaged, ISingles<V>
    {
        const float Ln2PerBit = Ln2High / (1 << 23);
        var s = f / (f + 2f);
        var z = s * s;
        var series = V.Fma(V.Fma(z, 0.2957995f, 0.3998878f), z, 0.66666687f);
        return V.Fma(s, V.Fma(series, z, 0f - f), V.Fma(V.ValueOfBits(V.SubtractBits(scale, 1f)), Ln2PerBit, f));
    }

    /// <param name="above">Ordinary arguments lie above this, unless it is NaN, and below the next.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Redo<V>(
        float* source, float* result, int count, float above, float below, delegate*<double, double> function)
        where V : unmanaged, ISingles<V>
    {
        for (nint first = 0; first < 2 * count; first += V.Count)
        {
            var x = V.Load(source + first);
            if (V.All(V.Less(x, below)) && (float.IsNaN(above) || V.All(V.Less(above, x))))
            {
                continue;
            }

            for (var i = first; i < first + V.Count; i++)
            {
                if (source[i] <= above || !(source[i] < below))
                {
                    result[i] = float.IsNaN(source[i]) ? float.NaN : (float)function(source[i]);
                }
            }
        }
    }
}
