using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace OrleansLifetime.Numerics.Simd;

[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Singles256(Vector256<float> lanes) : ISingles<Singles256>
{
    private readonly Vector256<float> lanes = lanes;

    public static int Count => 8;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Singles256(float value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Singles256 operator +(Singles256 a, Singles256 b) => new(a.lanes + b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles256 operator -(Singles256 a, Singles256 b) => new(a.lanes - b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles256 operator *(Singles256 a, Singles256 b) => new(a.lanes * b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles256 operator /(Singles256 a, Singles256 b) => new(a.lanes / b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles256 operator &(Singles256 a, Singles256 b) => new(a.lanes & b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles256 Load(float* source) => new(Vector256.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(float* destination, Singles256 value) => value.lanes.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static Singles256 Fma(Singles256 a, Singles256 b, Singles256 c) =>
        new(Vector256.FusedMultiplyAdd(a.lanes, b.lanes, c.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Singles256 Max(Singles256 a, Singles256 b) => new(X86Base.IsSupported
        ? Vector256.MaxNative(a.lanes, b.lanes)
        : Vector256.ConditionalSelect(Vector256.LessThan(b.lanes, a.lanes), a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Singles256 Less(Singles256 a, Singles256 b) => new(Vector256.LessThan(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool All(Singles256 mask) => mask.lanes.ExtractMostSignificantBits() == 0xFF;

    [MethodImpl(AggressiveInlining)]
    public static Singles256 FromBits(int bits) => new(Vector256.Create(bits).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Singles256 AddBits(Singles256 a, Singles256 b) =>
        new((a.lanes.AsInt32() + b.lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Singles256 SubtractBits(Singles256 a, Singles256 b) =>
        new((a.lanes.AsInt32() - b.lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Singles256 ShiftIntoExponent(Singles256 a) => new((a.lanes.AsInt32() << 23).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Singles256 ValueOfBits(Singles256 a) => new(Vector256.ConvertToSingle(a.lanes.AsInt32()));
}
