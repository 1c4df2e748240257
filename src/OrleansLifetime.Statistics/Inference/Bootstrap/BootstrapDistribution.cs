using OrleansLifetime.Numerics.Special;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>One target's replicates, and the limits that each bootstrap method draws from them.</summary>
/// <param name="standardError">The estimate's, by observed information; only <c>studentized</c> uses it.</param>
/// <param name="acceleration">Only <c>bca</c> uses it.</param>
internal sealed class BootstrapDistribution(double estimate, Replicate[] replicates, double standardError = double.NaN, double acceleration = double.NaN)
{
    private readonly OrderStatistics values = new(replicates.Select(replicate => replicate.Value));

    /// <summary>The standard deviation of the replicates that exist; not finite if one of them is not.</summary>
    public double StandardError()
    {
        var existing = replicates.Select(replicate => replicate.Value).Where(value => !double.IsNaN(value));
        var mean = existing.Sum() / values.Count;
        return values.Count > 1 ? Math.Sqrt(existing.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1)) : double.NaN;
    }

    /// <summary>The interval, clipped to the target's mathematical range.</summary>
    public Limits LimitsOf(IntervalMethod method, double level, Side side, double lowest = double.NegativeInfinity, double highest = double.PositiveInfinity)
    {
        var (tail, doubts) = (side.Tail(level), LimitDoubts.None);
        var lower = side == Side.Upper ? lowest : Math.Clamp(Limit(method, tail, upper: false, ref doubts), lowest, highest);
        var upper = side == Side.Lower ? highest : Math.Clamp(Limit(method, tail, upper: true, ref doubts), lowest, highest);
        var limits = new Limits(lower, upper, doubts);
        return limits.IsDefined && double.IsFinite(estimate) ? limits : Limits.Undefined;
    }

    private double Limit(IntervalMethod method, double tail, bool upper, ref LimitDoubts doubts)
    {
        var (p, opposite) = upper ? (1 - tail, tail) : (tail, 1 - tail);
        var (extreme, used) = (false, values.Count);

        double Q(double at) => values.Quantile(at, ref extreme);

        double QuantileOf(Func<Replicate, double> statistic, double at)
        {
            var order = new OrderStatistics(replicates.Select(statistic));
            used = Math.Min(used, order.Count);
            return order.Quantile(at, ref extreme);
        }

        var limit = method switch
        {
            IntervalMethod.Percentile => Q(p),
            IntervalMethod.Basic => (2 * estimate) - Q(opposite),
            IntervalMethod.Bca => Q(BcaLevel(p, ref doubts)),
            IntervalMethod.Studentized => estimate - (standardError * QuantileOf(Pivot, opposite)),
            IntervalMethod.DoublePercentile => Q(QuantileOf(replicate => replicate.ShareReflected, p)),
            IntervalMethod.DoubleBasic => (2 * estimate) - Q(QuantileOf(replicate => replicate.ShareReflected, opposite)),
            IntervalMethod.CalibratedPercentile => Q(QuantileOf(replicate => upper ? replicate.ShareBelow : replicate.ShareAtMost, p)),
            _ => throw new ArgumentOutOfRangeException(nameof(method), method, "Not a bootstrap method."),
        };
        doubts |= extreme ? LimitDoubts.ExtremeResample : LimitDoubts.None;
        doubts |= used < replicates.Length ? LimitDoubts.ResamplesLeftOut : LimitDoubts.None;
        return limit;
    }

    private double Pivot(Replicate replicate) =>
        replicate.StandardError is > 0 and < double.PositiveInfinity ? (replicate.Value - estimate) / replicate.StandardError : double.NaN;

    private double BcaLevel(double p, ref LimitDoubts doubts)
    {
        var share = values.ShareBelow(estimate);
        if (share is not (> 0 and < 1) || !double.IsFinite(acceleration))
        {
            doubts |= LimitDoubts.PercentileInstead;
            return p;
        }

        var bias = StandardNormal.Quantile(share);
        var shifted = bias + StandardNormal.Quantile(p);
        var stretch = 1 - (acceleration * shifted);

        // Past its pole the formula would jump to the other tail.
        return stretch > 0 ? StandardNormal.Cdf(bias + (shifted / stretch)) : shifted > 0 ? 1 : 0;
    }

    /// <summary>Efron's acceleration from jackknife values, each of which stands for <paramref name="weights"/> deletions.</summary>
    public static double Acceleration(ReadOnlySpan<double> jackknife, ReadOnlySpan<int> weights)
    {
        // Differences from the first value, so that equal values give exactly 0/0 and not rounding noise.
        double total = 0, mean = 0, squares = 0, cubes = 0;
        for (var i = 0; i < jackknife.Length; i++)
        {
            total += weights[i];
            mean += weights[i] * (jackknife[i] - jackknife[0]);
        }

        for (var i = 0; i < jackknife.Length; i++)
        {
            var influence = (mean / total) - (jackknife[i] - jackknife[0]);
            squares += weights[i] * influence * influence;
            cubes += weights[i] * influence * influence * influence;
        }

        return cubes / (6 * squares * Math.Sqrt(squares));
    }
}
