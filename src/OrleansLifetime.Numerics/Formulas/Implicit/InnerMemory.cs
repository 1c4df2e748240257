using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Formulas.Implicit;

/// <summary>Memory for a kernel that runs inside another's primitive, and so cannot share the thread's.</summary>
internal readonly unsafe ref struct InnerMemory
{
    [ThreadStatic]
    private static Stack<AlignedBuffer>? idle;

    private readonly AlignedBuffer buffer;

    public InnerMemory(int length)
    {
        var spare = (idle ??= []).TryPop(out var last) ? last : null;
        AlignedBuffer.Reserve(ref spare, length);
        buffer = spare!;
    }

    public double* Pointer => buffer.Pointer;

    /// <summary>Copies up to a row of lanes from an array. A short row is filled with its last value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void LoadRow(double* source, int count, double* row)
    {
        new Span<double>(source, count).CopyTo(new Span<double>(row, count));
        for (var lane = count; lane < Kernel.Lanes; lane++)
        {
            row[lane] = source[count - 1];
        }
    }

    public void Dispose() => idle!.Push(buffer);
}
