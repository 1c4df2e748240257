using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Properties;

namespace OrleansLifetime.Statistics.Tests.Models;

public sealed class AccuracyTests
{
    // catalogue: the built-in models, in both tails and near their limits.
    // extremes: stacked generators far along ridges, such as a shape of 1e10 under a power of 1e-10.
    // definitions: laws and generators from the literature, typed as they are printed.
    [Theory]
    [InlineData("catalogue")]
    [InlineData("extremes")]
    [InlineData("definitions")]
    public void Functions_keep_nine_digits_in_both_tails(string file) => Assert.All(ReferenceCase.In(file), reference =>
    {
        var law = reference.Law;
        foreach (var point in reference.Rows("points"))
        {
            var x = point["x"];
            reference.AssertClose($"log pdf at {x}", point["logPdf"], law.DensityLn(x), 1e-9, 1e-9);
            reference.AssertClose($"log cdf at {x}", point["logCdf"], law.CumulativeDistributionLn(x), 1e-9);
            reference.AssertClose($"log survival at {x}", point["logSurvival"], law.SurvivalLn(x), 1e-9);
            if (point.TryGetValue("hazard", out var hazard))
            {
                reference.AssertClose($"hazard at {x}", hazard, law.Hazard(x), 1e-9);
            }
        }

        foreach (var quantile in reference.Rows("quantiles"))
        {
            reference.AssertClose($"quantile {quantile["p"]}", quantile["x"], law.Quantile(quantile["p"]), 1e-9);
        }
    });

    [Fact]
    public void Moments_keep_eight_digits() => Assert.All(ReferenceCase.In("catalogue").Where(each => each.Json.TryGetProperty("moments", out _)), reference =>
    {
        var moments = Moments.Of(reference.Law);
        foreach (var (name, expected) in ReferenceCase.Numbers(reference.Json.GetProperty("moments")))
        {
            var actual = name switch { "mean" => reference.Law.Mean, "variance" => moments.Variance, "skewness" => moments.Skewness, _ => moments.Kurtosis };
            reference.AssertClose(name, expected, actual, 1e-8, 1e-8);
        }
    });

    [Fact]
    public void Derivatives_stay_finite_far_along_ridges() => Assert.All(ReferenceCase.In("extremes").Where(each => each.Law.Model.Parts.Count == 2), reference =>
    {
        var (law, model) = (reference.Law, reference.Law.Model);
        var jets = Jets.Of(model.LogPdf + model.LogCdf + model.LogSurvival, model.Variables);
        var (formula, results) = (CompiledFormula.Compile(jets, model.Variables, [Model.X]), new double[jets.Length]);
        foreach (var point in reference.Rows("points"))
        {
            formula.Evaluate(law.Values, [point["x"]], results);
            Assert.True(Array.TrueForAll(results, double.IsFinite), $"{law} at {point["x"]}");
        }
    });

    [Fact]
    public void A_density_that_rounding_would_decide_is_not_a_number_to_climb_on()
    {
        // Seven points this far apart cannot all have a high density, whatever the parameters.
        double[] times = [0.3, 0.5, 0.8, 1.1, 1.7, 2.4, 3.3];
        var (random, logs) = (new Random(1), new double[times.Length]);
        foreach (var name in (string[])["beta(normal)", "beta(elg(weibull))", "pp-geometric(gamma)", "pp-poisson(kumaraswamy(gamma))", "kwwp", "mb"])
        {
            var model = ModelCatalogue.BuiltIn.Resolve(name);
            for (var trial = 0; trial < 10_000; trial++)
            {
                double[] values = [.. model.Parameters.Select(parameter => parameter.At(((2 * random.NextDouble()) - 1) * random.GetItems<double>([1, 5, 45, 690], 1)[0]))];
                new Distribution(model, values).LogDensities(times, logs);
                if (model.Parameters.Zip(values).All(pair => pair.First.Allows(pair.Second)) && logs.Min() > -3 && logs.Sum() > -5)
                {
                    Assert.Fail($"{new Distribution(model, values)} has a log-likelihood of {logs.Sum()}");
                }
            }
        }
    }
}
