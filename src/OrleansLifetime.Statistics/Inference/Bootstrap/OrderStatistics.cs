using OrleansLifetime.Numerics.Special;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>Bootstrap replicates in order, without those that are NaN.</summary>
internal sealed class OrderStatistics
{
    private readonly double[] sorted;

    public OrderStatistics(IEnumerable<double> values)
    {
        sorted = [.. values.Where(value => !double.IsNaN(value))];
        Array.Sort(sorted);
    }

    public int Count => sorted.Length;

    public double ShareBelow(double limit) => (double)sorted.Count(value => value < limit) / Count;

    /// <summary>The value of rank (J + 1)p, interpolated on the normal scale (Davison and Hinkley 1997, section 5.2).</summary>
    /// <param name="extreme">Set when that rank is at or past either end; never cleared.</param>
    public double Quantile(double p, ref bool extreme)
    {
        if (Count == 0 || double.IsNaN(p))
        {
            return double.NaN;
        }

        // 1 − 0.95 is not exactly 0.05, and a rank that is meant to be whole must give the replicate itself.
        var rank = (Count + 1) * p;
        rank = Math.Abs(rank - Math.Round(rank)) < 1e-9 ? Math.Round(rank) : rank;
        if (rank <= 1 || rank >= Count)
        {
            extreme = true;
            return sorted[rank <= 1 ? 0 : ^1];
        }

        var k = (int)rank;
        var (low, high) = (sorted[k - 1], sorted[k]);
        if (k == rank || low == high || double.IsInfinity(low))
        {
            return low;
        }

        var (from, to) = (StandardNormal.Quantile(k / (Count + 1.0)), StandardNormal.Quantile((k + 1) / (Count + 1.0)));
        return low + ((StandardNormal.Quantile(p) - from) / (to - from) * (high - low));
    }
}
