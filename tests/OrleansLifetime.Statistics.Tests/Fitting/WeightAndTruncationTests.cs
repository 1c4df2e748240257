using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Sampling;
using OrleansLifetime.Statistics.Tests.Intervals;

namespace OrleansLifetime.Statistics.Tests.Fitting;

public sealed class WeightAndTruncationTests
{
    private const double Open = double.PositiveInfinity;

    private static readonly Model Weibull = ModelCatalogue.BuiltIn.Resolve("weibull");

    private static LifetimeData EveryKind => new(
    [
        new(2.1, 2.1, 1, -Open, 1.5, 9), new(3.4, 3.4, 2, -Open, 0.4, 6), new(
            4.9, 4.9, 1, 1.5, 2.25, 12), new(7.7, 7.7, 1, 3), new(12.5, 12.5, 1, -Open, 0.8, 30),
        new(6, Open, 3, -Open, 1.2), new(
            -Open, 2.5, 2, -Open, 0.7, 8), new(3, 6, 4, -Open, 1.1, 14), new(5, 10, 2, 4, 3, 11),
    ]);

    /// <summary>From SciPy's distributions, by Nelder–Mead and central differences.</summary>
    [Theory]
    [InlineData("weibull", -25.849627991514, 1.65561947, 7.56231724, 0.62011996, 2.46246362)]
    [InlineData("lognormal", -25.397390984302, 1.95329513, 0.88057275, 0.51998122, 0.40649023)]
    public void Every_kind_of_row_takes_them(
        string name, double logLikelihood, double first, double second, double firstError, double secondError)
    {
        var fit = ModelFit.OfRows(
            ModelCatalogue.BuiltIn.Resolve(name),
            EveryKind.Rows.ToArray().Select(row => new LifetimeRow(row.Left, row.Right)
            {
                Count = row.Count,
                Weight = row.Weight,
                Entry = row.EntersLate ? row.Entry : null,
                SeenBy = row.IsRightTruncated ? row.SeenBy : null,
            }),
            TestContext.Current.CancellationToken);

        Assert.Equal(logLikelihood, fit.LogLikelihood, 1e-9);
        double[] expected = [first, second, firstError, secondError];
        Assert.All(expected.Zip(fit.Estimates.Values.Concat(fit.StandardErrors.Values)), pair =>
            Fits.AssertNear(pair.First, pair.Second, 1e-5));
        Assert.Contains("sampling weights", Assert.Single(fit.Warnings));
    }

    [Theory]
    [InlineData(5, 5, 0, 1, 9, "weight")]
    [InlineData(5, 5, 1, 6, 9, "entry")]
    [InlineData(5, 5, 1, 1, 4, "SeenBy")]
    [InlineData(5, Open, 1, 1, 9, "SeenBy")]
    [InlineData(5, 5, 1, 1, double.NaN, "SeenBy")]
    public void The_library_refuses_a_row_that_contradicts_itself(
        double left, double right, double weight, double entry, double seenBy, string cause)
    {
        LifetimeRow[] rows = [new(1, 1), new(left, right) { Weight = weight, Entry = entry, SeenBy = seenBy }];

        Assert.Matches($"Unit 2 .*{cause}",
            Assert.Throws<InputException>(() => ModelFit.OfRows(Weibull, rows, TestContext.Current.CancellationToken))
                .Message);
    }

    [Theory]
    [InlineData("mle")]
    [InlineData("moments")]
    public void Whole_weights_are_counts(string estimator)
    {
        (double Time, int Count)[] ties = [(1.2, 3), (2.5, 1), (3.1, 4), (4.7, 2), (8, 1)];
        var options = new FitOptions { Estimator = Enum.Parse<Estimator>(estimator, ignoreCase: true) };
        var counted = Fits.Of("weibull", new([.. ties.Select(tie => Observation.Exact(tie.Time, tie.Count))]), options)
            .Assessed();
        var weighted = Fits.Of("weibull",
            new([.. ties.Select(tie => Observation.Exact(tie.Time) with { Weight = tie.Count })]), options).Assessed();

        Assert.Equal(counted.Fit.Parameters, weighted.Fit.Parameters);
        Assert.Equal(counted.Fit.StandardErrors(), weighted.Fit.StandardErrors());
        Assert.Equal((counted.Criteria, counted.Distances), (weighted.Criteria, weighted.Distances));
    }

    [Theory]
    [InlineData("mle", 1e-9)]
    [InlineData("mle", 1e6)]
    [InlineData("mps", 1e-3)]
    [InlineData("mps", 50)]
    [InlineData("moments", 1e-3)]
    public void The_scale_of_the_weights_moves_no_estimate_and_no_bootstrap_limit(string estimator, double factor)
    {
        var request = Analyses.Request(Weibull, Weighted(40, truncated: false)) with
        {
            Options = new FitOptions { Estimator = Enum.Parse<Estimator>(estimator, ignoreCase: true) },
            Intervals = Wanted(39, Resampling.Cases, "percentile", "studentized"),
        };
        var (plain, scaled) = (request.Run(), (request with { Data = request.Data.WithWeightsTimes(factor) }).Run());

        Fits.AssertNear(factor * plain.Fit.LogLikelihood, scaled.Fit.LogLikelihood, 1e-6);
        Fits.AssertNear(plain.Targets[0].WaldSe / Math.Sqrt(factor), scaled.Targets[0].WaldSe, 1e-4);
        Assert.All(plain.Intervals.Zip(scaled.Intervals), pair =>
            Fits.AssertNear(pair.First.Interval.Lower.Value, pair.Second.Interval.Lower.Value, 1e-4));
    }

    [Theory]
    [InlineData("mps")]
    [InlineData("moments")]
    public void An_estimator_that_cannot_take_truncation_says_so(string estimator)
    {
        var options = new FitOptions { Estimator = Enum.Parse<Estimator>(estimator, ignoreCase: true) };

        Assert.Contains("truncated",
            Assert.Throws<InputException>(() => Fits.Of("weibull", Weighted(10, truncated: true), options)).Message);
    }

    /// <summary>
    /// With ln(t / v) more spread than an exponential, a lognormal does best in its limit, a power law.
    /// </summary>
    [Fact]
    public void A_law_that_runs_out_of_the_window_has_no_standard_errors()
    {
        var fit = Fits.Of("lognormal",
            new([.. ((double[])[0.05, 2, 6, 8, 9, 9.5, 9.9])
                .Select(time => Observation.Exact(time) with { SeenBy = 10 })]));

        Assert.Equal(FitStatus.Boundary, fit.Status);
        Assert.All(fit.StandardErrors(), error => Assert.True(double.IsNaN(error)));
        Assert.Contains("outside the ages that could be observed", fit.Warnings[0]);
    }

    [Theory]
    [InlineData("weibull")]
    [InlineData("normal")]
    public void Failures_that_all_lie_at_their_seen_by_have_no_estimate(string model) =>
        Assert.Equal(FitStatus.NoMaximum,
            Fits.Of(model, new([new(3, 3, SeenBy: 3), new(5, 5, SeenBy: 5), new(9, 9, SeenBy: 9)])).Status);

    /// <summary>The larger sample is compressed for its inner refits.</summary>
    [Theory]
    [InlineData(30, false)]
    [InlineData(300, false)]
    [InlineData(30, true)]
    public void A_refit_is_the_fit_of_its_resample(int size, bool parametric)
    {
        var request = Analyses.Request(Weibull, Weighted(size, truncated: true)) with
        {
            Intervals = Wanted(6, parametric ? Resampling.Parametric : Resampling.Cases, "double-percentile"),
        };
        var seen = 0;
        void Compare(int outer, int? inner, ResampleLevel level, int index)
        {
            var rows = parametric ? level.Samples[index]
                : new LifetimeData([.. request.Data.Rows.ToArray()
                    .Zip(level.Block.Counts(index).ToArray(), (row, count) => row with { Count = count })]);
            Assert.Equal(Fits.Of("weibull", rows).LogLikelihood, level.Block.LogLikelihoods[index], 0.01);
            seen++;
        }

        request.BootstrapOf(
            Fits.Of("weibull", request.Data))!.Refit(0, 6, Compare, TestContext.Current.CancellationToken);

        Assert.Equal(6 * 4, seen);
    }

    /// <summary>
    /// Far below its scale a Weibull's cdf is a power, so the share of (x / v)^shape below a half is a half.
    /// </summary>
    [Theory]
    [InlineData(2, 10, 0)]
    [InlineData(2, 10, 3)]
    [InlineData(4, 1e200, 0)]
    public void A_truncated_unit_is_drawn_within_its_window(double shape, double scale, double entry)
    {
        const int Units = 4000;
        const double SeenBy = 8;
        var data = new LifetimeData([new Observation(5, 5, Units, entry > 0 ? entry : -Open, 2.5, SeenBy)]);
        double Cdf(double time) =>
            scale > 1e100 ? Math.Pow(time / SeenBy, shape) : 1 - Math.Exp(-Math.Pow(time / scale, shape));

        var rows = ParametricSampler.PlanOf(data, CensoringScheme.Random)
            .Draw(Weibull.At(("shape", shape), ("scale", scale)), RandomKey.FromSeed(3)).Rows.ToArray();

        Assert.All(rows, row =>
            Assert.Equal((2.5, SeenBy, true), (row.Weight, row.SeenBy, row.Left > entry && row.Right <= SeenBy)));
        var shares = rows.Select(row => (Cdf(row.Left) - Cdf(entry)) / (Cdf(SeenBy) - Cdf(entry))).Order();

        // Kolmogorov's 0.1% point.
        Assert.InRange(
            shares.Select((share, i) => Math.Abs(share - ((i + 0.5) / Units))).Max(), 0, 1.95 / Math.Sqrt(Units));
    }

    [Fact]
    public void A_type_two_resample_keeps_its_failures_and_deals_the_weights_anew()
    {
        var data = new LifetimeData([new(1, 1, Weight: 9), new(2, 2, Weight: 2), new(2, Open, 2, Weight: 0.5)]);
        var plan = ParametricSampler.PlanOf(data, CensoringScheme.Type2);

        var samples = Enumerable.Range(0, 800)
            .Select(i => plan.Draw(Weibull.At(("shape", 2), ("scale", 1)), RandomKey.FromSeed(i)).Rows.ToArray())
            .ToList();

        Assert.All(samples, rows => Assert.Equal([0.5, 0.5, 2, 9], rows.Select(row => row.Weight).Order()));
        Assert.All(samples, rows => Assert.Equal(2, rows.Count(row => row.Kind == ObservationKind.Exact)));
        Assert.InRange(samples.Count(rows => rows[0].Weight == 9), 160, 240);
    }

    /// <summary>
    /// Under the true model a p-value is uniform: the mean of 60 lies within 0.12 of a half, 999 times in 1,000.
    /// </summary>
    [Fact]
    public void P_values_of_weighted_truncated_samples_are_uniform()
    {
        var pValues = Enumerable.Range(0, 60).Select(seed =>
            (Analyses.Request(Weibull, Weighted(40, truncated: true, seed)) with
            {
                WithDistances = true,
                DistanceSamples = 49,
            }).Run().Simulated!.PValues.Cvm);

        Assert.InRange(pValues.Average(), 0.39, 0.63);
    }

    private static IntervalOptions Wanted(int outer, Resampling resample, params string[] methods) =>
        new(Target.Parameters(Weibull),
            [.. methods.Select(name => IntervalMethod.Named(name)!)])
        {
            Bootstrap = new() { Outer = outer, Inner = 3, Resample = resample },
        };

    private static LifetimeData Weighted(int size, bool truncated, int seed = 1)
    {
        var random = new Random(seed);
        Observation Draw(int _)
        {
            var time = 10 * Math.Sqrt(-Math.Log(1 - random.NextDouble()));
            return Observation.Exact(time) with
            {
                Weight = 0.5 + (3 * random.NextDouble()),
                SeenBy = truncated ? 8 + (20 * random.NextDouble()) : Open,
            };
        }

        return new([.. Enumerable.Range(0, int.MaxValue).Select(Draw).Where(row => row.PrecedesSeenBy).Take(size)]);
    }
}
