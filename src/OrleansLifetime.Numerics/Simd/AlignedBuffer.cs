using System.Runtime.CompilerServices;

namespace OrleansLifetime.Numerics.Simd;

/// <summary>Doubles that start on a cache line and never move. Whoever uses the pointer keeps the buffer reachable.</summary>
internal sealed unsafe class AlignedBuffer
{
    private const int CacheLine = 64;
    private readonly double[] storage;
    private readonly int start;

    public AlignedBuffer(int length)
    {
        storage = GC.AllocateArray<double>(length + (CacheLine / sizeof(double)), pinned: true);
        var address = (nint)Unsafe.AsPointer(ref storage[0]);
        start = (int)(-address & (CacheLine - 1)) / sizeof(double);
        Pointer = (double*)address + start;
        Length = length;
    }

    public double* Pointer { get; }

    public int Length { get; }

    public Span<double> Span => storage.AsSpan(start, Length);

    /// <summary>Replaces a buffer that is missing or too short. The contents are not kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double* Reserve(ref AlignedBuffer? buffer, int length)
    {
        if (buffer is null || buffer.Length < length)
        {
            buffer = new AlignedBuffer(length);
        }

        return buffer.Pointer;
    }
}
