using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Special;

internal static unsafe class Outputs
{
    /// <summary>Stores those of a primitive's outputs that somebody reads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store<V>(double** results, int index, params ReadOnlySpan<V> values)
        where V : unmanaged, ILanes<V>
    {
        for (var output = 0; output < values.Length; output++)
        {
            if (results[output] != null)
            {
                V.Store(results[output] + index, values[output]);
            }
        }
    }
}
