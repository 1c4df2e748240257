using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Compilation;

/// <summary>
/// exp and log over arrays. Each runs a branch-free pass for ordinary arguments, whose independent iterations
/// the processor overlaps, and then redoes any vector that held an extreme one.
/// </summary>
internal static unsafe class ElementaryLoops
{
    /// <summary>The vector operations of an ordinary pass, by the disassembly: 23 for exp, and a few more for the logarithms.</summary>
    public const int Operations = 23;

    /// <summary>The two results are exp and expm1; both are always written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Exp<V>(double** arguments, double** results, int count)
        where V : unmanaged, ILanes<V>
    {
        double* source = arguments[0], exp = results[0], expm1 = results[1];
        var ordinary = V.FromBits(-1);
        for (nint i = 0; i < count; i += V.Count)
        {
            var x = V.Load(source + i);
            ordinary &= VectorMath.IsOrdinaryForExp(x);
            V.Store(exp + i, VectorMath.OrdinaryExp(x, out var lessOne));
            V.Store(expm1 + i, lessOne);
        }

        if (!V.All(ordinary))
        {
            RedoExp<V>(source, exp, expm1, count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Log<V>(double** arguments, double** results, int count)
        where V : unmanaged, ILanes<V>
    {
        double* source = arguments[0], log = results[0];
        var ordinary = V.FromBits(-1);
        for (nint i = 0; i < count; i += V.Count)
        {
            var x = V.Load(source + i);
            ordinary &= VectorMath.IsOrdinaryForLog(x);
            V.Store(log + i, VectorMath.OrdinaryLog(x));
        }

        for (nint i = V.All(ordinary) ? count : 0; i < count; i += V.Count)
        {
            if (!V.All(VectorMath.IsOrdinaryForLog(V.Load(source + i))))
            {
                V.Store(log + i, VectorMath.Log(V.Load(source + i)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Log1p<V>(double** arguments, double** results, int count)
        where V : unmanaged, ILanes<V>
    {
        double* source = arguments[0], log = results[0];
        var ordinary = V.FromBits(-1);
        for (nint i = 0; i < count; i += V.Count)
        {
            var x = V.Load(source + i);
            ordinary &= VectorMath.IsOrdinaryForLog1p(x);
            V.Store(log + i, VectorMath.OrdinaryLog1p(x));
        }

        for (nint i = V.All(ordinary) ? count : 0; i < count; i += V.Count)
        {
            if (!V.All(VectorMath.IsOrdinaryForLog1p(V.Load(source + i))))
            {
                V.Store(log + i, VectorMath.Log1p(V.Load(source + i)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void RedoExp<V>(double* source, double* exp, double* expm1, int count)
        where V : unmanaged, ILanes<V>
    {
        for (nint i = 0; i < count; i += V.Count)
        {
            var ordinary = VectorMath.IsOrdinaryForExp(V.Load(source + i));
            if (!V.All(ordinary))
            {
                var full = VectorMath.Exp(V.Load(source + i));
                V.Store(exp + i, full);
                V.Store(expm1 + i, V.Select(ordinary, V.Load(expm1 + i), full - 1.0));
            }
        }
    }
}
