using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Tests.Fitting;

public class VerdictTests
{
    [Fact]
    public void An_estimate_on_a_bound_is_exactly_that_bound_and_has_no_error()
    {
        var fit = Fits.Of("nhg", Fits.Example("reactor-pumps"), Fits.NhgBox);

        Assert.Equal((FitStatus.Boundary, 50), (fit.Status, fit.Estimate("alpha")));
        Assert.Equal(-31.6398081, fit.LogLikelihood, 1e-6);
        Assert.Equal([false, true, false], fit.StandardErrors().Select(double.IsNaN));
        Assert.Contains("alpha lies on its bound, 50", fit.Warnings[0]);
    }

    [Fact]
    public void A_ridge_names_its_parameters_and_their_limits()
    {
        var fit = Fits.Of("nhg", Fits.Example("reactor-pumps"));

        Assert.Equal(FitStatus.Boundary, fit.Status);
        Assert.Equal([("alpha", double.PositiveInfinity), ("lambda", 0)], fit.Irregular().Select(each => (each.Parameter, each.Limit)));
        Assert.Contains("alpha runs to infinity and lambda runs to 0", fit.Warnings[0]);
    }

    [Fact]
    public void A_flat_direction_names_the_parameters_that_trade_off()
    {
        var data = Fits.Example("carbon-fibres");
        var fit = Fits.Of("ps-geometric(exponential)", data);
        var identified = Fits.Of("ps-geometric(exponential)", data, Fits.Fixing("alpha", 1));

        Assert.Equal((FitStatus.NotIdentified, FitStatus.Converged), (fit.Status, identified.Status));
        Assert.Contains("alpha and rate trade off", fit.Warnings[0]);
        Fits.AssertNear(identified.Error("p"), fit.Error("p"), 1e-4);
    }

    [Fact]
    public void One_inspection_cannot_identify_two_parameters()
    {
        var fit = Fits.Of("weibull", new LifetimeData([Observation.LeftCensored(5, 30), Observation.RightCensored(5, 70)]));

        Assert.Equal(FitStatus.NotIdentified, fit.Status);
        Assert.Equal(0.7, fit.Distribution.Survival(5), 1e-5);
    }

    [Theory]
    [InlineData("weibull", "shape runs to infinity")]
    [InlineData("gamma", "shape runs to infinity")]
    [InlineData("lognormal", "sdlog runs to 0")]
    [InlineData("normal", "sd runs to 0")]
    public void A_law_that_collapses_has_no_maximum(string model, string runs)
    {
        (LifetimeData Data, string Cause)[] cases =
        [
            (LifetimeData.Complete([10, 10, 10]), "tied"),
            (new([Observation.Exact(13760), Observation.RightCensored(13467), Observation.RightCensored(7798)]), "is the largest time"),
            (new([new Observation(1, 2), new Observation(1.5, 3)]), "same time"),
        ];
        Assert.All(cases, each =>
        {
            var fit = Fits.Of(model, each.Data);
            Assert.Equal(FitStatus.NoMaximum, fit.Status);
            Assert.Contains(each.Cause, fit.Warnings[0]);
            Assert.All(fit.Parameters, value => Assert.True(double.IsNaN(value)));
        });
        Assert.Contains(runs, Fits.Of(model, cases[0].Data).Warnings[0]);
    }

    [Fact]
    public void Tied_times_have_an_estimate_where_the_law_cannot_collapse()
    {
        var tied = LifetimeData.Complete([10, 10, 10]);

        Assert.Equal(0.1, Fits.Of("exponential", tied).Estimate("rate"), 1e-10);
        Assert.Equal(10, Fits.Of("weibull", tied, Fits.Fixing("shape", 2)).Estimate("scale"), 1e-8);
    }

    [Fact]
    public void Without_a_failure_the_scale_runs_off()
    {
        var fit = Fits.Of("weibull", new LifetimeData([Observation.RightCensored(5, 3), Observation.RightCensored(9)]));

        Assert.Equal(FitStatus.NoMaximum, fit.Status);
        Assert.Matches("no failure.*scale runs to infinity", fit.Warnings[0]);
    }

    [Fact]
    public void A_spike_is_recognised_in_a_model_that_the_fitter_has_never_seen()
    {
        const string Mixture = """
            name: two-weibulls
            parameters: { w: [0, 1], k: positive, a: positive, m: positive, b: positive }
            survival: w * exp(-(x / a)^k) + (1 - w) * exp(-(x / b)^m)
            """;
        var fit = Fits.Of("two-weibulls", Fits.Example("sylwia"), definitions: Mixture);

        Assert.True(fit.IsUnbounded);
        Assert.Equal(FitStatus.Converged, fit.Status);
        Assert.Contains(fit.Warnings, warning => warning.Contains("a spike forms on the failure at"));
    }

    [Fact]
    public void With_nothing_but_spikes_the_search_says_where_it_stopped()
    {
        var fit = Fits.Of("kwwp", LifetimeData.Complete([1, 2, 3]));

        Assert.Equal(FitStatus.Boundary, fit.Status);
        Assert.True(fit.IsUnbounded);
        Assert.Equal(fit.Data.Rows.ToArray().Sum(row => fit.Distribution.DensityLn(row.Left)), fit.LogLikelihood, 1e-3);
    }

    [Fact]
    public void A_maximum_that_doubles_cannot_hold_in_these_units_is_mentioned()
    {
        var fit = Fits.Of("nmw", Fits.Example("aarset").Times(3600));

        Assert.Contains(fit.Warnings, warning => warning.StartsWith("A maximum 1.8 higher", StringComparison.Ordinal));
    }

    [Fact]
    public void A_closed_range_is_reached_exactly()
    {
        const string Transmuted = "name: transmuted\nparameters: { lambda: [-1, 1] }\ncdf: (1 + lambda) * G - lambda * G^2";
        var fit = Fits.Of("transmuted(exponential)", Fits.Example("carbon-fibres"), definitions: Transmuted);

        Assert.Equal((FitStatus.Boundary, -1, CourseKind.OnBound), (fit.Status, fit.Estimate("lambda"), fit.Irregular().Single().Kind));
    }

    [Theory]
    [InlineData("shape", -1, 2, "outside its range")]
    [InlineData("shape", 3, 2, "are empty")]
    [InlineData("shap", 1, 2, "no parameter 'shap'")]
    public void Bounds_that_do_not_suit_the_model_are_refused(string name, double lower, double upper, string message)
    {
        var options = new FitOptions { Bounds = new Dictionary<string, (double, double)> { [name] = (lower, upper) } };

        Assert.Contains(message, Assert.Throws<InputException>(() => Fits.Of("weibull", Fits.Mixed, options)).Message);
    }
}
