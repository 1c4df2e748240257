using MathNet.Numerics.Distributions;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Statistics.Tests.Studies;

public class StudyEngineTests
{
    private const string Exponential = "model: exponential\ntruth: { rate: 2 }\nsampleSizes: 15\nreplicas: 3000\n";
    private const string AllMethods = "intervals: [percentile, wald, basic, log-wald, bca, profile, calibrated-profile, studentized, double-percentile, double-basic, calibrated-percentile]\n";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    // With r failures, the estimate is 2r × rate / X, where X is chi-squared on 2r degrees of freedom.
    [Theory]
    [InlineData("", 15)]
    [InlineData("censoring: { scheme: type2, failures: 8 }", 8)]
    [InlineData("censoring: { scheme: progressive, share: 0.4 }", 9)]
    [InlineData("censoring: { scheme: progressive, withdrawals: [5, 0, 0, 0, 0, 0, 3] }", 7)]
    public void Summaries_of_the_exponential_rate_agree_with_its_exact_law(string censoring, int r)
    {
        var cell = Run(Exponential + "intervals: [log-wald]\nlevel: 0.9\ntargets: [mean]\n" + censoring).Cells[0];
        var (rate, interval) = (cell.Estimates[0], cell.Intervals[0]);
        AssertWithinError(2.0 / (r - 1), rate.Bias, rate.BiasSe);
        AssertWithinError(0, cell.Estimates[1].Bias, cell.Estimates[1].BiasSe);
        AssertWithinError(2.0 * r / (r - 1) / Math.Sqrt(r), rate.WaldError.Mean, rate.WaldError.MeanSe);
        AssertWithinError(2 * Math.Sqrt((r + 2.0) / (r - 1) / (r - 2)), rate.Rmse, rate.RmseSe);

        var factor = Math.Exp(1.6448536269514722 / Math.Sqrt(r));
        AssertWithinError(ChiSquared.CDF(2 * r, 2 * r / factor), interval.MissedBelow, interval.MissedBelowSe);
        AssertWithinError(1 - ChiSquared.CDF(2 * r, 2 * r * factor), interval.MissedAbove, interval.MissedAboveSe);
        AssertWithinError(4 * r / ChiSquared.InvCDF(2 * r, 0.5) * (factor - (1 / factor)), interval.MedianWidth, interval.MedianWidthSe);
        Assert.Equal((15.0 - r) / 15, cell.CensoredShare!.Value, 1e-12);
    }

    [Fact]
    public void A_parametric_studentized_bound_reuses_the_censoring_and_so_is_exact()
    {
        const string Bound = "intervals: [studentized]\nside: lower\nlevel: 0.9\nbootstrap: { outer: 19, resample: parametric }\ncensoring: { scheme: type2, failures: 3 }";
        var interval = Run(Exponential + Bound).Cells[0].Intervals[0];
        AssertWithinError(0.9, interval.Coverage, interval.CoverageSe);
        Assert.Equal((0, 0), (interval.MissedAbove, interval.Open));
    }

    // Every deviance here is a pivot, so each test is exact, even of a survival that rounds to 1. By χ², the profile falls far short at this size.
    [Theory]
    [InlineData("two")]
    [InlineData("upper")]
    public void A_calibrated_profile_covers_by_its_test_and_takes_widths_from_the_first_replicas(string side)
    {
        var result = Run($"""
            model: lognormal
            truth: {"{ meanlog: 1, sdlog: 2 }"}
            sampleSizes: 3
            replicas: 2000
            widthReplicas: 30
            targets: [median, survival(1e-9)]
            side: {side}
            level: 0.9
            intervals: [calibrated-profile, profile]
            bootstrap: {"{ outer: 19 }"}
            """);
        var rows = result.Cells[0].Intervals.ToLookup(row => row.Method);

        Assert.All(rows["calibrated-profile"], row => AssertWithinError(0.9, row.Coverage, row.CoverageSe));
        Assert.All(rows["calibrated-profile"], row => Assert.Equal((2000, 30), (row.Count, row.WidthReplicas)));
        Assert.All(rows["profile"].SkipLast(1), row => Assert.True(row is { Coverage: < 0.87, WidthReplicas: null }));
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("gave no interval"));
    }

    // No rate within the bounds has the true mean, so only an interval that is open at the bound covers it.
    [Fact]
    public void A_true_value_beyond_the_bounds_is_judged_by_the_calibrated_limits()
    {
        const string Text = "model: lognormal\ntruth: { meanlog: 0, sdlog: 1 }\nfit: exponential\nbounds: { rate: [0.1, 0.6] }\ntargets: [mean]\nsampleSizes: 10\n"
            + "replicas: 60\nintervals: [calibrated-profile]\nbootstrap: { outer: 19 }";
        var replicas = new StudyEngine(StudySpecification.Parse(Text, "study")).RunReplicas(0, 0, 60, Cancellation);

        var intervals = Array.ConvertAll(replicas, replica => replica.Targets[1].Intervals[0]);
        Assert.All(intervals, interval => Assert.Equal(interval.Lower.IsOpen, interval.Covers(Math.Exp(0.5))));
        Assert.Contains(intervals, interval => interval.Lower.IsOpen);
    }

    [Fact]
    public void Samples_without_a_failure_are_counted_and_left_out_of_the_denominators()
    {
        var result = Run(Exponential + "intervals: [wald]\ncensoring: { scheme: type1, share: 0.9 }");
        var cell = result.Cells[0];
        Assert.Equal(Math.Pow(0.9, 15), cell.Failed / 3000.0, 0.03);
        Assert.Equal([3000, 3000], [cell.Failed + cell.Estimates[0].Count, cell.Failed + cell.Intervals[0].Count]);
        Assert.Contains(result.Warnings, warning => warning.Contains("had no estimate"));
    }

    [Fact]
    public void Another_model_is_judged_on_targets_and_not_on_parameters_of_the_same_name()
    {
        var result = Run("model: gamma\ntruth: { shape: 1, scale: 3 }\nfit: weibull\nfix: { shape: 1 }\nsampleSizes: 10\nreplicas: 2000\nintervals: [wald]");
        var (scale, median) = (result.Cells[0].Estimates[0], result.Cells[0].Estimates[1]);
        Assert.Equal(("scale", null, null, null), (scale.Target, scale.Truth, scale.Bias, result.Cells[0].Intervals[0].Coverage));
        Assert.Equal(3 * Math.Log(2), median.Truth!.Value, 1e-9);
        AssertWithinError(0, median.Bias, median.BiasSe);
    }

    [Theory]
    [InlineData("model: nhg\ntruth: { alpha: 1.5, lambda: 1.3, p: 0.5 }\nbounds: { alpha: [0.01, 50], lambda: [0.001, 50], p: [-50, 0.999] }\nsampleSizes: [20, 150]\nbootstrap: { outer: 41, inner: 7 }")]
    [InlineData("model: weibull\ntruth: { shape: 2, scale: 1 }\nsampleSizes: [3, 30]\ncensoring: { scheme: random, share: 0.6 }\nbootstrap: { outer: 41, inner: 3, resample: parametric }")]
    public void Batches_and_replay_give_the_bits_of_a_whole_replica(string text)
    {
        var study = StudySpecification.Parse(AllMethods + "targets: [survival(0.5)]\naudit: 0.01\n" + text, "study");
        var engine = new StudyEngine(study);
        foreach (var (cell, replica) in new[] { (0, 0), (0, 1), (0, 2), (0, 3), (1, 0) })
        {
            var whole = engine.RunReplicas(cell, replica, 1, Cancellation)[0];
            var batches = new[] { (0, 1), (1, 30), (30, 41) }.Select(range => engine.RunBatch(cell, replica, range.Item1, range.Item2, Cancellation)).ToArray();
            var bytes = ReplicaResult.ToBytes([whole]);
            Assert.Equal(bytes, ReplicaResult.ToBytes([engine.Finish(cell, replica, batches.Select(batch => batch.Bytes), Cancellation)]));
            Assert.Equal(bytes, ReplicaResult.ToBytes(ReplicaResult.FromBytes(bytes)));

            var replay = engine.Replay(cell, replica, Cancellation);
            Assert.Equal(whole.Fits, 1 + batches.Sum(batch => batch.Fits) + (replay.Calibration?.Refits ?? 0));
            Assert.Equivalent(whole.Targets.SelectMany(target => target.Intervals), replay.Intervals.Select(row => row.Interval), strict: true);
            Assert.Equal(study.Cells[cell].SampleSize, replay.Data.Units);
        }
    }

    [Fact]
    public void More_replicas_or_other_methods_leave_a_replica_its_sample()
    {
        var study = StudySpecification.Parse(Exponential, "study");
        var other = StudySpecification.Parse(Exponential + "intervals: [bca]", "study").WithReplicas(10);
        Assert.Equal(SeventhSample(study), SeventhSample(other));
        Assert.NotEqual(SeventhSample(study), SeventhSample(study.WithSeed(2)));
        Assert.Contains("replicas 0 to 9", Assert.Throws<InputException>(() => new StudyEngine(other).Replay(0, 10, Cancellation)).Message);
    }

    private static Observation[] SeventhSample(StudySpecification study) =>
        new StudyEngine(study).Fit(0, 7, 1, Cancellation).Single().Request.Data.Rows.ToArray();

    private static StudyResult Run(string text)
    {
        var study = StudySpecification.Parse(text, "study");
        var engine = new StudyEngine(study);
        var results = engine.RunReplicas(0, 0, study.Replicas, Cancellation);
        return StudyResult.Create(study, StudyStatus.Completed, Summaries.Of(study, results), new StudyRun(0, 1, 0));
    }

    // Four standard errors: a false alarm once in 16,000 comparisons.
    private static void AssertWithinError(double exact, double? simulated, double? error) => Assert.Equal(exact, simulated!.Value, 4 * error!.Value);
}
