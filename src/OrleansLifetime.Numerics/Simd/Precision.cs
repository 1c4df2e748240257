using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansLifetime.Numerics.Simd;

internal enum Precision
{
    Double,

    /// <summary>Twice the lanes in the same bytes, with seven digits and a range of 1e±38.</summary>
    Single,
}

/// <summary>What code that serves both double and float needs to know of its type.</summary>
internal static class Real<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The bytes that hold one value for each lane.</summary>
    public const int RowBytes = 128;

    public static bool IsSingle
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(float);
    }

    public static Precision Precision => IsSingle ? Precision.Single : Precision.Double;

    public static int Lanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => RowBytes / Unsafe.SizeOf<T>();
    }

    /// <summary>One bit for each lane.</summary>
    public static uint AllLanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => uint.MaxValue >> (32 - Lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Of(double value) =>
        typeof(T) == typeof(float) ? Unsafe.BitCast<float, T>((float)value) : Unsafe.BitCast<double, T>(value);

    /// <summary>The nearest value that is not below this one.</summary>
    public static double RoundedUp(double value) =>
        ToDouble(Of(value)) is var near && near < value ? ToDouble(T.BitIncrement(Of(value))) : near;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ToDouble(T value) =>
        typeof(T) == typeof(float) ? Unsafe.BitCast<T, float>(value) : Unsafe.BitCast<T, double>(value);
}
