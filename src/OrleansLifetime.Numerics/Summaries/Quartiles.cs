using System.Runtime.InteropServices;

namespace OrleansLifetime.Numerics.Summaries;

/// <summary>The median and interquartile range of values that may be infinite. Undefined figures are NaN.</summary>
internal readonly record struct Quartiles(double Median, double MedianSe, double Range)
{
    private const double Normal975 = 1.959963984540054;

    /// <summary>Reorders the values.</summary>
    public static Quartiles Of(List<double>? values)
    {
        if (values is not { Count: > 0 and var n })
        {
            return new(double.NaN, double.NaN, double.NaN);
        }

        // Between order statistics as in R, in a form that an infinite neighbour leaves infinite.
        double At(double p)
        {
            var (below, share) = ((int)((n - 1) * p), (n - 1) * p % 1);
            return share == 0 ? values[below] : ((1 - share) * values[below]) + (share * values[below + 1]);
        }

        // McKean and Schrader (1984): the length of the distribution-free 95% interval, over 2z.
        var rank = Math.Max(1, (int)Math.Round(((n + 1) / 2.0) - (Normal975 * Math.Sqrt(n / 4.0))));
        int[] ranks = [rank - 1, n - rank, .. from quarter in (int[])[1, 2, 3] from next in (int[])[0, 1] select Math.Min((int)((n - 1) * (quarter / 4.0)) + next, n - 1)];
        Array.Sort(ranks);
        Selection.Place(CollectionsMarshal.AsSpan(values), ranks);
        var error = n > 1 ? (values[n - rank] - values[rank - 1]) / (2 * Normal975) : double.NaN;
        return new(At(0.5), error, At(0.75) - At(0.25));
    }
}
