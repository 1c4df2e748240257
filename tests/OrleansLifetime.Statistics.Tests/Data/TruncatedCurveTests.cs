using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Tests.Data;

public sealed class TruncatedCurveTests
{
    /// <summary>
    /// Going back from 7, the units at risk are 2, 3, 2 and 1, so F falls by the factors 1/2, 2/3 and 1/2.
    /// </summary>
    [Fact]
    public void Right_truncation_gives_the_product_limit_in_reverse()
    {
        var curve = CurveOf("time,v\n1,4\n2,9\n4,6\n7,8\n", "seen-by=v");

        Assert.Equal("Lynden-Bell", curve.Name);
        Assert.Equal([1, 2, 4, 7], curve.Steps.Select(step => step.Right));
        Assert.Equal([1, 2, 3, 2], curve.Steps.Select(step => step.AtRisk));
        AssertSurvivals([5 / 6.0, 2 / 3.0, 0.5, 0], curve);
    }

    /// <summary>The intervals do not overlap, so the shares are those of the exact times above.</summary>
    [Fact]
    public void Right_truncated_intervals_keep_their_ends()
    {
        var curve = CurveOf("left,right,v\n,1,4\n1,2,9\n3,4,6\n6,7,8\n", "seen-by=v");

        Assert.Equal([(double.NegativeInfinity, 1), (1, 2), (3, 4), (6, 7)],
            curve.Steps.Select(step => (step.Left, step.Right)));
        AssertSurvivals([5 / 6.0, 2 / 3.0, 0.5, 0], curve);
    }

    /// <summary>By maximising the likelihood directly with SciPy.</summary>
    [Fact]
    public void Truncation_on_both_sides_gives_the_nonparametric_maximum() => AssertSurvivals(
        [0.81936634, 0.67855431, 0.5619415, 0.4380585, 0.32144569, 0.18063369, 0],
        CurveOf("time,entry,v\n1,.2,2.6\n1.4,.6,2.2\n1.9,.1,3.1\n2.5,1.2,3.6\n3,1.7,4.2\n3.5,2.3,4.8\n4.1,2.8,5\n",
            "seen-by=v"));

    /// <summary>
    /// At risk are 0.7, then 0.4 and 0.3, although 0.1 + 0.2 + 0.1 + 0.3 less the first three is not 0.3 in doubles.
    /// </summary>
    [Theory]
    [InlineData("time,w\n1,0.1\n2+,0.2\n3,0.1\n4,0.3\n")]
    [InlineData("left,right,w\n0,1,0.1\n2,,0.2\n2.5,3,0.1\n3.5,4,0.3\n")]
    public void Weights_stand_for_units(string text)
    {
        var curve = CurveOf(text, "weight=w");

        AssertSurvivals([6 / 7.0, 6 / 7.0 * 3 / 4, 0], curve);
        Assert.Equal(0, curve.Steps[^1].Survival);
    }

    [Fact]
    public void Whole_weights_are_described_as_counts_are()
    {
        Description Of(string options) => new(Files.Read("time,k\n1,3\n2,1\n4,2\n9,5\n", options).Groups[0]);
        var (counted, weighted) = (Of("count=k"), Of("weight=k"));

        Assert.Equal((counted.Complete!.StandardDeviation, counted.Quantile(0.25)),
            (weighted.Complete!.StandardDeviation, weighted.Quantile(0.25)));
        Assert.Equal(counted.Ttt!.Points, weighted.Ttt!.Points);
        Assert.Equal(counted.Density!.Points, weighted.Density!.Points);
        Assert.Equal(counted.Bins, weighted.Bins);
    }

    /// <summary>From Greenwood's log-log limits, computed with NumPy.</summary>
    [Theory]
    [InlineData(0.25, 3, 20)]
    [InlineData(0.5, 11, 33)]
    [InlineData(0.75, 22, double.NaN)]
    public void A_quartile_has_the_limits_at_which_the_band_reaches_it(double probability, double lower,
        double upper) => Assert.Equal(
        (lower, upper), CurveOf("3, 5, 6+, 8, 9, 11, 12+, 14, 15, 17, 19+, 20, 22, 25, 27+, 30, 33, 36+, 40, 45+")
            .QuantileLimits(probability));

    [Theory]
    [InlineData("entry,time\n0,2\n3,5\n3,6\n", "", "entered later")]
    [InlineData("time,v\n1,2\n5,9\n6,9\n", "seen-by=v", "starts there")]
    public void A_curve_that_leaves_units_out_says_so(string text, string options, string warning) =>
        Assert.Contains(new Description(Files.Read(text, options).Groups[0]).Warnings, each =>
            each.Contains(warning, StringComparison.Ordinal));

    private static SurvivalCurve CurveOf(string text, string options = "") =>
        SurvivalCurve.Of(Files.Read(text, options).Groups[0].Data);

    private static void AssertSurvivals(double[] expected, SurvivalCurve curve) =>
        Assert.Equal(expected, curve.Steps.Select(step => step.Survival), (a, b) => Math.Abs(a - b) < 1e-6);
}
