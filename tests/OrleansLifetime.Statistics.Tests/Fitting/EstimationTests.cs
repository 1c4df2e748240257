using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Tests.Fitting;

/// <summary>Expected values are SciPy's, or closed forms.</summary>
public class EstimationTests
{
    private static readonly FitOptions BySpacings = new() { Estimator = Estimator.Mps };
    private static readonly FitOptions ByMoments = new() { Estimator = Estimator.Moments };

    [Theory]
    [InlineData("weibull", -29.96549201, 1.523036801, 6.479478833, 0.391258778, 1.152708231)]
    [InlineData("gamma", -29.88722763, 2.109939483, 2.81412444, 0.940395264, 1.360765863)]
    [InlineData("lognormal", -29.84310226, 1.577776419, 0.729224387, 0.190139386, 0.17350079)]
    [InlineData("loglogistic", -30.01233542, 2.238548433, 4.832466647, 0.571442888, 0.947749949)]
    [InlineData("ee", -29.87581444, 2.311687078, 0.270220368, 1.223352792, 0.089275766)]
    public void Every_kind_of_row_counts(string model, double logLikelihood, double first, double second, double firstError, double secondError)
    {
        var fit = Fits.Of(model, Fits.Mixed);

        Assert.Equal(logLikelihood, fit.LogLikelihood, 1e-7);
        Assert.All(fit.Parameters.Concat(fit.StandardErrors()).Zip([first, second, firstError, secondError]), pair => Fits.AssertNear(pair.Second, pair.First, 2e-5));
    }

    [Fact]
    public void The_observed_information_is_in_the_parameters_own_units()
    {
        var fit = Fits.Of("weibull", Fits.Mixed);
        var (information, covariance) = (fit.ObservedInformation()!, fit.Covariance());

        Assert.All(information.SelectMany(row => row).Zip([7.003512525, -0.616554718, -0.616554718, 0.806873235]), pair => Fits.AssertNear(pair.Second, pair.First, 2e-5));
        Assert.Equal(0, (information[0][0] * covariance[0][1]) + (information[0][1] * covariance[1][1]), 1e-9);
    }

    [Theory]
    [InlineData("weibull", "aarset", 1e-9)]
    [InlineData("lognormal", "aarset", 1e12)]
    [InlineData("normal", "aarset", 3600)]
    [InlineData("gompertz", "aarset", 3600)]
    [InlineData("modified-weibull", "aarset", 3600)]
    [InlineData("nmw", "sylwia", 1000)]
    [InlineData("nhg", "reactor-pumps", 1000)]
    [InlineData("ew", "sylwia", 60)]
    [InlineData("ss-geometric(weibull)", "carbon-fibres", 1e-6)]
    public void Other_units_give_the_same_fit(string model, string data, double factor)
    {
        var (fit, other) = (Fits.Of(model, Fits.Example(data)), Fits.Of(model, Fits.Example(data).Times(factor)));

        Assert.Equal(fit.Status, other.Status);
        Assert.Equal(fit.LogLikelihood - (fit.Data.Rows.Length * Math.Log(factor)), other.LogLikelihood, 1e-5);
        Assert.All(fit.Model.Rescale(fit.Parameters, Math.Log(factor)).Zip(other.Parameters), pair => Fits.AssertNear(pair.First, pair.Second, 1e-4));
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1)]
    [InlineData(1e9)]
    public void A_model_without_a_scale_is_fitted_in_any_unit(double factor)
    {
        const string Lindley = "name: lindley\nparameters: { theta: positive }\nsurvival: (1 + theta * x / (1 + theta)) * exp(-theta * x)";
        var data = Fits.Example("reactor-pumps").Times(factor);
        var mean = data.Rows.ToArray().Average(row => row.Left);

        // Ghitany, Atieh and Nadarajah (2008), arranged not to cancel.
        Fits.AssertNear(4 / (mean - 1 + Math.Sqrt(((mean - 1) * (mean - 1)) + (8 * mean))), Fits.Of("lindley", data, definitions: Lindley).Estimate("theta"), 1e-8);
    }

    [Fact]
    public void A_large_sample_is_fitted_on_all_of_its_rows()
    {
        var (times, random) = (new double[120_000], RandomKey.FromSeed(3).Open());
        ModelCatalogue.BuiltIn.Resolve("weibull").At(("shape", 2), ("scale", 100)).Sample(ref random, times);
        Observation[] rows = [.. times.Select((time, i) => time < 50 + (i / 1000.0) ? Observation.Exact(time) : Observation.RightCensored(50 + (i / 1000.0)))];

        var fit = Fits.Of("weibull", new LifetimeData(rows));

        // The two score equations of a censored Weibull sample.
        var (shape, failures) = (fit.Estimate("shape"), Array.FindAll(rows, row => row.Kind == ObservationKind.Exact));
        var powers = rows.Sum(row => Math.Pow(row.Left, shape));
        Fits.AssertNear(Math.Pow(powers / failures.Length, 1 / shape), fit.Estimate("scale"), 1e-9);
        Assert.Equal(rows.Sum(row => Math.Pow(row.Left, shape) * Math.Log(row.Left)) / powers, (1 / shape) + failures.Average(row => Math.Log(row.Left)), 1e-9);
    }

    [Fact]
    public void With_every_parameter_fixed_the_likelihood_is_only_evaluated()
    {
        var fit = Fits.Of("exponential", LifetimeData.Complete([1, 3]), Fits.Fixing("rate", 2));

        Assert.Equal(0, fit.FreeParameters);
        Assert.Equal((2 * Math.Log(2)) - 8, fit.LogLikelihood, 1e-12);
    }

    [Fact]
    public void The_product_of_spacings_copes_with_ties()
    {
        var fit = Fits.Of("weibull", Fits.Example("carbon-fibres"), BySpacings);

        Assert.Equal(2.66491457, fit.Estimate("shape"), 1e-6);
        Assert.Equal(2.94743843, fit.Estimate("scale"), 1e-6);
        Assert.Equal(fit.Data.Rows.ToArray().Sum(row => fit.Distribution.DensityLn(row.Left)), fit.LogLikelihood, 1e-9);
    }

    [Fact]
    public void The_product_of_spacings_has_no_spikes() => Assert.False(Fits.Of("nmw", Fits.Example("sylwia"), BySpacings).IsUnbounded);

    [Fact]
    public void Moments_give_the_closed_form_of_the_gamma_law_and_its_delta_method_error()
    {
        var fit = Fits.Of("gamma", Fits.Example("carbon-fibres"), ByMoments);

        Fits.AssertNear(6.752329495, fit.Estimate("shape"), 1e-7);
        Fits.AssertNear(0.388221576, fit.Estimate("scale"), 1e-7);
        Fits.AssertNear(0.985612, fit.Error("shape"), 1e-4);
    }

    [Fact]
    public void Three_parameters_match_three_raw_moments()
    {
        var fit = Fits.Of("pp-geometric(exponential)", Fits.Example("carbon-fibres"), ByMoments);

        Assert.All([1, 2, 3], order => Fits.AssertNear(fit.Data.Rows.ToArray().Average(row => Math.Pow(row.Left, order)), fit.Distribution.RawMoment(order), 1e-7));
    }

    [Fact]
    public void Moments_that_the_model_cannot_have_are_not_called_matched()
    {
        var fit = Fits.Of("nh", Fits.Example("carbon-fibres"), ByMoments);

        Assert.Equal(FitStatus.Boundary, fit.Status);
        Assert.Contains("No parameters of nh match", fit.Warnings[0]);
    }

    [Fact]
    public void An_estimator_refuses_data_that_it_is_not_defined_for()
    {
        Assert.Contains("complete data", Assert.Throws<InputException>(() => Fits.Of("weibull", Fits.Mixed, ByMoments)).Message);
        Assert.Contains("truncated", Assert.Throws<InputException>(() => Fits.Of("weibull", Fits.Mixed, BySpacings)).Message);
    }
}
