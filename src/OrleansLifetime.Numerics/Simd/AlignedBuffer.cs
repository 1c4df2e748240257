using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansLifetime.Numerics.Simd;

/// <summary>
/// Doubles that start on a cache line and never move. They are zeroed, except for a user that says it writes before it reads.
/// Whoever uses the pointer or the span keeps the buffer reachable.
/// </summary>
internal sealed unsafe class AlignedBuffer
{
    private const int CacheLine = 64;

    // Only a full collection frees pinned arrays, and a study would cause one every few replicas. So small ones are
    // used again, by powers of two of their length.
    private const int LargestReusedPower = 16;
    private const int MostSpareLength = 1 << 20, MostSpares = 512;
    private static readonly ConcurrentQueue<double[]>[] Spares =
        [.. Enumerable.Range(0, LargestReusedPower + 1).Select(_ => new ConcurrentQueue<double[]>())];

    private readonly double[]? storage;
    private readonly int power;

    public AlignedBuffer(int length, bool zeroed = true)
    {
        power = BitOperations.Log2((uint)Math.Max(1, length - 1)) + 1;
        if (power <= LargestReusedPower && Spares[power].TryDequeue(out storage) && zeroed)
        {
            Array.Clear(storage, 0, length + (CacheLine / sizeof(double)));
        }

        var room = power <= LargestReusedPower ? 1 << power : length;
        storage ??= GC.AllocateArray<double>(room + (CacheLine / sizeof(double)), pinned: true);
        var address = (nint)Unsafe.AsPointer(ref storage[0]);
        Pointer = (double*)(address + (-address & (CacheLine - 1)));
        Length = length;
    }

    ~AlignedBuffer()
    {
        if (storage is not null && power <= LargestReusedPower && Spares[power].Count < Math.Min(MostSpares, MostSpareLength >> power))
        {
            Spares[power].Enqueue(storage);
        }
    }

    public double* Pointer { get; }

    public int Length { get; }

    public Span<double> Span => new(Pointer, Length);

    /// <summary>Replaces a buffer that is missing or too short. The contents are not kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double* Reserve(ref AlignedBuffer? buffer, int length, bool zeroed = true)
    {
        if (buffer is null || buffer.Length < length)
        {
            buffer = new AlignedBuffer(length, zeroed);
        }

        return buffer.Pointer;
    }
}
