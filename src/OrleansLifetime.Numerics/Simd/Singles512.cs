using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace OrleansLifetime.Numerics.Simd;

[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Singles512(Vector512<float> lanes) : ISingles<Singles512>
{
    private readonly Vector512<float> lanes = lanes;

    public static int Count => 16;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Singles512(float value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Singles512 operator +(Singles512 a, Singles512 b) => new(a.lanes + b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles512 operator -(Singles512 a, Singles512 b) => new(a.lanes - b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles512 operator *(Singles512 a, Singles512 b) => new(a.lanes * b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles512 operator /(Singles512 a, Singles512 b) => new(a.lanes / b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles512 operator &(Singles512 a, Singles512 b) => new(a.lanes & b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Singles512 Load(float* source) => new(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(float* destination, Singles512 value) => value.lanes.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static Singles512 Fma(Singles512 a, Singles512 b, Singles512 c) =>
        new(Vector512.FusedMultiplyAdd(a.lanes, b.lanes, c.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Singles512 Max(Singles512 a, Singles512 b) => new(X86Base.IsSupported
        ? Vector512.MaxNative(a.lanes, b.lanes)
        : Vector512.ConditionalSelect(Vector512.LessThan(b.lanes, a.lanes), a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Singles512 Less(Singles512 a, Singles512 b) => new(Vector512.LessThan(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool All(Singles512 mask) => mask.lanes.ExtractMostSignificantBits() == 0xFFFF;

    [MethodImpl(AggressiveInlining)]
    public static Singles512 FromBits(int bits) => new(Vector512.Create(bits).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Singles512 AddBits(Singles512 a, Singles512 b) =>
        new((a.lanes.AsInt32() + b.lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Singles512 SubtractBits(Singles512 a, Singles512 b) =>
        new((a.lanes.AsInt32() - b.lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Singles512 ShiftIntoExponent(Singles512 a) => new((a.lanes.AsInt32() << 23).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Singles512 ValueOfBits(Singles512 a) => new(Vector512.ConvertToSingle(a.lanes.AsInt32()));
}
