using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Approximation;

/// <summary>
/// Bins for values like those of a pooled sample. Their edges lie at equal steps in the log odds of the ranks, on which
/// scale both tails of a log density are nearly straight. The outer bins take whatever lies beyond them.
/// </summary>
internal sealed unsafe class Bins
{
    private const int ValuesPerPass = 128;

    // Among so few bins, counting the edges below a vector of values is quicker than bisecting for each.
    private const int MostBinsCounted = 16;

    // Each bin's lower edge as an integer of the same order, so that bisection needs no branch. Padded to a power of two.
    private readonly long[] keys;
    private readonly double[] inverseWidths;

    /// <param name="sorted">The pooled values, in increasing order.</param>
    /// <param name="most">Ties leave fewer bins.</param>
    public Bins(double[] sorted, int most)
    {
        var reach = Portable.Log(2.0 * sorted.Length);
        int RankOf(int edge) => (int)(sorted.Length / (1 + Portable.Exp(reach * (1 - (2.0 * edge / most)))));
        int[] ranks = [.. Enumerable.Range(0, most + 1).Select(RankOf).DistinctBy(rank => sorted[rank])];
        Ranks = ranks is [var only] ? [only, only] : ranks;
        Edges = Array.ConvertAll(Ranks, rank => sorted[rank]);
        keys = [.. Enumerable.Range(0, (int)BitOperations.RoundUpToPowerOf2((uint)Count)).Select(bin => bin < Count ? KeyOf(Edges[bin]) : long.MaxValue / 2)];
        inverseWidths = [.. Edges.Zip(Edges.Skip(1), (lower, upper) => double.IsNormal(upper - lower) ? 1 / (upper - lower) : 0)];
    }

    /// <summary>The edges' places in the pooled sample.</summary>
    public int[] Ranks { get; }

    public double[] Edges { get; }

    public int Count => Edges.Length - 1;

    /// <summary>For each bin, the sums of w, wt, wt² and wt³, where t runs from 0 to 1 across the bin.</summary>
    /// <param name="clamps">Whether a value beyond the outer edges counts as on them.</param>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Moments(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, bool clamps, Span<Vector256<double>> moments)
    {
        moments[..Count].Clear();
        var (least, most) = clamps ? (0, 1) : (double.MinValue, double.MaxValue);
        var bins = stackalloc int[ValuesPerPass + 1];
        fixed (double* edges = Edges, scales = inverseWidths)
        fixed (Vector256<double>* sums = moments)
        {
            for (var first = 0; first < values.Length; first += ValuesPerPass)
            {
                var these = values.Slice(first, Math.Min(ValuesPerPass, values.Length - first));
                var own = weights.Slice(first, these.Length);
                var counted = Count <= MostBinsCounted ? FindByCounting(these, bins) : 0;
                Find(these[counted..], bins + counted);
                for (var i = 0; i < these.Length; i++)
                {
                    var (bin, weight) = ((nint)bins[i], own[i]);
                    var t = double.MinNative(double.MaxNative((these[i] - edges[bin]) * scales[bin], least), most);
                    var low = Vector128.Create(weight, weight * t);
                    sums[bin] += Vector256.Create(low, low * (t * t));
                }
            }
        }
    }

    /// <summary>
    /// Gauss's two-point rule for a bin's values, from their unclamped moments: it is exact for cubics, and for two values.
    /// Returns the number of nodes, which is one where the values are all but equal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int GaussRule(int bin, Vector256<double> moments, double* nodes, double* weights)
    {
        // In units of the bin's width. Below this, the third moment is mostly rounding.
        const double LeastVariance = 1e-8;
        var (total, raw) = (moments[0], moments / moments[0]);
        var (mean, width) = (raw[1], Edges[bin + 1] - Edges[bin]);
        var variance = raw[2] - (mean * mean);
        if (!(variance > LeastVariance * (1 + raw[2])))
        {
            (nodes[0], weights[0]) = (Edges[bin] + (width * mean), total);
            return 1;
        }

        // The nodes are the roots of the orthogonal polynomial d² − (μ₃ / σ²) d − σ², with d = t − mean.
        var middle = (raw[3] - (mean * ((3 * variance) + (mean * mean)))) / (2 * variance);
        var radius = Math.Sqrt((middle * middle) + variance);
        (nodes[0], nodes[1]) = (Edges[bin] + (width * (mean + middle - radius)), Edges[bin] + (width * (mean + middle + radius)));
        weights[0] = total * (radius + middle) / (2 * radius);
        weights[1] = total - weights[0];
        return 2;
    }

    /// <summary>Halved, so that the difference of two cannot overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long KeyOf(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        return (bits ^ ((bits >> 63) & long.MaxValue)) >> 1;
    }

    /// <summary>Takes twelve values at a time, and returns how many it has done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindByCounting(ReadOnlySpan<double> values, int* bins)
    {
        const int Together = 12;
        var inner = Edges.AsSpan(1, Count - 1);
        var done = 0;
        for (; done + Together <= values.Length; done += Together)
        {
            var these = MemoryMarshal.Cast<double, Vector256<double>>(values.Slice(done, Together));
            var (a, b, c) = (these[0], these[1], these[2]);
            Vector256<long> ofA = default, ofB = default, ofC = default;
            foreach (var value in inner)
            {
                // A comparison that holds gives −1.
                var edge = Vector256.Create(value);
                ofA -= Vector256.LessThanOrEqual(edge, a).AsInt64();
                ofB -= Vector256.LessThanOrEqual(edge, b).AsInt64();
                ofC -= Vector256.LessThanOrEqual(edge, c).AsInt64();
            }

            Vector256.Narrow(ofA, ofB).Store(bins + done);
            Vector256.Narrow(ofC, ofC).GetLower().Store(bins + done + 8);
        }

        return done;
    }

    /// <summary>Bisects for two values at a time, since each step waits for the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Find(ReadOnlySpan<double> values, int* bins)
    {
        long firstStep = keys.Length / 2;
        fixed (long* edges = keys)
        {
            for (var i = 0; i < values.Length; i += 2)
            {
                var (first, second) = (KeyOf(values[i]) + 1, KeyOf(values[Math.Min(i + 1, values.Length - 1)]) + 1);
                long ofFirst = 0, ofSecond = 0;
                for (var step = firstStep; step > 0; step >>= 1)
                {
                    ofFirst += step & ((edges[ofFirst + step] - first) >> 63);
                    ofSecond += step & ((edges[ofSecond + step] - second) >> 63);
                }

                (bins[i], bins[i + 1]) = ((int)ofFirst, (int)ofSecond);
            }
        }
    }
}
