using System.Runtime.CompilerServices;

namespace OrleansLifetime.Numerics.Randomness;

/// <summary>One random stream, by Wang Yi's wyrand. A mutable struct: pass it by reference.</summary>
internal struct RandomSource(ulong state)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        state += 0xA0761D6478BD642F;
        var high = Math.BigMul(state, state ^ 0xE7037ED1A0B428DB, out var low);
        return high ^ low;
    }

    /// <summary>Uniform on (0, 1), never an end.</summary>
    public double NextUniform() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Uniform on 0 to <paramref name="count"/> − 1.</summary>
    public int NextIndex(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);
}
