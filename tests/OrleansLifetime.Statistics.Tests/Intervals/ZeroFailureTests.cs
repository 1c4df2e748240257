using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Tests.Data;
using OrleansLifetime.Statistics.Tests.Fitting;

namespace OrleansLifetime.Statistics.Tests.Intervals;

public sealed class ZeroFailureTests
{
    private const string Survivors = "time,count\n800+,1\n950+,2\n1300+,1\n";

    /// <summary>Nelson's bound: scale^shape = Σ t^shape / −ln(1 − level).</summary>
    [Fact]
    public void A_Weibull_of_known_shape_has_the_Weibayes_bound()
    {
        var scale = Math.Sqrt(((800 * 800) + (2 * 950 * 950) + (1300 * 1300)) / Math.Log(10));
        double[] expected = [scale, scale * Math.Sqrt(-Math.Log(0.9)), Math.Exp(-Math.Pow(500 / scale, 2))];

        var result = Bounds("weibull", Fits.Fixing("shape", 2), Side.Lower, Survivors, "b10", "survival(500)");

        Assert.True(result.IsAnswered);
        Assert.Equal(expected, result.Intervals.Select(row => row.Interval.Lower.Value), (a, b) =>
            Math.Abs((a / b) - 1) < 1e-10);
    }

    /// <summary>The time at risk is 2 × (10 − 4) + 0.5 × 6.</summary>
    [Fact]
    public void A_rate_is_bounded_above_and_open_below()
    {
        var data = new LifetimeData(
            [new(10, double.PositiveInfinity, 2, Entry: 4), Observation.RightCensored(6) with { Weight = 0.5 }]);
        Interval Of(Side side) => Bounds("exponential", new FitOptions(), side, data).Targets[0].Intervals[0];

        Fits.AssertNear(Math.Log(10) / 15, Of(Side.Upper).Upper.Value, 1e-10);
        Assert.Equal(new Limit(0, LimitKind.Open), Of(Side.Lower).Lower);
    }

    /// <summary>By Brent's method in SciPy.</summary>
    [Theory]
    [InlineData("lognormal", "sdlog", 0.5, 6.997389821458496)]
    [InlineData("weibull", "scale", 3000, 0.4990335105883812)]
    public void Any_one_parameter_can_be_bounded(string model, string held, double value, double bound) =>
        Fits.AssertNear(bound, Bounds(model, Fits.Fixing(held, value), Side.Lower, Survivors)
            .Targets[0].Intervals[0].Lower.Value, 1e-9);

    [Theory]
    [InlineData("weibull", "lower", Survivors, "--fix")]
    [InlineData("exponential", "two", Survivors, "--side")]
    [InlineData("exponential", "upper", "5\n9+\n", "--interval profile")]
    public void What_it_needs_is_asked_for(string model, string side, string text, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() =>
            Bounds(model, new FitOptions(), Enum.Parse<Side>(side, ignoreCase: true), text)).Message);

    [Fact]
    public void A_fit_without_failures_points_to_it() =>
        Assert.Contains("--interval zero-failure",
            Assert.Single(Fits.Of("weibull", Files.Read(Survivors).Groups[0].Data).Warnings));

    private static AnalysisResult Bounds(
        string name, FitOptions options, Side side, string text, params string[] targets) =>
        Bounds(name, options, side, Files.Read(text).Groups[0].Data, targets);

    private static AnalysisResult Bounds(
        string name, FitOptions options, Side side, LifetimeData data, params string[] targets)
    {
        var model = ModelCatalogue.BuiltIn.Resolve(name);
        var wanted = new IntervalOptions(
            Target.List(model, options, targets), [IntervalMethod.Named("zero-failure")!], 0.9, side);
        return (Analyses.Request(model, data) with { Options = options, Intervals = wanted }).Run();
    }
}
