using MathNet.Numerics.Distributions;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Sampling;
using OrleansLifetime.Statistics.Tests.Sampling;
using static OrleansLifetime.Statistics.Data.Observation;

namespace OrleansLifetime.Statistics.Tests.Intervals;

public class BootstrapTests
{
    private static readonly Model Exponential = ModelCatalogue.BuiltIn.Resolve("exponential");
    private static readonly string[] AllMethods = [.. IntervalMethod.All.Where(method => method.Requires(Needs.OuterRefits)).Select(method => method.Name)];

    // Six failures among ten units, with a total time on test of 12.4.
    private static readonly Observation[] Type2 = [Exact(0.2), Exact(0.5), Exact(0.6), Exact(0.9), Exact(1.2), Exact(1.8), RightCensored(1.8, 4)];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Parametric_resamples_under_type_two_censoring_follow_the_exact_chi_squared_law()
    {
        var options = new BootstrapOptions { Outer = 19_999, Resample = Resampling.Parametric };
        var result = (Request(Exponential, Type2, options, ["percentile", "studentized"]) with { Censoring = CensoringScheme.Type2 }).Run();

        // 2r t / t* is chi-squared on 2r = 12 degrees of freedom, whose 2.5% and 97.5% points are from SciPy.
        const double Rate = 6 / 12.4, Low = 4.40378851, High = 23.33666416;
        SamplingPlanTests.AssertFollows(x => ChiSquared.CDF(12, x), Values(result, 0).Select(rate => 12 * Rate / rate));
        double[] exact = [12 * Rate / High, 12 * Rate / Low, Rate * Low / 12, Rate * High / 12];
        var limits = result.Targets[0].Intervals.SelectMany(interval => new[] { interval.From, interval.To });
        Assert.All(exact.Zip(limits), pair => Assert.Equal(1, pair.Second / pair.First, 0.04));
    }

    [Fact]
    public void Calibration_recovers_the_exact_interval_where_a_pivot_exists()
    {
        Observation[] rows = [.. Enumerable.Range(1, 20).Select(i => Exact(i / 10.5))];
        var options = new BootstrapOptions { Outer = 1999, Inner = 200, Resample = Resampling.Parametric };
        var interval = Request(Exponential, rows, options, ["calibrated-percentile"], level: 0.8).Run().Targets[0].Intervals[0];

        // The estimate is 1, so the exact limits are the chi-squared points over 40; the percentile limits are 0.772 and 1.377.
        Assert.Equal(ChiSquared.InvCDF(40, 0.1) / 40, interval.From, 0.025);
        Assert.Equal(ChiSquared.InvCDF(40, 0.9) / 40, interval.To, 0.04);
    }

    [Fact]
    public void Refits_are_the_closed_form_estimates_and_give_the_limits()
    {
        var result = Request(Exponential, Type2, new BootstrapOptions { Outer = 199, Inner = 30 }, AllMethods, targets: ["survival(1)"]).Run();
        var refits = Observed(result);
        Assert.Equal(result.Bootstrap!.Refits.Refits, refits.Count);
        Assert.Equal(refits.Count(refit => double.IsNaN(refit.Rate)), result.Bootstrap!.Refits.WithoutEstimate);
        Assert.InRange(result.Bootstrap!.Refits.WithoutEstimate, 1, 100);
        Assert.All(refits, refit =>
        {
            var (failures, exposure) = (refit.Counts[..6].Sum(), Type2.Zip(refit.Counts, (row, count) => row.Left * count).Sum());
            Assert.Equal(10, refit.Counts.Sum());
            Assert.Equal(failures == 0 ? double.NaN : 1, refit.Rate * exposure / failures, refit.IsOuter ? 1e-4 : 5e-3);
        });

        const double Rate = 6 / 12.4;
        double[] jackknife = [.. Type2.Select(row => (row.Kind == ObservationKind.Exact ? 5 : 6) / (12.4 - row.Left))];
        Replicate[] replicates = [.. refits.GroupBy(refit => refit.Outer).Select(family =>
            new Replicate(family.First().Rate, family.First().Rate / Math.Sqrt(family.First().Counts[..6].Sum()))
                .WithInner([.. family.Skip(1).Select(refit => refit.Rate)], result.Targets[0].Estimate))];
        var expected = new GivenReplicates(
            result.Targets[0].Estimate, replicates, Rate / Math.Sqrt(6), Jackknife.Acceleration(jackknife, [.. Type2.Select(row => row.Count)]));
        foreach (var (method, interval) in AllMethods.Zip(result.Targets[0].Intervals))
        {
            var limits = expected.LimitsOf(method, 0.95, positive: true);
            Assert.Equal(limits.Lower, interval.From, 1e-4);
            Assert.Equal(limits.Upper, interval.To, 1e-4);
        }

        Assert.All(Values(result, 0).Zip(Values(result, 1)), pair => Assert.Equal(Math.Exp(-pair.First), pair.Second, 1e-12));
    }

    [Fact]
    public void Grouped_deletions_give_the_acceleration_of_a_large_sample()
    {
        double[] times = [.. Enumerable.Range(0, 2500).Select(i => Math.Pow((i + 0.5) / 2500, -0.45))];
        var request = Request(Exponential, [.. times.Select(time => Exact(time))], new BootstrapOptions { Outer = 999 }, ["bca"], level: 0.8, targets: ["mean"]);
        var (result, total) = (request.Run(), times.Sum());
        var acceleration = Jackknife.Acceleration([.. times.Select(time => (total - time) / 2499)], [.. times.Select(_ => 1)]);
        double Upper(double a) =>
            new GivenReplicates(total / 2500, [.. Values(result, 1).Select(mean => new Replicate(mean))], Acceleration: a).LimitsOf("bca", 0.8).Upper;
        Assert.InRange(result.Targets[1].Intervals[0].To, Upper(0.8 * acceleration), Upper(1.2 * acceleration));
    }

    [Fact]
    public void An_estimate_on_a_bound_is_warned_of_with_each_consequence()
    {
        var bounded = new FitOptions { Bounds = new Dictionary<string, (double, double)> { ["rate"] = (0.6, 5) } };
        var warnings = string.Join('\n', Request(Exponential, Type2, new BootstrapOptions { Outer = 39, Inner = 5 }, AllMethods, fitOptions: bounded).Run().Warnings);
        string[] causes = ["lies on a boundary", "calibrated-percentile collapses", "5 inner resamples", "search box for percentile of rate", "extreme resample", "undefined for bca of rate", "No interval exists for studentized"];
        Assert.All(causes, cause => Assert.Contains(cause, warnings));
    }

    [Fact]
    public void Resamples_without_a_failure_are_counted_and_warned_of()
    {
        var result = Request(Exponential, [Exact(1), RightCensored(2, 9)], new BootstrapOptions(), ["percentile"]).Run();
        Assert.Equal(Math.Pow(0.9, 10), result.Bootstrap!.Refits.WithoutEstimate / 999.0, 0.05);
        Assert.Contains(result.Warnings, warning => warning.StartsWith($"{result.Bootstrap!.Refits.WithoutEstimate} of 999 refits", StringComparison.Ordinal));
    }

    [Fact]
    public void An_audit_that_finds_better_maxima_is_warned_of()
    {
        Assert.Contains("better maximum for 5 of 100 refits (5%)", Assert.Single(BootstrapWarnings.OfRefits(new RefitTally(1000, 0, 100, 5), new BootstrapOptions())));
        Assert.Empty(BootstrapWarnings.OfRefits(new RefitTally(1000, 0, 100, 0), new BootstrapOptions()));
    }

    [Theory]
    [InlineData("Cases")]
    [InlineData("Parametric")]
    public void Inner_refits_allocate_next_to_nothing(string resample)
    {
        var options = new BootstrapOptions { Outer = 200, Inner = 250, Resample = Enum.Parse<Resampling>(resample), Audit = 0 };
        var request = Request(ModelCatalogue.BuiltIn.Resolve("weibull"), [.. Enumerable.Range(1, 30).Select(i => Exact(i))], options, ["double-basic"], targets: ["b10", "mean"]);
        var job = request.BootstrapOf(new Analyser(null, Cancellation).Fit(request))!;
        job.Run(0, 2, Cancellation);
        var before = GC.GetAllocatedBytesForCurrentThread();
        job.Run(0, 200, Cancellation);
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / request.Intervals.Refits, 0, 23);
    }

    private static AnalysisRequest Request(
        Model model, Observation[] rows, BootstrapOptions options, string[] methods, double level = 0.95, string[]? targets = null, FitOptions? fitOptions = null)
    {
        fitOptions ??= new FitOptions();
        var intervals = new IntervalOptions(Target.List(model, fitOptions, targets ?? []), [.. methods.Select(name => IntervalMethod.Named(name)!)], level);
        return new AnalysisRequest(model, new LifetimeData(rows), fitOptions, intervals with { Bootstrap = options }, RandomKey.FromSeed(11));
    }

    private static IEnumerable<double> Values(AnalysisResult result, int target) => result.Bootstrap!.Replicates[target].Select(replicate => replicate.Value);

    private static List<(int Outer, bool IsOuter, int[] Counts, double Rate)> Observed(AnalysisResult result)
    {
        var (refits, bootstrapper) = (new List<(int, bool, int[], double)>(), result.Request.BootstrapOf(result.Fit)!);
        void Keep(int outer, int? inner, ResampleLevel level, int i) => refits.Add((outer, inner is null, level.Block.Counts(i).ToArray(), level.Block.Parameter(0)[i]));
        bootstrapper.Refit(0, bootstrapper.Count, Keep, Cancellation);
        return refits;
    }
}
