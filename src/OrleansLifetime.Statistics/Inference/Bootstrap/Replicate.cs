using System.Runtime.CompilerServices;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>
/// All that the bootstrap methods need from one outer refit t* of one target and from its inner refits t**, where t is the
/// estimate. Whatever does not exist, or was not asked for, is NaN.
/// </summary>
/// <param name="Value">t*.</param>
/// <param name="StandardError">That of t*, by observed information.</param>
/// <param name="ShareReflected">The share of t** ≤ 2t* − t.</param>
/// <param name="ShareAtMost">The share of t** ≤ t.</param>
/// <param name="ShareBelow">The share of t** &lt; t.</param>
internal readonly record struct Replicate(
    double Value,
    double StandardError = double.NaN,
    double ShareReflected = double.NaN,
    double ShareAtMost = double.NaN,
    double ShareBelow = double.NaN)
{
    /// <summary>Adds the shares, among the inner refits that have an estimate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Replicate WithInner(ReadOnlySpan<double> inner, double estimate)
    {
        var mirror = (2 * Value) - estimate;
        int valid = 0, reflected = 0, atMost = 0, below = 0;
        foreach (var value in inner)
        {
            valid += double.IsNaN(value) ? 0 : 1;
            reflected += value <= mirror ? 1 : 0;
            atMost += value <= estimate ? 1 : 0;
            below += value < estimate ? 1 : 0;
        }

        return this with { ShareReflected = (double)reflected / valid, ShareAtMost = (double)atMost / valid, ShareBelow = (double)below / valid };
    }
}
