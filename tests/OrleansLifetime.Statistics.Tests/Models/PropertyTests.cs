using System.Text.Json;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Properties;

namespace OrleansLifetime.Statistics.Tests.Models;

public sealed class PropertyTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly ModelCatalogue Catalogue = ModelCatalogue.BuiltIn.With("""
        - { name: cauchy, parameters: { m: real }, cdf: 1/2 + atan(x - m) / pi }
        - { name: erlang, parameters: { k: positive }, cdf: 1 - (1 + k * x) * exp(-k * x) }
        - { name: mixture, parameters: { m: positive }, support: real, cdf: (Phi(x - m) + Phi(x + m)) / 2 }
        - { name: tainted, parameters: { w: [0, 1], k: positive }, survival: (1 - w) * exp(-x) + w * (1 + x)^-k }
        - { name: masked, parameters: { w: positive }, cdf: 1 / (1 + w * (exp(230 / x^0.1) - 1)), quantile: (230 / log(1 + (1 - u) / (u * w)))^10 }
        """);

    [Fact]
    public void Properties_agree_with_the_reference_values() => Assert.All(ReferenceCase.In("properties"), reference =>
    {
        var (name, arguments, expected) = (reference.Json.GetProperty("property").GetString()!, reference.Json.GetProperty("arguments"), reference.Json.GetProperty("value"));
        var versus = arguments.TryGetProperty("model", out _) ? ReferenceCase.LawOf(arguments, Catalogue) : null;
        var actual = NamedProperty.Find(name).Of(reference.Law, ReferenceCase.Numbers(arguments), versus);
        if (expected.ValueKind == JsonValueKind.String)
        {
            Assert.Equal(expected.GetString(), actual);
        }
        else
        {
            reference.AssertClose(name, expected.GetDouble(), (double)actual, 1e-9);
        }
    });

    // Closed forms: Γ(1 + r/k) for a Weibull, (πr/k) / sin(πr/k) for a log-logistic, and so on.
    [Theory]
    [InlineData("weibull", new[] { 0.1, 1 }, "raw-moment", new[] { 2.0 }, 2432902008176640000)]
    [InlineData("weibull", new[] { 2.0, 1 }, "raw-moment", new[] { -1.0 }, 1.772453850905516)]
    [InlineData("weibull", new[] { 2.0, 1 }, "raw-moment", new[] { -2.0 }, Infinity)]
    [InlineData("loglogistic", new[] { 1.0, 1 }, "raw-moment", new[] { 0.999 }, 999.0016432910483)]
    [InlineData("loglogistic", new[] { 2.0, 1 }, "variance", new double[0], Infinity)]
    [InlineData("loglogistic", new[] { 3.5, 1 }, "kurtosis", new double[0], Infinity)]
    [InlineData("loglogistic", new[] { 0.8, 1 }, "mean-residual-life", new[] { 3.0 }, Infinity)]
    [InlineData("lognormal", new[] { 0.0, 6 }, "raw-moment", new[] { 4.0 }, 1.1934680253072109e125)]
    [InlineData("lognormal", new[] { 0.0, 1 }, "mgf", new[] { 1e-6 }, Infinity)]
    [InlineData("exponential", new[] { 2.0 }, "mgf", new[] { 1.998 }, 1000)]
    [InlineData("exponential", new[] { 2.0 }, "mgf", new[] { 2.0 }, Infinity)]
    [InlineData("exponential", new[] { 2.0 }, "mean-residual-life", new[] { 5000.0 }, 0.5)]
    [InlineData("exponential", new[] { 2.0 }, "order-statistic-mean", new[] { 1.0, 1e6 }, 5e-7)]
    [InlineData("exponential", new[] { 2.0 }, "entropy", new double[0], 0.3068528194400547)]
    [InlineData("normal", new[] { 1e6, 0.01 }, "variance", new double[0], 1e-4)]
    [InlineData("normal", new[] { -3.0, 2 }, "raw-moment", new[] { 3.0 }, -63)]
    [InlineData("gamma", new[] { 1e4, 1e-9 }, "skewness", new double[0], 0.02)]
    [InlineData("tainted", new[] { 1e-60, 0.9 }, "mean", new double[0], Infinity)]
    [InlineData("tainted", new[] { 1e-60, 1.0 }, "mean", new double[0], Infinity)]
    [InlineData("tainted", new[] { 1e-60, 1.5 }, "mean", new double[0], 1)]
    [InlineData("tainted", new[] { 1e-60, 1.5 }, "raw-moment", new[] { 2.0 }, Infinity)]
    [InlineData("masked", new[] { 1e-100 }, "mean", new double[0], Infinity)]
    [InlineData("weibull", new[] { 0.01, 1e-150 }, "mean", new double[0], 93326215.44394415)]
    [InlineData("gamma", new[] { 1e12, 1e-6 }, "mean", new double[0], 1e6)]
    [InlineData("cauchy", new[] { 0.0 }, "mean", new double[0], double.NaN)]
    [InlineData("erlang", new[] { 2.0 }, "mean-residual-life", new[] { 1.0 }, 2 / 3.0)]
    [InlineData("nhg", new[] { -0.5, 1, 1 }, "mixture-weight", new[] { 3.0 }, -0.1875)]
    public void Hard_cases_match_their_closed_forms(string model, double[] parameters, string name, double[] arguments, double expected)
    {
        var property = NamedProperty.Find(name);
        var actual = (double)property.Of(new Distribution(Catalogue.Resolve(model), parameters), property.Arguments.Zip(arguments).ToDictionary());
        Assert.Equal(expected, actual, double.IsFinite(expected) ? 1e-7 * Math.Abs(expected) : 0);
    }

    // The density at both ends, then the hazard. Those of nhg and pp-geometric are the papers', as corrected.
    [Theory]
    [InlineData("weibull", new[] { 0.97, 1 }, new[] { Infinity, 0, Infinity, 0 })]
    [InlineData("weibull", new[] { 1.03, 1 }, new[] { 0, 0, 0, Infinity })]
    [InlineData("gamma", new[] { 3.0, 0.5 }, new[] { 0, 0, 0, 2.0 })]
    [InlineData("lognormal", new[] { 0.0, 1 }, new[] { 0.0, 0, 0, 0 })]
    [InlineData("gumbel", new[] { 5.0, 2 }, new[] { 0, 0, 0, 0.5 })]
    [InlineData("nhg", new[] { 0.5, 1.5, 1.3 }, new[] { 3.9, 0, 3.9, Infinity })]
    [InlineData("nhg", new[] { -1, 1, 1.3 }, new[] { 0.65, 0, 0.65, 1.3 })]
    [InlineData("pp-geometric(exponential)", new[] { 0.4, 1, 2 }, new[] { 1.2, 0, 1.2, 2 })]
    [InlineData("erlang", new[] { 2.0 }, new[] { 0, 0, 0, 2.0 })]
    public void Limits_at_the_ends_are_found(string model, double[] parameters, double[] expected)
    {
        var summary = DistributionSummary.Of(new Distribution(Catalogue.Resolve(model), parameters));
        double[] actual = [summary.DensityLimits.Lower, summary.DensityLimits.Upper, summary.HazardLimits.Lower, summary.HazardLimits.Upper];
        Assert.Equal(expected, actual, (a, b) => a == b || Math.Abs((a / b) - 1) < 1e-5);
    }

    [Theory]
    [InlineData("gamma", new[] { 3.0, 0.5 }, "increasing", new[] { 1.0 })]
    [InlineData("gamma", new[] { 1.0, 0.5 }, "constant", new[] { 0.0 })]
    [InlineData("lognormal", new[] { 1.0, 1 }, "unimodal", new[] { 1.0 })]
    [InlineData("erlang", new[] { 2.0 }, "increasing", new[] { 0.5 })]
    [InlineData("mixture", new[] { 5.0 }, "increasing-decreasing-increasing", new[] { -5.0, 5 })]
    public void Modes_and_the_shape_of_the_hazard_are_found(string model, double[] parameters, string shape, double[] modes)
    {
        var law = new Distribution(Catalogue.Resolve(model), parameters);
        Assert.Equal(shape, Shapes.HazardShape(law));
        Assert.Equal(modes, Shapes.Modes(law), (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Fact]
    public void The_hazard_of_nhg_has_the_shape_that_theory_gives()
    {
        foreach (var (p, alpha) in new[] { -20, -4, -0.7, 0.3, 0.9 }.SelectMany(p => new[] { 0.3, 0.47, 0.62, 0.85, 1.2, 4, 30 }.Select(alpha => (p, alpha))))
        {
            // m < W(−p), with W Lambert's function, is m·exp(m) < −p.
            var (m, odds) = ((1 / alpha) - 1, p / (1 - p));
            var expected = p > 0 ? (m > 0 ? "decreasing" : -m < odds ? "bathtub" : "increasing")
                : m < 0 ? "increasing" : m <= -odds ? "unimodal" : m * Math.Exp(m) < -p ? "decreasing-increasing-decreasing" : "decreasing";
            Assert.Equal((p, alpha, expected), (p, alpha, Shapes.HazardShape(new Distribution(Catalogue.Resolve("nhg"), [p, alpha, 0.7]))));
        }
    }

    [Fact]
    public void The_elg_weights_rebuild_the_cdf()
    {
        var (law, inner) = (new Distribution(Catalogue.Resolve("elg(exponential)"), [0.8, 1.5, 2.3, 1]), 1 - Math.Exp(-2));
        var sum = Enumerable.Range(0, 120).Sum(m => SeriesExpansions.MixtureWeight(law, m) * Math.Pow(inner, (m + 2.3) * 1.5));
        Assert.Equal(Math.Pow(Math.Log(1 - (0.8 * Math.Pow(inner, 1.5))) / Math.Log(0.2), 2.3), sum, 1e-13);
    }
}
