using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.Calibrated;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Sampling;
using OrleansLifetime.Statistics.Tests.Fitting;
using static OrleansLifetime.Statistics.Data.Observation;

namespace OrleansLifetime.Statistics.Tests.Intervals;

/// <summary>Where an exact test exists, its p-value at each of our limits must be α to within the Monte Carlo error.</summary>
public class CalibratedProfileTests
{
    private const int Samples = 9999;

    private static readonly double[] Times = [0.41, 0.77, 1.02, 1.35, 2.2, 3.9];

    // Drawn from NHG. The profile of p has a long shoulder, which the threshold crosses twice.
    private static readonly double[] WithGap =
        [0.02204, 0.02324, 0.02833, 0.02866, 0.04308, 0.1272, 0.1425, 0.1584, 0.193, 0.2443, 0.3145, 0.3785, 0.3873, 0.3989, 0.4176, 0.5986, 0.6003, 0.6229, 0.8154, 0.8315];

    [Theory]
    [InlineData("meanlog", "Two")]
    [InlineData("meanlog", "Lower")]
    [InlineData("median", "Two")]
    [InlineData("median", "Upper")]
    public void A_lognormal_centre_gets_students_interval(string target, string sideName)
    {
        var (logs, side) = (Array.ConvertAll(Times, Math.Log), Enum.Parse<Side>(sideName));
        var interval = Calibrated("lognormal", LifetimeData.Complete(Times), target, side);

        foreach (var limit in LimitsOf(interval, side))
        {
            var t = ((target == "median" ? Math.Log(limit) : limit) - logs.Mean()) / (logs.StandardDeviation() / Math.Sqrt(logs.Length));
            AssertLevel((side == Side.Two ? 2 : 1) * StudentT.CDF(0, 1, logs.Length - 1, -Math.Abs(t)));
        }

        Assert.Empty(interval.Gaps);
    }

    // The deviance of the shape is a pivot (Lawless 2003, section 5.2), which this test simulates with code of its own.
    [Theory]
    [InlineData("Two")]
    [InlineData("Lower")]
    [InlineData("Upper")]
    public void A_weibull_shape_gets_its_pivotal_interval(string sideName)
    {
        const int Pivots = 40_000;
        var (side, random) = (Enum.Parse<Side>(sideName), new Random(7));
        double Statistic(double[] times, double shape) =>
            SignedDevianceOfShape(times, shape) is var signed && side == Side.Two ? Math.Abs(signed) : side == Side.Lower ? signed : -signed;
        double[] pivots = [.. Enumerable.Range(0, Pivots).Select(_ => Statistic([.. Times.Select(_ => Exponential.Sample(random, 1))], 1))];

        foreach (var limit in LimitsOf(Calibrated("weibull", LifetimeData.Complete(Times), "shape", side), side))
        {
            var observed = Statistic(Times, limit);
            AssertLevel(pivots.Count(pivot => pivot >= observed) / (double)Pivots, Pivots);
        }
    }

    // Twice the total time on test, times the rate, is chi-squared on twice the failures.
    [Theory]
    [InlineData("rate", "Upper")]
    [InlineData("mean", "Lower")]
    [InlineData("survival(2)", "Lower")]
    [InlineData("hazard(1)", "Upper")]
    public void A_progressively_censored_exponential_gets_its_exact_bound(string target, string sideName)
    {
        var (data, side) = (new LifetimeData([Exact(1), RightCensored(1, 2), Exact(3), Exact(4), RightCensored(4, 5)]), Enum.Parse<Side>(sideName));
        var limit = Assert.Single(LimitsOf(Calibrated("exponential", data, target, side, CensoringScheme.Progressive), side));

        var rate = target switch { "mean" => 1 / limit, "survival(2)" => -Math.Log(limit) / 2, _ => limit };
        AssertLevel(1 - ChiSquared.CDF(6, 2 * 30 * rate));
    }

    // With the same random numbers, only the way of holding B10 differs: a penalty, or a pinned coordinate. Some samples have no failure.
    [Theory]
    [InlineData("Lower")]
    [InlineData("Upper")]
    public void A_derived_target_gets_the_bound_of_the_same_quantity_as_a_parameter(string sideName)
    {
        const string ByLife = "name: by-life\nparameters: { shape: positive, life: positive }\nsurvival: exp(-0.1053605156578263 * (x / life)^shape)";
        var (data, side) = (new LifetimeData([Exact(0.31), Exact(0.42), Exact(0.55), RightCensored(0.6, 12)]), Enum.Parse<Side>(sideName));
        var derived = Request(ModelCatalogue.BuiltIn.Resolve("weibull"), data, "b10", side, 999) with { Censoring = CensoringScheme.Type1 };
        var pinned = Request(ModelCatalogue.BuiltIn.With(ByLife).Resolve("by-life"), data, "life", side, 999) with { Censoring = CensoringScheme.Type1 };

        var (one, other) = (derived.Run(), pinned.Run());

        Fits.AssertNear(LimitsOf(other.Targets[0].Intervals[0], side)[0], LimitsOf(one.Targets[0].Intervals[0], side)[0], 0.02);
        Assert.Equal((0, 0), (one.Calibration!.Value.WithoutEstimate, other.Calibration!.Value.WithoutEstimate));
    }

    // The sum of squares over the variance is chi-squared, and the estimate is so biased that its median lies far above it.
    [Fact]
    public void A_bound_may_lie_far_out_on_the_side_that_it_leaves_open()
    {
        var request = Request(ModelCatalogue.BuiltIn.Resolve("normal"), LifetimeData.Complete([3, 7]), "sd", Side.Lower, Samples);
        var bound = (request with { Intervals = request.Intervals with { Level = 0.3 } }).Run().Targets[0].Intervals[0].Lower.Value;

        Assert.Equal(0.3, ChiSquared.CDF(1, 8 / (bound * bound)), 4 * Math.Sqrt(0.3 * 0.7 / Samples));
    }

    [Fact]
    public void An_infinite_mean_is_in_its_own_set()
    {
        var interval = Request(ModelCatalogue.BuiltIn.Resolve("loglogistic"), LifetimeData.Complete([1e-6, 0.001, 0.3, 2, 90, 4e4, 1e7]), "mean", Side.Two, 19).Run().Targets[0].Intervals[0];

        Assert.Equal((true, double.PositiveInfinity), (interval.Exists, interval.To));
    }

    // The bound is Clopper and Pearson's. Its test only counts failures, and the threshold ties with the data over a range of values.
    [Theory]
    [InlineData(5, 1)]
    [InlineData(20, 2)]
    [InlineData(50, 3)]
    public void One_inspection_gets_the_binomial_bound(int units, int failures)
    {
        const int Outer = 999;
        var data = new LifetimeData([LeftCensored(1, failures), RightCensored(1, units - failures)]);
        var result = Request(ModelCatalogue.BuiltIn.Resolve("exponential"), data, "survival(1)", Side.Lower, Outer).Run();
        var bound = result.Targets[0].Intervals[0].Lower.Value;
        bool Passes(double survival) => PassesBy(result, [-Math.Log(survival)], sample => sample.Summarise().RightCensored);

        Assert.Equal((false, true), (Passes(bound - 0.001), Passes(bound + 0.001)));
        AssertLevel(Binomial.CDF(1 - bound, units, failures), Outer);
    }

    // Near the test's end a fifth of the samples have no failure, and each has the deviance −2 n ln 0.9. The set ends where the
    // data's deviance passes that: at 0.5878, by R's optimize. Their constrained maxima lie at the end of a nearly level valley.
    [Fact]
    public void A_limit_that_samples_without_failures_decide_is_found()
    {
        var data = new LifetimeData([Exact(0.221004), Exact(0.424723), Exact(0.451017), Exact(0.564028), RightCensored(0.597223, 11)]);
        var request = Request(ModelCatalogue.BuiltIn.Resolve("weibull"), data, "b10", Side.Two, 3999) with { Censoring = CensoringScheme.Type1 };

        var upper = request.Run().Targets[0].Intervals[0].Upper;

        Assert.Equal(LimitKind.Number, upper.Kind);
        Assert.Equal(0.5878, upper.Value, 3e-4);
    }

    // An infinite mean has a deviance of 4.5, which is inside the region that is searched but above the threshold.
    [Fact]
    public void Values_on_the_way_to_an_infinite_mean_are_tested()
    {
        var request = Request(ModelCatalogue.BuiltIn.Resolve("pareto"), LifetimeData.Complete([10, 12.5, 15.2]), "mean", Side.Two, 19);
        var result = (request with { Intervals = request.Intervals with { Level = 0.85 } }).Run();
        var upper = result.Targets[0].Intervals[0].Upper;
        bool Passes(double mean) => PassesBy(result, ParetoWithMean(request.Data, mean).Parameters, sample => ParetoWithMean(sample, mean).Deviance);

        Assert.Equal(LimitKind.Number, upper.Kind);
        Assert.Equal((true, false), (Passes(0.9 * upper.Value), Passes(1.1 * upper.Value)));
    }

    // The mean jumps to infinity below a shape of 0, and B90 has a pole where a tenth are cured. Both deviances are below 1 there.
    [Theory]
    [InlineData("defective-gompertz", "mean")]
    [InlineData("cure(exponential)", "b90")]
    public void An_end_that_no_walk_reaches_is_in_the_set_if_a_law_beside_it_passes(string model, string target)
    {
        var data = new LifetimeData([.. Times.Select(time => Exact(time)), RightCensored(4)]);
        var interval = Request(ModelCatalogue.BuiltIn.Resolve(model), data, target, Side.Two, 39).Run().Targets[0].Intervals[0];

        Assert.Equal((double.PositiveInfinity, LimitKind.Open), (interval.Upper.Value, interval.Upper.Kind));
    }

    // The log of the mean is ln scale + ln(a / sin a), with a = π / shape. A Newton step needs the curvature only roughly.
    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-4)]
    [InlineData(1e-6)]
    public void A_mean_has_its_derivatives_right_beside_its_pole(double distance)
    {
        var fit = Fits.Of("loglogistic", LifetimeData.Complete(Times));
        var (point, jet, angle) = (fit.Space.ToPoint([1 + distance, 1]), new double[6], Math.PI / (1 + distance));

        new TargetSurface(fit, Target.Parse("mean", fit.Model)).Differentiate(point, jet);

        Fits.AssertNear((angle / Math.Tan(angle)) - 1, jet[1], 1e-3);
        Fits.AssertNear(Math.Pow(angle / Math.Sin(angle), 2) - (angle / Math.Tan(angle)), jet[3], 0.05);
    }

    [Theory]
    [InlineData(0, 0, false)]
    [InlineData(0, 1, true)]
    [InlineData(1, 1, false)]
    public void A_pass_that_rests_on_unfinished_climbs_is_in_doubt(int spare, int unfinished, bool isInDoubt)
    {
        var test = new MonteCarloTest(new Hypothesis(0, 0, [], Side.Two, Floor: 4), observed: 4, samples: 39, alpha: 0.05);
        var large = 2 + spare;

        test.Add([.. Enumerable.Repeat(5.0, large)], [.. Enumerable.Range(0, large).Select(i => i < unfinished)]);

        Assert.Equal((true, isInDoubt, isInDoubt), (test.Passes, test.IsInDoubt, test.Left > 0));
    }

    // The share of the support that lies short of the furthest of n times is a pivot, with the cdf share^n.
    [Theory]
    [InlineData("[0, end]", "x / end", 4.0, 0)]
    [InlineData("[end, 5]", "(x - end) / (5 - end)", 0.3, 1)]
    public void A_survival_that_is_estimated_at_an_end_of_its_range_has_an_interval(string support, string cdf, double time, double estimate)
    {
        const int Outer = 499;
        var model = ModelCatalogue.BuiltIn.With($"name: flat\nparameters: {{ end: real }}\nsupport: {support}\ncdf: {cdf}").Resolve("flat");
        var interval = Request(model, LifetimeData.Complete(Times), FormattableString.Invariant($"survival({time})"), Side.Two, Outer).Run().Targets[0].Intervals[0];

        var (atEstimate, other) = estimate == 0 ? (interval.Lower, interval.Upper) : (interval.Upper, interval.Lower);
        var share = estimate == 0 ? Times.Max() * (1 - other.Value) / time : (5 - Times.Min()) * other.Value / (5 - time);
        Assert.Equal((estimate, LimitKind.Number, 0), (atEstimate.Value, other.Kind, interval.Gaps.Count));
        AssertLevel(Math.Pow(share, Times.Length), Outer);
    }

    [Fact]
    public void A_limit_that_the_data_set_is_not_open()
    {
        var model = ModelCatalogue.BuiltIn.With("name: flat\nparameters: { top: positive }\nsupport: [0, top]\ncdf: x / top").Resolve("flat");
        var request = Request(model, LifetimeData.Complete(Times), "median", Side.Two, 19);
        IntervalMethod[] methods = [IntervalMethod.CalibratedProfile, IntervalMethod.Profile];

        Assert.All((request with { Intervals = request.Intervals with { Methods = methods } }).Run().Targets[0].Intervals, interval =>
        {
            Assert.Equal(LimitKind.Number, interval.Lower.Kind);
            Fits.AssertNear(Times.Max() / 2, interval.Lower.Value, 1e-9);
        });
    }

    [Theory]
    [InlineData("Upper", true)]
    [InlineData("Two", false)]
    public void One_side_from_an_estimate_on_a_bound_earns_a_warning(string sideName, bool warns)
    {
        var options = new FitOptions { Bounds = new Dictionary<string, (double, double)> { ["shape"] = (3, 10) } };
        var request = Request(ModelCatalogue.BuiltIn.Resolve("weibull"), LifetimeData.Complete(Times), "shape", Enum.Parse<Side>(sideName), 19);

        Assert.Equal(warns, (request with { Options = options }).Run().Warnings.Any(warning => warning.Contains("collapses onto it")));
    }

    [Theory]
    [InlineData("cure(weibull)")]
    [InlineData("shifted(exponential)")]
    public void The_method_is_not_advised_for_data_that_it_refuses(string model)
    {
        var data = new LifetimeData([LeftCensored(3), new(1, 5), new(2, 7), new(3, 4), new(6, 9), new(4, 12), new(8, 10), new(5, 11)]);
        var request = Request(ModelCatalogue.BuiltIn.Resolve(model), data, "median", Side.Two, 19);
        var byProfile = request with { Intervals = request.Intervals with { Methods = [IntervalMethod.Profile] } };

        Assert.Contains("failed unseen before 3", Assert.Throws<InputException>(() => request.Run()).Message);
        Assert.DoesNotContain(byProfile.Run().Warnings, warning => warning.Contains("calibrated-profile"));
    }

    [Fact]
    public void A_model_without_parameters_has_one_value_of_each_target()
    {
        var model = ModelCatalogue.BuiltIn.With("name: known\nparameters: {}\nsurvival: exp(-x / 50)").Resolve("known");
        var request = Request(model, LifetimeData.Complete(Times), "median", Side.Two, 39);
        IntervalMethod[] methods = [IntervalMethod.CalibratedProfile, IntervalMethod.Profile, IntervalMethod.Named("percentile")!];

        Assert.All((request with { Intervals = request.Intervals with { Methods = methods } }).Run().Targets[0].Intervals, interval =>
        {
            Fits.AssertNear(50 * Math.Log(2), interval.Lower.Value, 1e-9);
            Fits.AssertNear(50 * Math.Log(2), interval.Upper.Value, 1e-9);
        });
    }

    [Fact]
    public void A_common_weight_changes_no_limit()
    {
        var data = LifetimeData.Complete(Times);
        var (plain, weighted) = (Calibrated("weibull", data, "scale", Side.Two), Calibrated("weibull", data.WithWeightsTimes(1000), "scale", Side.Two));

        Fits.AssertNear(plain.Lower.Value, weighted.Lower.Value, 1e-3);
        Fits.AssertNear(plain.Upper.Value, weighted.Upper.Value, 1e-3);
    }

    [Fact]
    public void Full_searches_rule_out_the_middle_of_a_gap_and_pass_the_values_beside_it()
    {
        const int Outer = 199;
        var model = ModelCatalogue.BuiltIn.Resolve("nhg");
        var request = Request(model, LifetimeData.Complete(WithGap), "p", Side.Two, Outer) with { Options = Fits.NhgBox };
        var result = request.Run();
        var source = request.DeviancesOf(result.Fit)!;
        bool Passes(double p)
        {
            var held = Fits.Fixing("p", p) with { Bounds = Fits.NhgBox.Bounds.Where(bound => bound.Key != "p").ToDictionary() };
            double Deviance(LifetimeData data) => 2 * (Fits.Of("nhg", data, Fits.NhgBox).LogLikelihood - Fits.Of("nhg", data, held).LogLikelihood);
            var (observed, law) = (Deviance(request.Data), Fits.Of("nhg", request.Data, held).Distribution);
            return source.Key.With("samples").Range(0, Outer).Where(key => Deviance(source.Plan.Draw(law, key)) >= observed).Skip(9).Any();
        }

        var interval = result.Targets[0].Intervals[0];
        var gap = interval.Gaps.MaxBy(gap => gap.Upper - gap.Lower);

        Assert.Equal((true, false, true), (Passes((gap.Lower + interval.Lower.Value) / 2), Passes((gap.Lower + gap.Upper) / 2), Passes(gap.Upper + 0.5)));
        Assert.Contains(result.Warnings, warning => warning.Contains("holes for calibrated-profile of p"));
    }

    [Fact]
    public void Stages_reach_the_verdict_of_all_the_samples()
    {
        var random = new Random(3);
        var (taken, all) = (0, 0);
        for (var trial = 0; trial < 2000; trial++)
        {
            var (samples, percent, observed) = (random.Next(19, 300), random.Next(5, 30), random.Next(1, 12) / 10.0);
            double[] statistics = [.. Enumerable.Range(0, samples).Select(_ => random.Next(30) == 0 ? double.NaN : random.Next(11) / 10.0)];
            var test = new MonteCarloTest(new Hypothesis(0, 0, [], Side.Two, observed), observed, samples, 1 - ((100 - percent) / 100.0));
            while (test.Left > 0 && test.NextStage(most: 100) is var (_, from, to))
            {
                test.Add(statistics.AsSpan(from..to));
            }

            var (asLarge, kept) = (statistics.Count(statistic => statistic >= observed), statistics.Count(double.IsFinite));
            Assert.Equal(100 * (1 + asLarge) > percent * (1 + kept), test.Passes);
            (taken, all) = (taken + test.Done, all + samples);
        }

        Assert.InRange(taken, 1, 0.7 * all);
    }

    [Fact]
    public void An_irregular_fit_names_the_method_unless_it_was_asked_for()
    {
        var request = Request(ModelCatalogue.BuiltIn.Resolve("nhg"), Fits.Example("reactor-pumps"), "p", Side.Two, 19) with { Options = Fits.NhgBox };
        var byProfile = request with { Intervals = request.Intervals with { Methods = [IntervalMethod.Profile] } };
        static bool Advises(AnalysisRequest asked) => asked.Run().Warnings.Any(warning => warning.Contains("prefer --interval calibrated-profile"));

        Assert.Equal((true, false), (Advises(byProfile), Advises(request)));
        Assert.False(Advises(byProfile with { Options = Fits.Fixing("alpha", 1) }));
    }

    private static AnalysisRequest Request(Model model, LifetimeData data, string target, Side side, int outer) => Analyses.Request(model, data) with
    {
        Intervals = new IntervalOptions([Target.Parse(target, model)], [IntervalMethod.CalibratedProfile], 0.95, side) { Bootstrap = new BootstrapOptions { Outer = outer } },
    };

    private static Interval Calibrated(string model, LifetimeData data, string target, Side side, CensoringScheme censoring = default) =>
        (Request(ModelCatalogue.BuiltIn.Resolve(model), data, target, side, Samples) with { Censoring = censoring }).Run().Targets[0].Intervals[0];

    private static double[] LimitsOf(Interval interval, Side side) =>
        side == Side.Two ? [interval.Lower.Value, interval.Upper.Value] : [side == Side.Lower ? interval.Lower.Value : interval.Upper.Value];

    // Four standard errors: a false alarm once in 16,000 comparisons.
    private static void AssertLevel(double pValue, double samplesOfReference = double.PositiveInfinity) =>
        Assert.Equal(0.05, pValue, 4 * Math.Sqrt(0.05 * 0.95 * ((1.0 / Samples) + (1 / samplesOfReference))));

    /// <summary>The test of a law by the same random numbers, with a statistic that is found apart from the product.</summary>
    private static bool PassesBy(AnalysisResult result, double[] parameters, Func<LifetimeData, double> statistic)
    {
        var (request, wanted) = (result.Request, result.Request.Intervals);
        var (source, law) = (request.DeviancesOf(result.Fit)!, new Distribution(request.Model, parameters));
        var observed = statistic(request.Data);
        var asLarge = source.Key.With("samples").Range(0, wanted.Bootstrap.Outer).Count(key => statistic(source.Plan.Draw(law, key)) >= observed);
        return 1 + asLarge > Math.Round((1 - wanted.Level) * (wanted.Bootstrap.Outer + 1));
    }

    /// <summary>The mean is shape × minimum / (shape − 1), which leaves the minimum to be searched on a grid.</summary>
    private static (double Deviance, double[] Parameters) ParetoWithMean(LifetimeData data, double mean)
    {
        const int Steps = 5000;
        double[] times = [.. data.Rows.ToArray().Select(row => row.Left)];
        var (least, n, sumOfLogs) = (times.Min(), times.Length, times.Sum(Math.Log));
        double Height(double[] law) => (n * Math.Log(law[0])) + (n * law[0] * Math.Log(law[1])) - ((law[0] + 1) * sumOfLogs);
        var best = Enumerable.Range(1, Steps)
            .Select(step => least * step / Steps)
            .Where(minimum => minimum < mean)
            .Select(minimum => new[] { mean / (mean - minimum), minimum })
            .MaxBy(Height)!;
        return (2 * (Height([n / (sumOfLogs - (n * Math.Log(least))), least]) - Height(best)), best);
    }

    /// <summary>Positive where the estimate is above this shape.</summary>
    private static double SignedDevianceOfShape(double[] times, double shape)
    {
        var (largest, n) = (times.Max(), times.Length);
        var logs = Array.ConvertAll(times, time => Math.Log(time / largest));
        double Profile(double k) => (n * Math.Log(k)) + (k * logs.Sum()) - (n * Math.Log(logs.Sum(log => Math.Exp(k * log))));
        double Score(double k) => (1 / k) + logs.Average() - (logs.Sum(log => log * Math.Exp(k * log)) / logs.Sum(log => Math.Exp(k * log)));
        var estimate = Brent.FindRoot(Score, 0.01, 1000, accuracy: 1e-7);
        return Math.Sign(estimate - shape) * 2 * (Profile(estimate) - Profile(shape));
    }
}
