using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Tests.Fitting;

namespace OrleansLifetime.Statistics.Tests.Intervals;

/// <summary>Expected values are SciPy's, from a Weibull law rewritten in terms of each target.</summary>
public class LikelihoodIntervalTests
{
    private const double Z = 1.959963985;

    private static readonly FitResult Weibull = Fits.Of("weibull", Fits.Mixed);

    [Theory]
    [InlineData("scale", 6.47947883, 4.29405712, 9.46211434, 1.15270823)]
    [InlineData("mean", 5.83885001, 4.08454666, 8.79168981, 1.00801876)]
    [InlineData("b10", 1.47858752, 0.38767683, 2.89199819, 0.67878864)]
    [InlineData("survival(8)", 0.25193452, 0.10884650, 0.45454287, 0.09098314)]
    [InlineData("hazard(8)", 0.26245466, 0.11823248, 0.51633434, 0.09851270)]
    public void Every_target_has_profile_and_Wald_limits(string text, double estimate, double lower, double upper, double error)
    {
        var target = Target.Parse(text, Weibull.Model);
        var (profile, wald) = (Profile(Weibull, text), Weibull.IntervalOf(text, "wald"));
        double[] expected = [estimate, lower, upper, estimate - (Z * error), estimate + (Z * error), error];
        double[] actual = [target.Value(Weibull.Parameters), profile.Lower.Value, profile.Upper.Value, wald.Lower.Value, wald.Upper.Value, WaldIntervals.StandardError(Weibull, target)];

        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 2e-5 * estimate));
    }

    [Fact]
    public void A_steep_profile_of_a_mean_is_followed_to_its_limit()
    {
        double[] failures = [2.1, 3.9, 4.4, 5.5];
        var fit = Fits.Of("weibull", new LifetimeData([.. failures.Select(time => Observation.Exact(time)), Observation.RightCensored(6, 16)]));

        var lower = Profile(fit, "mean").Lower;

        Assert.Equal(LimitKind.Number, lower.Kind);
        Assert.Equal(6.629677, lower.Value, 1e-4);
    }

    // So far from zero these laws are normal, whose survival at the mean has the error φ(0) / √n.
    [Theory]
    [InlineData("gamma")]
    [InlineData("lognormal")]
    public void Times_of_a_million_give_or_take_one_have_the_errors_of_a_normal_law(string model)
    {
        double[] offsets = [-1.7, -0.9, -0.4, -0.1, 0.1, 0.4, 0.9, 1.7];
        var fit = Fits.Of(model, LifetimeData.Complete(offsets.Select(offset => 1e6 + offset)));

        var interval = Profile(fit, "survival(1000000)");

        Fits.AssertNear(1 / Math.Sqrt(2 * Math.PI * offsets.Length), WaldIntervals.StandardError(fit, Target.Parse("survival(1000000)", fit.Model)), 1e-3);
        Assert.Equal(1, interval.Lower.Value + interval.Upper.Value, 1e-3);
    }

    // Times with less spread than an exponential law's drive a Lomax law's shape and scale to infinity, at a fixed ratio.
    // Early failures and many late survivors drive the long-lived half of a mixture to infinity, and the mean with it.
    [Fact]
    public void A_target_that_runs_off_with_a_ridge_has_no_error_and_one_that_settles_has()
    {
        const string Laws = """
            - { name: lomax, parameters: { a: positive, s: positive }, cdf: 1 - (1 + x / s)^(-a) }
            - { name: cured, parameters: { a: positive, s: positive }, cdf: (1 - exp(-x / s)) / 2 + (1 - exp(-x / (a * s))) / 2 }
            """;
        var lomax = Fits.Of("lomax", LifetimeData.Complete([1, 2, 3, 4]), definitions: Laws);
        var cured = Fits.Of("cured", new LifetimeData([Observation.Exact(1), Observation.Exact(2), Observation.RightCensored(100, 8)]), definitions: Laws);

        Fits.AssertNear(2.5 / Math.Sqrt(4), WaldIntervals.StandardError(lomax, Target.Parse("mean", lomax.Model)), 1e-3);
        Assert.Equal(double.NaN, WaldIntervals.StandardError(cured, Target.Parse("mean", cured.Model)));
        Assert.Equal(LimitKind.Open, Profile(cured, "mean").Upper.Kind);
    }

    [Fact]
    public void A_bootstrap_limit_where_refits_stopped_on_a_ridge_is_unresolved()
    {
        const string Lomax = "{ name: lomax, parameters: { a: positive, s: positive }, cdf: 1 - (1 + x / s)^(-a) }";
        var model = ModelCatalogue.BuiltIn.With(Lomax).Resolve("lomax");
        var wanted = new IntervalOptions([Target.Parse("a", model)], [IntervalMethod.Named("percentile")!]);

        var interval = (Analyses.Request(model, Fits.Example("reactor-pumps")) with { Intervals = wanted }).Run().Targets[0].Intervals[0];

        Assert.Equal((LimitKind.Number, LimitKind.Unresolved), (interval.Lower.Kind, interval.Upper.Kind));
    }

    [Fact]
    public void Log_Wald_limits_of_a_survival_are_on_the_scale_of_its_log_cumulative_hazard()
    {
        const double Survival = 0.25193452, Error = 0.09098314;
        var power = Math.Exp(Z * Error / (Survival * -Math.Log(Survival)));

        var interval = Weibull.IntervalOf("survival(8)", "log-wald", 0.95);

        Assert.Equal(Math.Pow(Survival, power), interval.Lower.Value, 1e-5);
        Assert.Equal(Math.Pow(Survival, 1 / power), interval.Upper.Value, 1e-5);
    }

    [Fact]
    public void Wald_limits_are_clipped_to_the_range() =>
        Assert.Equal(0, Weibull.IntervalOf("b10", "wald", 0.99).Lower.Value);

    [Fact]
    public void A_one_sided_bound_is_a_limit_of_the_interval_with_twice_the_tail()
    {
        var (lower, upper) = (Profile(Weibull, "b10", 0.975, Side.Lower), Profile(Weibull, "b10", 0.975, Side.Upper));

        Assert.Equal((0.38768, double.PositiveInfinity), (Math.Round(lower.Lower.Value, 5), lower.Upper.Value));
        Assert.Equal((0, 2.892), (upper.Lower.Value, Math.Round(upper.Upper.Value, 4)));
    }

    [Fact]
    public void A_side_that_never_falls_far_enough_is_open()
    {
        var (boxed, free) = (Fits.Of("nhg", Fits.Example("reactor-pumps"), Fits.NhgBox), Fits.Of("nhg", Fits.Example("reactor-pumps")));

        Assert.True(Profile(boxed, "alpha") is { Lower.IsOpen: false, Upper: { IsOpen: true, Value: 50 } });

        // Towards these limits the law becomes log-logistic, whose maximum, −32.614, is within 1.92 of NHG's, −31.632.
        Assert.True(Profile(free, "p") is { Lower: { IsOpen: true, Value: double.NegativeInfinity } });
        Assert.True(Profile(free, "alpha") is { Lower: { IsOpen: true, Value: 0 }, Upper.IsOpen: true });
    }

    [Fact]
    public void A_parameter_whose_unit_depends_on_another_has_the_profile_of_fixing_it()
    {
        var fit = Fits.Of("modified-weibull", Fits.Example("aarset"));
        var interval = Profile(fit, "alpha");

        Assert.All([interval.Lower.Value, interval.Upper.Value], limit => Assert.Equal(Z * Z, Deviance(fit, "alpha", limit), 1e-3));
    }

    [Fact]
    public void Limits_are_the_outermost_crossings_where_there_are_several_hills()
    {
        var law = ModelCatalogue.BuiltIn.Resolve("nhg").At(("alpha", 1.5), ("lambda", 1.3), ("p", 0.5));
        for (var seed = 0; seed < 8; seed++)
        {
            var (times, random) = (new double[20], RandomKey.FromSeed(seed).Open());
            law.Sample(ref random, times);
            var fit = Fits.Of("nhg", LifetimeData.Complete(times), Fits.NhgBox with { Effort = SearchEffort.Quick });
            foreach (var (name, (lower, upper)) in Fits.NhgBox.Bounds)
            {
                var interval = Profile(fit, name);
                foreach (var (limit, open, bound) in new[] { (interval.Lower.Value, interval.Lower.IsOpen, lower), (interval.Upper.Value, interval.Upper.IsOpen, upper) })
                {
                    var (atLimit, beyond) = (Deviance(fit, name, limit), Math.Min(Deviance(fit, name, bound), Deviance(fit, name, (limit + bound) / 2)));
                    Assert.True(open ? limit == bound && atLimit < Z * Z : Math.Abs(atLimit - (Z * Z)) < 2e-3 && beyond > Z * Z, $"Seed {seed}: {interval}");
                }
            }
        }
    }

    [Theory]
    [InlineData("B10", "quantile(0.1)")]
    [InlineData("b0.7", "quantile(0.007)")]
    [InlineData("median", "quantile(0.5)")]
    [InlineData(" Survival( 7.2e2 )", "survival(720)")]
    public void Targets_have_one_name(string text, string name) => Assert.Equal(name, Target.Parse(text, Weibull.Model).Name);

    [Theory]
    [InlineData("quantile(10)", "probability")]
    [InlineData("survival(-1)", "a time")]
    [InlineData("hazard(x)", "a time")]
    [InlineData("rate", "shape, scale")]
    public void A_wrong_target_is_refused(string text, string hint) => Assert.Contains(hint, Assert.Throws<InputException>(() => Target.Parse(text, Weibull.Model)).Message);

    private static Interval Profile(FitResult fit, string target, double level = 0.95, Side side = Side.Two) =>
        fit.IntervalOf(target, "profile", level, side);

    /// <summary>By a fresh global search with the parameter fixed, which shares no step with the profile's walk.</summary>
    private static double Deviance(FitResult fit, string name, double value)
    {
        var options = Fits.Fixing(name, value) with { Bounds = fit.Options.Bounds.Where(bound => bound.Key != name).ToDictionary() };
        return 2 * (fit.LogLikelihood - Fits.Of(fit.Model.Name, fit.Data, options).LogLikelihood);
    }
}
