using OrleansLifetime.Numerics.Special;
using OrleansLifetime.Numerics.Summaries;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>One target's replicates, and their quantiles. Those that are NaN are left out, and the quantile says so.</summary>
internal sealed class BootstrapDistribution(Replicate[] replicates)
{
    // 1 − 0.95 is not exactly 0.05, and a rank that is meant to be whole must give the replicate itself.
    private const double WholeRank = 1e-9;

    // Two searches of one sample agree to this share of the replicates' spread.
    private const double Tie = 1e-6;

    private readonly OrderStatistics values = Existing(replicates, replicate => replicate.Value);

    /// <summary>Efron's, from the jackknife; NaN if that was not run.</summary>
    public double Acceleration { get; init; } = double.NaN;

    public bool HasSpikes { get; init; }

    /// <summary>The standard deviation of the replicates that exist; not finite if one of them is not.</summary>
    public double StandardError()
    {
        if (values.Count == 0)
        {
            return double.NaN;
        }

        var (sum, squares) = (0.0, 0.0);
        foreach (var value in values.AsGiven)
        {
            sum += value;
        }

        // In the unit of the median, only the square of a refit that ran off can overflow.
        var (mean, scale) = (sum / values.Count, 1 / Magnitude.UnitOf(Math.Abs(values[values.Count / 2])));
        foreach (var value in values.AsGiven)
        {
            var deviation = (value - mean) * scale;
            squares += deviation * deviation;
        }

        return values.Count > 1 ? Math.Sqrt(squares / (values.Count - 1)) / scale : double.NaN;
    }

    /// <summary>A resample that is the sample itself ties with the estimate, however its refit was rounded.</summary>
    public double ShareBelow(double limit)
    {
        var spread = values.Count > 0 ? values[3 * values.Count / 4] - values[values.Count / 4] : 0;
        var clearly = limit - (double.IsFinite(spread) ? Tie * Math.Min(spread, Math.Abs(limit)) : 0);
        return (double)values.AsGiven.Count(value => value < clearly) / values.Count;
    }

    public Limit Quantile(double p) => Quantile(values, p);

    public Limit QuantileOf(Func<Replicate, double> statistic, double p) => Quantile(Existing(replicates, statistic), p);

    /// <summary>Q(t*, Q(u, p)), where u is each outer refit's share of its inner ones.</summary>
    public Limit Calibrated(Func<Replicate, double> share, double p)
    {
        var level = QuantileOf(share, p);
        return Quantile(level.Value).Doubting(level.Doubts);
    }

    private static OrderStatistics Existing(Replicate[] replicates, Func<Replicate, double> statistic) =>
        new(Array.ConvertAll(replicates, statistic.Invoke));

    /// <summary>The value of rank (J + 1)p, interpolated on the normal scale (Davison and Hinkley 1997, section 5.2).</summary>
    private Limit Quantile(OrderStatistics sorted, double p)
    {
        var count = sorted.Count;
        if (count == 0 || double.IsNaN(p))
        {
            return new Limit(double.NaN);
        }

        Limit At(double value) => new Limit(value).Doubting(LimitDoubts.ResamplesLeftOut, count < replicates.Length);
        var rank = (count + 1) * p;
        rank = Math.Abs(rank - Math.Round(rank)) < WholeRank ? Math.Round(rank) : rank;
        if (rank <= 1 || rank >= count)
        {
            return At(sorted[rank <= 1 ? 0 : count - 1]).Doubting(LimitDoubts.ExtremeResample);
        }

        var k = (int)rank;
        var (low, high) = (sorted[k - 1], sorted[k]);
        if (k == rank || low == high || double.IsInfinity(low))
        {
            return At(low);
        }

        var (from, to) = (StandardNormal.Quantile(k / (count + 1.0)), StandardNormal.Quantile((k + 1) / (count + 1.0)));
        return At(low + ((StandardNormal.Quantile(p) - from) / (to - from) * (high - low)));
    }
}
