using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Sampling;
using OrleansLifetime.Statistics.Tests.Intervals;

namespace OrleansLifetime.Statistics.Tests.Fitting;

/// <summary>Fits of supports that move, of defective laws and of mixtures.</summary>
public sealed class WiderFitTests
{
    private static readonly double[] Times = [3.1, 3.3, 3.9, 4.4, 5.2, 6.8, 9.5, 21];

    [Theory]
    [InlineData(1)]
    [InlineData(1e-40)]
    public void An_end_that_meets_a_failure_is_exactly_that(double unit)
    {
        var fit = Fits.Of("pareto", LifetimeData.Complete(Times).Times(unit));
        Assert.Equal((FitStatus.Boundary, 3.1 * unit), (fit.Status, fit.Estimate("minimum")));
        Fits.AssertNear(Times.Length / Times.Sum(time => Math.Log(time / 3.1)), fit.Estimate("shape"), 1e-9);
        Assert.Equal(new Limit(3.1 * unit), fit.IntervalOf("minimum").Upper);
        Assert.Contains(fit.Assessed().Warnings, warning => warning.Contains("calibrated-profile"));
    }

    [Theory]
    [InlineData("{ rate: positive }", "[0, 1 / rate]", "rate", new[] { 1 / 21.0 })]
    [InlineData("{ a: real, b: real }", "[a, b]", "1 / (b - a)", new[] { 3.1, 21 })]
    [InlineData("{ m: real, h: positive }", "[m - h, m + h]", "1 / (2 * h)", new[] { 12.05, 8.95 })]
    public void A_uniform_law_spans_the_data_however_its_ends_are_written(string parameters, string support, string pdf, double[] expected)
    {
        var fit = Fits.Of("mine", LifetimeData.Complete(Times), definitions: $"name: mine\nparameters: {parameters}\nsupport: {support}\npdf: {pdf}");
        Assert.Equal(FitStatus.Boundary, fit.Status);
        Assert.All(expected.Zip(fit.Parameters), pair => Fits.AssertNear(pair.First, pair.Second, 1e-9));
    }

    /// <summary>Smith and Naylor (1987) give the regular maximum for the glass fibres.</summary>
    [Fact]
    public void A_threshold_has_its_regular_maximum_and_never_its_spike()
    {
        var fit = Fits.Of("weibull3", Fits.Example("glass-fibres"));
        Assert.Equal(FitStatus.Converged, fit.Status);
        Assert.Equal(-1.6, fit.Estimate("threshold"), 0.05);
        Assert.Equal(11.9, fit.Estimate("shape"), 0.1);
        Assert.True(Fits.Of("weibull3", LifetimeData.Complete(Times)).IsSpike);
    }

    /// <summary>Its quantile is flat at u = 1, so its density is infinite at the upper end.</summary>
    [Fact]
    public void An_infinite_density_found_by_inversion_is_a_spike_too() => Assert.True(
        Fits.Of("govindarajulu", Fits.Example("glass-fibres"), definitions: File.ReadAllText(Repository.PathOf("examples/models/govindarajulu.yaml"))).IsSpike);

    [Fact]
    public void Data_beyond_a_fixed_end_have_no_estimate() =>
        Assert.Contains("ends at 1, and a unit lasted to 21", Fits.Of("unit(weibull)", LifetimeData.Complete(Times)).Warnings.Single());

    /// <summary>With x the smallest of n times and T = Σ ln(xᵢ / x), n (n − 1) ln(x / minimum) / T follows F(2, 2n − 2).</summary>
    [Fact]
    public void The_calibrated_limit_of_an_end_is_the_exact_one()
    {
        var (model, n) = (ModelCatalogue.BuiltIn.Resolve("pareto"), Times.Length);
        var wanted = new IntervalOptions([Target.Parse("minimum", model)], [IntervalMethod.CalibratedProfile], Level: 0.8) { Bootstrap = new BootstrapOptions { Outer = 299 } };
        var interval = (Analyses.Request(model, LifetimeData.Complete(Times)) with { Intervals = wanted }).Run().Targets[0].Intervals[0];
        var tail = Math.Pow(1 + (n * Math.Log(3.1 / interval.Lower.Value) / Times.Sum(time => Math.Log(time / 3.1))), 1 - n);
        Assert.Equal(0.2, tail, 3.5 * Math.Sqrt(0.2 * 0.8 / 299));
        Assert.Equal((3.1, LimitKind.Number), (interval.Upper.Value, interval.Upper.Kind));
    }

    /// <summary>Where the survivors have long outlived every failure, the cured share is theirs, and the rate is the failures' own.</summary>
    [Fact]
    public void A_cured_share_is_found_inside_its_range_and_at_zero()
    {
        var fit = Fits.Of("cure(exponential)", new LifetimeData([.. Times.Select(time => Observation.Exact(time)), Observation.RightCensored(1e4, 12)]));
        Fits.AssertNear(0.6, fit.Estimate("cured"), 1e-8);
        Fits.AssertNear(1 / Times.Average(), fit.Estimate("rate"), 1e-8);
        Assert.Equal(0, Fits.Of("cure(exponential)", LifetimeData.Complete(Times)).Estimate("cured"));
    }

    [Fact]
    public void Like_parts_are_in_the_order_of_their_medians_in_every_refit()
    {
        var model = ModelCatalogue.BuiltIn.Resolve("mixture(exponential,exponential)");
        var data = new FixedEndPlan(150).Draw(new Distribution(model, [0.6, 0.1, 3]), RandomKey.FromSeed(2));
        var wanted = new IntervalOptions(Target.Parameters(model), [IntervalMethod.Named("percentile")!, IntervalMethod.Profile]) { Bootstrap = new BootstrapOptions { Outer = 199 } };
        var result = (Analyses.Request(model, data) with { Intervals = wanted }).Run();
        Assert.Equal(0.4, result.Fit.Estimate("weight"), 0.15);
        Assert.All(result.Bootstrap!.Replicates[1].Zip(result.Bootstrap.Replicates[2]), rates => Assert.True(rates.First.Value >= rates.Second.Value));
        Assert.True(result.Targets[2].Intervals[1].Upper.Value < result.Targets[1].Intervals[1].Lower.Value);
    }
}
