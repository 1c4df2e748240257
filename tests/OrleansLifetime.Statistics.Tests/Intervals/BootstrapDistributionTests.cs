using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Tests.Intervals;

public class BootstrapDistributionTests
{
    private static readonly double[] Times = [0.31, 2.47, 0.08, 1.12, 0.66, 3.90, 0.21, 0.95, 1.73, 0.44, 0.57, 5.12];

    private static readonly double[] Rates =
    [
        1.3201, 0.9967, 0.6163, 0.8689, 0.8415, 0.5286, 0.7505, 0.9084, 0.6003, 0.6141, 0.4194, 0.5576, 0.5352, 0.8, 0.7561,
        0.8174, 0.5652, 0.5247, 0.9623, 0.55, 0.7251, 0.6708, 0.9231, 0.561, 0.8889, 0.4922, 0.936, 0.6342, 1.0705, 0.5712,
        0.7203, 0.7472, 0.6417, 0.4768, 0.5634, 0.6795, 0.5184, 0.8708, 0.4513, 1.1101, 0.7807, 1.03, 0.7403, 0.5817, 0.4326,
        1.0345, 0.5233, 1.2072, 0.4164, 0.5348, 0.5265, 0.8721, 0.5579, 0.4649, 1.0657, 0.6529, 0.561, 0.5758, 0.4888, 0.5587,
    ];

    private static readonly double[] Errors =
    [
        0.3603, 0.2832, 0.1892, 0.2575, 0.2136, 0.1461, 0.1812, 0.2938, 0.1466, 0.2071, 0.1377, 0.1326, 0.1773, 0.2371, 0.2266,
        0.195, 0.1599, 0.1721, 0.3231, 0.1837, 0.2102, 0.1925, 0.3124, 0.1516, 0.2478, 0.1648, 0.2281, 0.1561, 0.3638, 0.1452,
        0.1723, 0.2531, 0.2102, 0.155, 0.192, 0.1823, 0.1664, 0.2432, 0.1466, 0.292, 0.2676, 0.2672, 0.2484, 0.1909, 0.1096,
        0.2652, 0.137, 0.282, 0.1191, 0.1347, 0.1463, 0.2303, 0.1599, 0.1134, 0.3233, 0.1534, 0.1465, 0.1559, 0.1208, 0.1924,
    ];

    // From boot.ci (R's boot 1.3-28) on these replicates, with L the mean of the jackknife values less each one.
    [Theory]
    [InlineData("percentile", 0.8, 0.4780625154513798, 1.0340265567057325)]
    [InlineData("basic", 0.8, 0.3327160401052014, 0.8886800813595541)]
    [InlineData("bca", 0.8, 0.5185307726419203, 1.0691947565930622)]
    [InlineData("studentized", 0.8, 0.4516382569061000, 0.9904629763075394)]
    [InlineData("percentile", 0.9, 0.4336442446824759, 1.1078886583194625)]
    [InlineData("basic", 0.9, 0.2588539384914714, 0.9330983521284579)]
    [InlineData("bca", 0.9, 0.4536551707261975, 1.1690292875921093)]
    [InlineData("studentized", 0.9, 0.3965910659620903, 1.0633219472207980)]
    [InlineData("percentile", 0.95, 0.4181867574630708, 1.2528583608064343)]
    [InlineData("basic", 0.95, 0.1138842360044996, 0.9485558393478630)]
    [InlineData("bca", 0.95, 0.4188358556591143, 1.2711922071055151)]
    [InlineData("studentized", 0.95, 0.327541569306273, 1.129280181091431)]
    public void Limits_are_those_of_boot_ci(string method, double level, double lower, double upper)
    {
        var rate = 1 / Times.Average();
        double[] jackknife = [.. Times.Select(time => (Times.Length - 1) / (Times.Sum() - time))];
        var acceleration = Jackknife.Acceleration(jackknife, [.. Times.Select(_ => 1)]);
        var distribution = new GivenReplicates(rate, [.. Rates.Zip(Errors, (value, se) => new Replicate(value, se))], rate / Math.Sqrt(12), acceleration);

        var limits = distribution.LimitsOf(method, level);
        Assert.Equal(lower, limits.Lower, 1e-12);
        Assert.Equal(upper, limits.Upper, 1e-12);
        Assert.Equal(LimitDoubts.None, limits.Doubts);

        var oneSided = (1 + level) / 2;
        Assert.Equal(lower, distribution.LimitsOf(method, oneSided, Side.Lower).Lower, 1e-12);
        Assert.Equal(double.PositiveInfinity, distribution.LimitsOf(method, oneSided, Side.Lower).Upper);
        Assert.Equal(upper, distribution.LimitsOf(method, oneSided, Side.Upper).Upper, 1e-12);
        Assert.Equal(0, distribution.LimitsOf(method, oneSided, Side.Upper, positive: true).Lower);
    }

    // With t* = 1..99, Q(t*, p) = 100p; and each share below is linear in j, so Q(u, 0.1) and Q(u, 0.9) are its values at j = 10 and 90.
    [Theory]
    [InlineData("double-percentile", 25, 65)]
    [InlineData("double-basic", 80 - 65, 80 - 25)]
    [InlineData("calibrated-percentile", 35, 55)]
    public void Double_bootstrap_limits_take_their_levels_from_the_inner_shares(string method, double lower, double upper)
    {
        Replicate[] replicates = [.. Enumerable.Range(1, 99).Select(j => new Replicate(j, 1, 0.2 + (j / 200.0), 0.3 + (j / 200.0), 0.1 + (j / 200.0)))];
        var limits = new GivenReplicates(40, replicates).LimitsOf(method, 0.8);
        Assert.Equal((lower, upper, LimitDoubts.None), limits);
    }

    [Fact]
    public void Inner_shares_tell_ties_apart_and_skip_refits_without_an_estimate()
    {
        var replicate = new Replicate(3).WithInner([1, 2, 2, 4, 5, double.NaN], estimate: 2);
        Assert.Equal((0.8, 0.6, 0.2), (replicate.ShareReflected, replicate.ShareAtMost, replicate.ShareBelow));
    }

    [Fact]
    public void Thirty_nine_resamples_serve_95_percent_at_their_extremes()
    {
        Assert.Null(WhyTooFew(39, 0.95, Side.Two));
        Assert.Null(WhyTooFew(19, 0.9, Side.Two));
        Assert.Null(WhyTooFew(19, 0.95, Side.Lower));
        Assert.Contains("at least 39", WhyTooFew(38, 0.95, Side.Two));
        Assert.Equal((1, 39, LimitDoubts.ExtremeResample), Counting(20, 39).LimitsOf("percentile", 0.95));
    }

    [Fact]
    public void Limits_are_clipped_to_the_range_of_the_target() =>
        Assert.Equal((0, 30, LimitDoubts.None), Counting(20, 99).LimitsOf("basic", 0.8, positive: true));

    [Theory]
    [InlineData(1, 0.01)]
    [InlineData(50, double.NaN)]
    public void Bca_falls_back_on_percentile_when_bias_or_acceleration_is_undefined(double estimate, double acceleration) =>
        Assert.Equal((10, 90, LimitDoubts.PercentileInstead), Counting(estimate, 99, acceleration).LimitsOf("bca", 0.8));

    [Fact]
    public void Resamples_without_an_estimate_are_left_out_and_flagged()
    {
        Replicate[] replicates = [.. Enumerable.Range(1, 120).Select(j => new Replicate(j <= 99 ? j : double.NaN))];
        var distribution = new GivenReplicates(50, replicates);
        Assert.Equal((10, 90, LimitDoubts.ResamplesLeftOut), distribution.LimitsOf("percentile", 0.8));
        Assert.Equal(Math.Sqrt(99 * 100 / 12.0), new BootstrapDistribution(replicates).StandardError(), 1e-12);
        Assert.False(distribution.IntervalOf("studentized", 0.8).Exists);
    }

    [Fact]
    public void A_weight_stands_for_that_many_equal_jackknife_values()
    {
        Assert.Equal(Jackknife.Acceleration([1, 1, 1, 2, 7], [1, 1, 1, 1, 1]), Jackknife.Acceleration([1, 2, 7], [3, 1, 1]), 1e-15);
        Assert.Equal(double.NaN, Jackknife.Acceleration([0.1, 0.1, 0.1], [1, 1, 1]));
    }

    [Fact]
    public void Limits_that_cross_leave_only_the_estimate_and_are_unresolved()
    {
        // Every inner refit ties with the estimate, so the lower limit is the largest replicate and the upper one the smallest.
        Replicate[] replicates = [.. Enumerable.Range(1, 99).Select(j => new Replicate(j, ShareAtMost: 1, ShareBelow: 0))];
        var interval = new GivenReplicates(40, replicates).IntervalOf("calibrated-percentile", 0.8);
        Assert.Equal((40, 40, false), (interval.From, interval.To, interval.Covers(41)));
        Assert.True(interval.Doubts.HasFlag(LimitDoubts.Unresolved));
    }

    [Fact]
    public void A_limit_at_the_edge_of_the_doubles_is_open()
    {
        Replicate[] replicates = [.. Enumerable.Range(1, 99).Select(j => new Replicate(j < 20 ? 2.2e-300 : j > 80 ? 4.6e299 : j))];
        var interval = new GivenReplicates(40, replicates).IntervalOf("percentile", 0.8, positive: true);
        Assert.Equal(new Interval(new(0, LimitKind.Open), new(double.PositiveInfinity, LimitKind.Open)), interval);
    }

    [Fact]
    public void An_infinite_estimate_keeps_its_finite_percentile_limit()
    {
        var given = new GivenReplicates(double.PositiveInfinity, [.. Enumerable.Range(1, 99).Select(j => new Replicate(j < 40 ? j : double.PositiveInfinity))]);
        Assert.Equal((10, double.PositiveInfinity, LimitDoubts.None), given.LimitsOf("percentile", 0.8));
        Assert.False(given.IntervalOf("basic", 0.8).Exists);
    }

    private static string? WhyTooFew(int outer, double level, Side side) =>
        new IntervalOptions([], [IntervalMethod.Named("percentile")!], level, side) { Bootstrap = new() { Outer = outer } }.WhyTooFew;

    private static GivenReplicates Counting(double estimate, int count, double acceleration = double.NaN) =>
        new(estimate, [.. Enumerable.Range(1, count).Select(j => new Replicate(j))], Acceleration: acceleration);
}
