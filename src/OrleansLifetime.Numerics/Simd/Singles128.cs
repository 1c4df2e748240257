using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace OrleansLifetime.Numerics.Simd;

[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Singles128(Vector128<float> lanes) : ISingles<Singles128>
{
    private readonly Vector128<float> lanes = lanes;

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Singles128(float value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Singles128 operator +(Singles128 a, Singles128 b) => new(a.lanes + b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles128 operator -(Singles128 a, Singles128 b) => new(a.lanes - b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles128 operator *(Singles128 a, Singles128 b) => new(a.lanes * b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles128 operator /(Singles128 a, Singles128 b) => new(a.lanes / b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles128 operator &(Singles128 a, Singles128 b) => new(a.lanes & b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles128 Load(float* source) => new(Vector128.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(float* destination, Singles128 value) => value.lanes.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static Singles128 Fma(Singles128 a, Singles128 b, Singles128 c) =>
        new(Vector128.FusedMultiplyAdd(a.lanes, b.lanes, c.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Singles128 Max(Singles128 a, Singles128 b) => new(X86Base.IsSupported
        ? Vector128.MaxNative(a.lanes, b.lanes)
        : Vector128.ConditionalSelect(Vector128.LessThan(b.lanes, a.lanes), a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Singles128 Less(Singles128 a, Singles128 b) => new(Vector128.LessThan(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool All(Singles128 mask) => mask.lanes.ExtractMostSignificantBits() == 0xF;

    [MethodImpl(AggressiveInlining)]
    public static Singles128 FromBits(int bits) => new(Vector128.Create(bits).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Singles128 AddBits(Singles128 a, Singles128 b) =>
        new((a.lanes.AsInt32() + b.lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Singles128 SubtractBits(Singles128 a, Singles128 b) =>
        new((a.lanes.AsInt32() - b.lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Singles128 ShiftIntoExponent(Singles128 a) => new((a.lanes.AsInt32() << 23).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Singles128 ValueOfBits(Singles128 a) => new(Vector128.ConvertToSingle(a.lanes.AsInt32()));
}
