using System.Text;
using System.Text.Json;
using MathNet.Numerics.Distributions;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Jobs;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Sampling;
using OrleansLifetime.Statistics.Tests.Sampling;
using static OrleansLifetime.Statistics.Data.Observation;

namespace OrleansLifetime.Statistics.Tests.Intervals;

public class BootstrapJobTests
{
    private static readonly Model Exponential = ModelCatalogue.BuiltIn.Resolve("exponential");
    private static readonly IntervalMethod[] AllMethods = Array.FindAll(Enum.GetValues<IntervalMethod>(), IntervalMethods.IsBootstrap);

    // Six failures among ten units, with a total time on test of 12.4.
    private static readonly Observation[] Type2 = [Exact(0.2), Exact(0.5), Exact(0.6), Exact(0.9), Exact(1.2), Exact(1.8), RightCensored(1.8, 4)];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Parametric_resamples_under_type_two_censoring_follow_the_exact_chi_squared_law()
    {
        var options = new BootstrapOptions { Outer = 19_999, Resample = Resampling.Parametric, Censoring = CensoringScheme.Type2 };
        var result = Merge(Job(Exponential, Type2, options, [IntervalMethod.Percentile, IntervalMethod.Studentized]));

        // 2r t / t* is chi-squared on 2r = 12 degrees of freedom, whose 2.5% and 97.5% points are from SciPy.
        const double Rate = 6 / 12.4, Low = 4.40378851, High = 23.33666416;
        SamplingPlanTests.AssertFollows(x => ChiSquared.CDF(12, x), result.Targets[0].Replicates.Select(rate => 12 * Rate / rate));
        double[] exact = [12 * Rate / High, 12 * Rate / Low, Rate * Low / 12, Rate * High / 12];
        var limits = result.Intervals.SelectMany(interval => new[] { interval.Lower, interval.Upper });
        Assert.All(exact.Zip(limits), pair => Assert.Equal(1, pair.Second / pair.First, 0.04));
    }

    [Fact]
    public void Calibration_recovers_the_exact_interval_where_a_pivot_exists()
    {
        Observation[] rows = [.. Enumerable.Range(1, 20).Select(i => Exact(i / 10.5))];
        var options = new BootstrapOptions { Outer = 1999, Inner = 200, Resample = Resampling.Parametric };
        var interval = Merge(Job(Exponential, rows, options, [IntervalMethod.CalibratedPercentile], level: 0.8)).Intervals[0];

        // The estimate is 1, so the exact limits are the chi-squared points over 40; the percentile limits are 0.772 and 1.377.
        Assert.Equal(ChiSquared.InvCDF(40, 0.1) / 40, interval.Lower, 0.025);
        Assert.Equal(ChiSquared.InvCDF(40, 0.9) / 40, interval.Upper, 0.04);
    }

    [Fact]
    public void Saved_refits_are_the_closed_form_estimates_and_give_the_limits()
    {
        var job = Job(Exponential, Type2, new BootstrapOptions { Outer = 199, Inner = 30 }, AllMethods, targets: ["survival(1)"]);
        var (result, refits) = (Merge(job), Saved(job));
        Assert.Equal(result.Refits.Refits, refits.Length);
        Assert.Equal(refits.Count(refit => double.IsNaN(refit.Rate)), result.Refits.WithoutEstimate);
        Assert.InRange(result.Refits.WithoutEstimate, 1, 100);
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
        var expected = new BootstrapDistribution(
            result.Targets[0].Estimate, replicates, Rate / Math.Sqrt(6), BootstrapDistribution.Acceleration(jackknife, [.. Type2.Select(row => row.Count)]));
        foreach (var interval in result.Intervals.Where(interval => interval.Target == "rate"))
        {
            var limits = expected.LimitsOf(interval.Method, 0.95, Side.Two, lowest: 0);
            Assert.Equal(limits.Lower, interval.Lower, 1e-4);
            Assert.Equal(limits.Upper, interval.Upper, 1e-4);
        }

        Assert.All(result.Targets[0].Replicates.Zip(result.Targets[1].Replicates), pair => Assert.Equal(Math.Exp(-pair.First), pair.Second, 1e-12));
    }

    [Theory]
    [InlineData("Cases", "Seeded", "Mle")]
    [InlineData("Parametric", "Seeded", "Mle")]
    [InlineData("Cases", "Swarm", "Mle")]
    [InlineData("Parametric", "Seeded", "Mps")]
    public void A_job_with_a_users_model_travels_and_splits_without_changing_a_bit(string resample, string refit, string estimator)
    {
        var model = ModelCatalogue.BuiltIn.With(File.ReadAllText(Repository.PathOf("examples/models/lindley.yaml"))).Resolve("exponentiated(lindley)");
        var options = new BootstrapOptions { Outer = 39, Inner = 3, Resample = Enum.Parse<Resampling>(resample), Refit = Enum.Parse<RefitMode>(refit), Audit = 0.05 };
        var fitOptions = new FitOptions { Estimator = Enum.Parse<Estimator>(estimator), Bounds = new Dictionary<string, (double, double)> { ["theta"] = (0.01, double.PositiveInfinity) } };
        var job = Job(model, [.. Type2, RightCensored(0.7), Exact(0.8, 3)], options, AllMethods, targets: ["mean", "b10"], fitOptions: fitOptions);

        var copy = (BootstrapJob)BatchJob.Parse(job.ToJson());
        Assert.Equal(job.ToJson(), copy.ToJson());
        var pieces = new[] { (17, 39), (1, 17), (0, 1) }.Select(range => copy.Run(range.Item1, range.Item2, Cancellation)).Reverse().ToArray();
        Assert.Equal(job.Run(0, 39, Cancellation), OuterBatch.Join(pieces, 4, 39).ToBytes());
        Assert.Equal(Merge(job).Intervals, copy.Merge(pieces, Cancellation).Intervals);
        Assert.Throws<InvalidDataException>(() => copy.Merge(pieces[1..], Cancellation));
    }

    [Fact]
    public void Grouped_deletions_give_the_acceleration_of_a_large_sample()
    {
        double[] times = [.. Enumerable.Range(0, 2500).Select(i => Math.Pow((i + 0.5) / 2500, -0.45))];
        var job = Job(Exponential, [.. times.Select(time => Exact(time))], new BootstrapOptions { Outer = 999 }, [IntervalMethod.Bca], level: 0.8, targets: ["mean"]);
        var (result, total) = (Merge(job), times.Sum());
        var acceleration = BootstrapDistribution.Acceleration([.. times.Select(time => (total - time) / 2499)], [.. times.Select(_ => 1)]);
        double Upper(double a) =>
            new BootstrapDistribution(total / 2500, [.. result.Targets[1].Replicates.Select(mean => new Replicate(mean))], acceleration: a).LimitsOf(IntervalMethod.Bca, 0.8, Side.Two).Upper;
        Assert.InRange(result.Intervals[1].Upper, Upper(0.8 * acceleration), Upper(1.2 * acceleration));
    }

    [Fact]
    public void An_estimate_on_a_bound_is_warned_of_with_each_consequence()
    {
        var bounded = new FitOptions { Bounds = new Dictionary<string, (double, double)> { ["rate"] = (0.6, 5) } };
        var warnings = string.Join('\n', Merge(Job(Exponential, Type2, new BootstrapOptions { Outer = 39, Inner = 5 }, AllMethods, fitOptions: bounded)).Warnings);
        string[] causes = ["lies on a boundary", "calibrated-percentile collapses", "5 inner resamples", "search box for percentile of rate", "extreme resample", "undefined for bca of rate", "No interval exists for studentized"];
        Assert.All(causes, cause => Assert.Contains(cause, warnings));
    }

    [Fact]
    public void Resamples_without_a_failure_are_counted_and_warned_of()
    {
        var result = Merge(Job(Exponential, [Exact(1), RightCensored(2, 9)], new BootstrapOptions(), [IntervalMethod.Percentile]));
        Assert.Equal(Math.Pow(0.9, 10), result.Refits.WithoutEstimate / 999.0, 0.05);
        Assert.Contains(result.Warnings, warning => warning.StartsWith($"{result.Refits.WithoutEstimate} of 999 refits", StringComparison.Ordinal));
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
        var job = Job(ModelCatalogue.BuiltIn.Resolve("weibull"), [.. Enumerable.Range(1, 30).Select(i => Exact(i))], options, [IntervalMethod.DoubleBasic], targets: ["b10"]);
        job.Run(0, 2, Cancellation);
        var before = GC.GetAllocatedBytesForCurrentThread();
        job.Run(0, 200, Cancellation);
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / job.Fits(), 0, 23);
    }

    [Theory]
    [InlineData("\"outer\":999", "\"outer\":0")]
    [InlineData("\"percentile\"", "\"wald\"")]
    [InlineData("\"exponential\"", "\"exponental\"")]
    [InlineData("\"rows\":\"AQ", "\"rows\":\"AR")]
    [InlineData("bootstrap/1", "bootstrap/2")]
    public void A_damaged_job_is_refused(string sound, string damaged)
    {
        var json = Job(Exponential, Type2, new BootstrapOptions(), [IntervalMethod.Percentile]).ToJson();
        Assert.Throws<InputException>(() => BatchJob.Parse(json.Replace(sound, damaged)));
    }

    private static BootstrapJob Job(
        Model model, Observation[] rows, BootstrapOptions options, IntervalMethod[] methods, double level = 0.95, string[]? targets = null, FitOptions? fitOptions = null)
    {
        var key = RandomKey.FromSeed(11);
        var fit = Fitter.Fit(model, new LifetimeData(rows), fitOptions ?? new FitOptions(), key, Cancellation);
        return BootstrapJob.Create(fit, key, new BootstrapRequest(Target.List(model, fit.Options, targets ?? []), methods, level, Side.Two, options), key.With(1));
    }

    private static BootstrapResult Merge(BootstrapJob job) => job.Merge(job.RunLocally(2, null, Cancellation), Cancellation);

    private static (int Outer, bool IsOuter, int[] Counts, double Rate)[] Saved(BootstrapJob job)
    {
        using var file = new MemoryStream();
        job.SaveResamples(file, null, 3, Cancellation);
        return [.. Encoding.UTF8.GetString(file.ToArray()).TrimEnd().Split('\n').Select(line => JsonElement.Parse(line)).Select(row => (
            row.GetProperty("outer").GetInt32(),
            row.GetProperty("inner").ValueKind == JsonValueKind.Null,
            row.GetProperty("counts").Deserialize<int[]>()!,
            row.GetProperty("estimates") is { ValueKind: JsonValueKind.Object } estimates ? estimates.GetProperty("rate").GetDouble() : double.NaN))];
    }
}
