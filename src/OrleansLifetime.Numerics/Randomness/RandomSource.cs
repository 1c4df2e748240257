using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace OrleansLifetime.Numerics.Randomness;

/// <summary>One random stream, by Wang Yi's wyrand. A mutable struct: pass it by reference.</summary>
internal struct RandomSource(ulong state)
{
    private const ulong Increment = 0xA0761D6478BD642F, Flip = 0xE7037ED1A0B428DB;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        state += Increment;
        var other = state ^ Flip;

        // The same two halves of the product, without the trip through memory that BigMul takes.
        return Bmi2.X64.IsSupported
            ? Bmi2.X64.MultiplyNoFlags(state, other) ^ (state * other)
            : Math.BigMul(state, other, out var low) ^ low;
    }

    /// <summary>
    /// Indices below <paramref name="count"/> from half a word each, the low half first. It takes whole fours of words,
    /// and may write up to fifteen more than are wanted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void NextSmallIndices(uint count, uint* indices, int wanted)
    {
        const int PerVector = 8;
        var end = indices + ((wanted + PerVector - 1) & -PerVector);
        if (Avx512F.IsSupported)
        {
            FillBySixteens(count, indices, end);
            state += Increment * (ulong)((wanted + PerVector - 1) / PerVector * (PerVector / 2));
            return;
        }

        if (!Avx2.IsSupported)
        {
            for (; indices < end; indices += 2)
            {
                var bits = NextBits();
                indices[0] = (uint)(((uint)bits * (ulong)count) >> 32);
                indices[1] = (uint)(((bits >> 32) * count) >> 32);
            }

            return;
        }

        var states = Vector256.Create(state) + Vector256.Create(Increment, unchecked(2 * Increment), unchecked(3 * Increment), unchecked(4 * Increment));
        var counts = Vector256.Create((ulong)count);
        state += Increment * (ulong)((end - indices) / 2);
        for (; indices < end; indices += PerVector, states += Vector256.Create(unchecked(4 * Increment)))
        {
            // NextBits for four states, by long multiplication in halves of words.
            var others = states ^ Vector256.Create(Flip);
            var lowest = LowTimesLow(states, others);
            var first = LowTimesLow(states >> 32, others) + (lowest >> 32);
            var second = LowTimesLow(states, others >> 32) + (first & Vector256.Create((ulong)uint.MaxValue));
            var high = LowTimesLow(states >> 32, others >> 32) + (first >> 32) + (second >> 32);
            var (ofLowHalf, ofHighHalf) = (LowTimesLow(high ^ lowest, counts), LowTimesLow((high >> 32) ^ second, counts));
            Avx2.Blend((ofLowHalf >> 32).AsUInt32(), ofHighHalf.AsUInt32(), 0b1010_1010).Store(indices);
        }
    }

    /// <summary>Uniform on (0, 1), never an end.</summary>
    public double NextUniform() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Uniform on 0 to <paramref name="count"/> − 1.</summary>
    public int NextIndex(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> LowTimesLow(Vector256<ulong> a, Vector256<ulong> b) => Avx2.Multiply(a.AsUInt32(), b.AsUInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> LowTimesLow(Vector512<ulong> a, Vector512<ulong> b) => Avx512F.Multiply(a.AsUInt32(), b.AsUInt32());

    /// <summary>The same indices from eight states at a time. It leaves the state as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly unsafe void FillBySixteens(uint count, uint* indices, uint* end)
    {
        const int PerVector = 16;
        const ulong LowHalf = uint.MaxValue;
        var states = Vector512.CreateSequence(Increment, Increment) + Vector512.Create(state);
        var counts = Vector512.Create((ulong)count);
        for (; indices < end; indices += PerVector, states += Vector512.Create(unchecked(8 * Increment)))
        {
            var others = states ^ Vector512.Create(Flip);
            var lowest = LowTimesLow(states, others);
            var first = LowTimesLow(states >> 32, others) + (lowest >> 32);
            var second = LowTimesLow(states, others >> 32) + (first & Vector512.Create(LowHalf));
            var high = LowTimesLow(states >> 32, others >> 32) + (first >> 32) + (second >> 32);
            var (ofLowHalf, ofHighHalf) = (LowTimesLow(high ^ lowest, counts), LowTimesLow((high >> 32) ^ second, counts));
            ((ofLowHalf >> 32) | (ofHighHalf & Vector512.Create(~LowHalf))).AsUInt32().Store(indices);
        }
    }
}
