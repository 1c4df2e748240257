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
    // cancelling: more of those, whose printed forms cancel in a tail, out to probabilities of 1e-50.
    [Theory]
    [InlineData("catalogue")]
    [InlineData("extremes")]
    [InlineData("definitions")]
    [InlineData("cancelling")]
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
    public void A_cdf_and_a_survival_that_rounding_would_decide_are_not_both_large() => Assert.All(ReferenceCase.In("cancelling"), reference =>
    {
        var (model, random, logs) = (reference.Law.Model, new Random(1), new double[3]);
        for (var trial = 0; trial < 1000; trial++)
        {
            double[] values = [.. model.Parameters.Select(parameter => parameter.At(((2 * random.NextDouble()) - 1) * random.GetItems<double>([1, 5, 30, 200], 1)[0]))];
            model.Evaluator.Tails(values, [1.1], logs);
            Assert.False(Math.Exp(logs[0]) + Math.Exp(logs[1]) > 1.0001, $"{new Distribution(model, values)}");
        }
    });

    // From mpmath at 60 digits, at a shape of 1e12 and a mean of 1e6: the value, gradient and Hessian in log shape and log scale.
    [Theory]
    [InlineData(1e6 - 1.3, new[] { -1.7639379649824201, -1300000.3445733942, -1299999.9995726624, -1000001300000.8436, -999999999999.99905, -999998699999.99948 })]
    [InlineData(1e6 + 0.7, new[] { -1.1639391191703739, 700000.25542745068, 700000.00042733664, -999999300000.24362, -999999999999.99905, -1000000699999.9995 })]
    public void A_very_narrow_gamma_law_keeps_the_digits_of_its_density(double x, double[] expected)
    {
        var model = ModelCatalogue.BuiltIn.Resolve("gamma");
        var inLogs = model.LogPdf.Substitute(model.Variables.ToDictionary(variable => variable, Expr.Exp));
        var actual = new double[expected.Length];
        CompiledFormula.Compile(Jets.Of(inLogs, model.Variables), model.Variables, [Model.X]).Evaluate([27.631021115928547, -13.815510557964274], [x], actual);
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-9 * Math.Abs(pair.First)));

        // Along the ridge, where the mean stays put, twelve digits of the Hessian cancel.
        Assert.Equal(expected[3] - (2 * expected[4]) + expected[5], actual[3] - (2 * actual[4]) + actual[5], 1e-3);
    }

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
