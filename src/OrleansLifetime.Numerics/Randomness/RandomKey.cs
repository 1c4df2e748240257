using System.Runtime.CompilerServices;

namespace OrleansLifetime.Numerics.Randomness;

/// <summary>
/// Names a random stream by its path from the seed, such as (seed, cell, replica, purpose, outer, inner).
/// Streams never share state, so work can be split or repeated anywhere.
/// </summary>
internal readonly record struct RandomKey(ulong Bits)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    public static RandomKey FromSeed(long seed) => new(Mix((ulong)seed + GoldenGamma));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RandomKey With(long index) => new(Mix(Bits ^ Mix(((ulong)index + 1) * GoldenGamma)));

    public RandomKey With(string purpose)
    {
        var key = With(-1 - purpose.Length);
        foreach (var letter in purpose)
        {
            key = key.With(letter);
        }

        return key;
    }

    /// <summary>The keys with so many consecutive indices.</summary>
    public RandomKey[] Range(int first, int count)
    {
        var keys = new RandomKey[count];
        Range(first, keys);
        return keys;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Range(int first, Span<RandomKey> keys)
    {
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = With(first + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RandomSource Open() => new(Bits);

    /// <summary>The SplitMix64 finaliser (Steele, Lea and Flood 2014).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
