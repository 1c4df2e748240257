using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace OrleansLifetime.Numerics.Simd;

internal enum VectorWidth
{
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}

internal static class Machine
{
    /// <summary>
    /// The runtime calls 512 bits unaccelerated on processors that lower their clock for them. Work that is nearly all
    /// vector arithmetic is faster there all the same.
    /// </summary>
    public static bool Has512Bits
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Avx512F.IsSupported;
    }

    public static VectorWidth Widest =>
        Has512Bits ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : VectorWidth.Bits128;
}
