using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Numerics.Special;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Properties;

namespace OrleansLifetime.Statistics.Tests.Models;

/// <summary>Laws given by one function, supports that end, defective laws and the combinators.</summary>
public sealed class WiderLawTests
{
    private const string Weibull = "parameters: { shape: positive, scale: positive }\n";

    private static readonly double[] LogOdds = [-600, -40, -8, -1, 0.2, 2, 9, 50, 600];

    /// <summary>Each is a built-in law in another form, with the same parameters.</summary>
    public static TheoryData<string, string> OtherForms => new()
    {
        { "weibull", Weibull + "pdf: shape / scale * (x / scale)^(shape - 1) * exp[-(x / scale)^shape]" },
        { "weibull", Weibull + "pdf: x^(shape - 1) * exp{-(x / scale)^shape}\nnormalise: true" },
        { "weibull", Weibull + "hazard: shape / scale * (x / scale)^(shape - 1)" },
        { "weibull", Weibull + "quantile: scale * (-log(1 - u))^(1 / shape)" },
        { "weibull", Weibull + "hazard: if(x <= 2, shape / scale * (x / scale)^(shape - 1), shape * x^(shape - 1) / scale^shape)" },
        { "gamma", Weibull + "pdf: x^(shape - 1) * exp(-x / scale) / (gamma(shape) * scale^shape)" },
        { "loglogistic", Weibull + "cdf: [1 + (scale / x)^shape]^-1" },
        { "gumbel", "parameters: { location: real, scale: positive }\nsupport: real\nquantile: location - scale * log(-log(u))" },
        { "normal", "parameters: { mean: real, sd: positive }\nsupport: real\npdf: exp(-abs(x - mean)^2 / (2 * sd^2))\nnormalise: true" },
    };

    /// <summary>The values are SciPy 1.10's.</summary>
    [Theory]
    [InlineData("gev", new[] { 0.2, 1, 2 }, -4, -28.5342640972, -32, 2.64229713725)]
    [InlineData("gev", new[] { 0.2, 1, 2 }, 500, -24.27232472483, -19.64931461925, 2.64229713725)]
    [InlineData("gev", new[] { -0.3, 1, 2 }, 7.5, -9.30053714227, -12.29626713143, 1.68352869129)]
    [InlineData("gpd", new[] { -0.3, 2 }, 6.5, -9.300532573492, -12.29626484705, 1.53846153846)]
    [InlineData("pareto", new[] { 5.0, 2 }, 2.001, 0.9132914816242, -5.992963922358, 2.5)]
    [InlineData("birnbaum-saunders", new[] { 0.5, 2 }, 0.05, -72.10407392, -79.48767754015, 2.25)]
    [InlineData("inverse-gaussian", new[] { 2.0, 3 }, 0.01, -141.9656271099, -151.5847139982, 2)]
    [InlineData("inverse-gaussian", new[] { 2.0, 3 }, 400, -157.8605792095, -156.8896113348, 2)]
    [InlineData("generalized-gamma", new[] { 1, 0.5, 0.5 }, 60, -76.25461421923, -76.6067420277, 2.71828182846)]
    [InlineData("generalized-gamma", new[] { 1, 0.5, -0.5 }, 0.2, -38.56502903176, -44.11452869597, 3.62437577128)]
    [InlineData("weibull3", new[] { 5, 0.5, 2 }, 5.001, 2.391796188876, -3.811610736412, 9)]
    [InlineData("inverse(gamma)", new[] { 6.0, 1 }, 0.005, -167.6992701769, -178.2707172245, 0.2)]
    [InlineData("unit(exponential)", new[] { 2.0 }, 0.999, 0.6921466802264, -6.215108223464, 0.666666666667)]
    public void Built_in_laws_match_reference_values(string name, double[] parameters, double x, double logPdf, double logSmallerTail, double mean)
    {
        var law = new Distribution(ModelCatalogue.BuiltIn.Resolve(name), parameters);
        Assert.Equal(logPdf, law.DensityLn(x), 1e-8);
        Assert.Equal(logSmallerTail, Math.Min(law.CumulativeDistributionLn(x), law.SurvivalLn(x)), 1e-8);
        Assert.Equal(mean, law.Mean, 1e-9);
        Assert.Equal(0.3, law.CumulativeDistribution(law.Quantile(0.3)), 1e-10);
        Assert.Equal((0, 0, 1), (law.Density(law.Minimum - 1), law.CumulativeDistribution(law.Minimum - 1), law.CumulativeDistribution(law.Maximum + 1)));
    }

    [Theory]
    [MemberData(nameof(OtherForms))]
    public void Another_form_of_a_law_has_its_values_and_derivatives_in_both_tails(string name, string definition)
    {
        var (closed, given) = (ModelCatalogue.BuiltIn.Resolve(name), Mine(definition));
        var (expected, actual) = (JetsOf(closed), JetsOf(given));
        var random = RandomKey.FromSeed(5).With(definition).Open();
        for (var trial = 0; trial < 12; trial++)
        {
            double[] values = [Math.Exp((3 * random.NextUniform()) - 0.1), Math.Exp((8 * random.NextUniform()) - 4)];
            var times = closed.Evaluator.QuantilesOfLogOdds(values, LogOdds).Where(x => Math.Abs(x) is > 1e-100 and < 1e100).ToArray();
            var (wanted, got) = (new double[18 * times.Length], new double[18 * times.Length]);
            expected.Evaluate(values, times, wanted);
            actual.Evaluate(values, times, got);

            // A second derivative under the integral is a difference of squares of first ones, and shares their size.
            for (var i = 0; i < wanted.Length; i++)
            {
                var (row, point) = Math.DivRem(i, times.Length);
                var slopes = Math.Abs(wanted[((row / 6 * 6) + 1) * times.Length + point]) + Math.Abs(wanted[((row / 6 * 6) + 2) * times.Length + point]);
                Assert.Equal(wanted[i], got[i], 1e-8 * (Math.Abs(wanted[i]) + (row % 6 == 0 ? 1e-2 : 1 + slopes + (row % 6 > 2 ? slopes * slopes : 0))));
            }
        }

        Assert.True(given.HasScale);
    }

    [Fact]
    public void An_integral_has_the_same_bits_at_every_width_and_beside_any_neighbours()
    {
        var model = ModelCatalogue.BuiltIn.Resolve("inverse-gaussian");
        double[] times = [0.01, 900, 2, 0.7, 40];
        double[] At(VectorWidth width, double[] these)
        {
            var results = new double[these.Length];
            CompiledFormula.Compile([model.LogSurvival], model.Variables, [Model.X], width).Evaluate([2, 3], these, results);
            return results;
        }

        Assert.All(Enum.GetValues<VectorWidth>(), width => Assert.Equal(times.Select(x => At(VectorWidth.Bits128, [x])[0]), At(width, times)));
    }

    [Fact]
    public void A_density_that_is_infinite_at_both_ends_keeps_its_mass()
    {
        var law = Mine("parameters: { a: positive, b: positive }\nsupport: [0, 1]\npdf: x^(a - 1) * (1 - x)^(b - 1) / beta(a, b)").At(("a", 0.2), ("b", 0.1));
        Assert.All([1e-30, 0.3, 1 - 1e-9], x => Assert.Equal(1, law.CumulativeDistribution(x) / Beta.CDF(0.2, 0.1, x), 1e-9));
        Assert.Equal(0.2 / 0.3, law.Mean, 1e-8);
    }

    [Fact]
    public void A_density_may_be_infinite_at_a_corner()
    {
        var law = new Distribution(Mine("parameters: { c: positive }\nsupport: real\npdf: c / 2 * abs(x)^(c - 1) * exp(-abs(x)^c)"), [0.4]);
        Assert.Equal(Math.Exp(-Math.Pow(100, 0.4)) / 2, law.CumulativeDistribution(-100), 1e-12);
        Assert.Equal(Math.Exp(-0.01) / 2, law.Survival(1e-5), 1e-10);
    }

    [Fact]
    public void An_inversion_gives_a_root_or_nothing()
    {
        var steep = new Distribution(Mine("parameters: { h: positive }\nsupport: real\nquantile: qnorm(u) * exp(h * qnorm(u)^2 / 2)"), [1000]);
        Assert.Equal(Normal.CDF(0, 1, 0.2), steep.CumulativeDistribution(0.2 * Math.Exp(20)), 1e-10);

        // Lindley's quantile underflows near x = 740, and its mean is (t + 2) / (t (t + 1)).
        var lindley = new Distribution(Mine("parameters: { t: positive }\nquantile: -1 - 1 / t - lambertwm1(-(1 + t) * (1 - u) * exp(-1 - t)) / t"), [1]);
        Assert.Equal(1.5, lindley.Mean, 1e-8);
        Assert.Equal("increasing", Shapes.HazardShape(lindley));
    }

    [Fact]
    public void A_density_that_may_be_defective_is_whole_where_its_mass_is_one()
    {
        // The first passage of a Wiener process with drift m: an inverse Gaussian with mean 1 / m, or else certain only with chance exp(2m).
        var passage = Mine("parameters: { m: real }\nsupport: positive\npdf: exp(-(1 - m * x)^2 / (2 * x)) / sqrt(2 * pi * x^3)\ndefective: true");
        Assert.Equal(2, new Distribution(passage, [0.5]).Mean, 1e-8);
        Assert.Equal(1 - Math.Exp(-1), new Distribution(passage, [-0.5]).ShareNeverFailing, 1e-10);
    }

    [Fact]
    public void A_part_keeps_its_density_and_its_mode_at_its_end()
    {
        Assert.Equal(0.7 * 3 / 2, ModelCatalogue.BuiltIn.Resolve("cure(pareto)").At(("cured", 0.3), ("shape", 3), ("minimum", 2)).Density(2), 1e-12);
        var mixed = ModelCatalogue.BuiltIn.Resolve("mixture(exponential,pareto)").At(("weight", 0.5), ("rate", 1), ("shape", 3), ("minimum", 2));
        Assert.Equal(2, Shapes.Modes(mixed)[^1], 1e-12);
    }

    [Fact]
    public void An_infinite_density_at_a_threshold_counts_in_the_entropy() => Assert.Equal(
        (Constants.EulerMascheroni * (1 - (1 / 0.3))) - Math.Log(0.3) + 1,
        Moments.Entropy(new Distribution(ModelCatalogue.BuiltIn.Resolve("weibull3"), [100, 0.3, 1])),
        1e-5);

    [Fact]
    public void A_hazard_in_steps_is_integrated_piece_by_piece()
    {
        var law = Mine("parameters: { a: positive, b: positive, t: positive }\nhazard: if(x > t, b, a)").At(("a", 0.5), ("b", 3), ("t", 2));
        Assert.Equal(-0.5 * 1.999, law.SurvivalLn(1.999), 1e-11);
        Assert.Equal(-1 - (3 * 0.001), law.SurvivalLn(2.001), 1e-11);
        Assert.Equal(0.5, law.Hazard(2), 1e-12);
    }

    [Fact]
    public void Combinators_follow_their_formulas_and_nest()
    {
        var law = ModelCatalogue.BuiltIn.Resolve("cure(mixture(shifted(exponential), competing(weibull, rayleigh)))")
            .At(("cured", 0.2), ("weight", 0.3), ("threshold", 1), ("rate", 2), ("shape", 0.7), ("weibull.scale", 9), ("rayleigh.scale", 3));
        static double Survival(double x) => 0.2 + (0.8 * ((0.3 * Math.Min(1, Math.Exp(-2 * (x - 1)))) + (0.7 * Math.Exp(-Math.Pow(x / 9, 0.7) - (x * x / 18)))));
        foreach (var x in (double[])[0.5, 1.5, 8])
        {
            Assert.Equal(Survival(x), law.Survival(x), 1e-13);
            Assert.Equal(-Differentiate.FirstDerivative(Survival, x), law.Density(x), 1e-8);
            Assert.Equal(x, law.Quantile(1 - Survival(x)), 1e-9);
        }

        Assert.Equal(0.2, law.ShareNeverFailing, 1e-14);
        Assert.Equal((double.PositiveInfinity, double.PositiveInfinity), (law.Quantile(0.81), law.Mean));
        Assert.Equal(Integrate.OnClosedInterval(Survival, 0, 1) + Integrate.OnClosedInterval(Survival, 1, 5), Moments.RestrictedMean(law, 5), 1e-8);
    }

    [Fact]
    public void A_narrow_part_of_a_mixture_counts_in_its_mean()
    {
        var law = ModelCatalogue.BuiltIn.Resolve("mixture(normal,exponential)").At(("weight", 0.01), ("mean", 1.3), ("sd", 1e-6), ("rate", 1));
        Assert.Equal((0.01 * 1.3) + 0.99, law.Mean, 1e-8);
    }

    /// <summary>For the exponential law: ln(1/λ) + ln(a)/(a − 1), p + (1 − p) ln(1 − p), and (1 − exp(−λt))/λ.</summary>
    [Theory]
    [InlineData("exponential")]
    [InlineData("shifted(exponential)")]
    public void Entropy_inequality_and_restricted_mean_match_closed_forms(string name)
    {
        var model = ModelCatalogue.BuiltIn.Resolve(name);
        var law = new Distribution(model, name == "exponential" ? [2] : [0, 2]);
        double Of(string property, string argument, double value) => (double)NamedProperty.Find(property).Of(law, new Dictionary<string, double> { [argument] = value });
        Assert.All([0.4, 3], order => Assert.Equal(-Math.Log(2) + (Math.Log(order) / (order - 1)), Of("renyi", "order", order), 1e-8));
        Assert.Equal(0.3 + (0.7 * Math.Log(0.7)), Of("lorenz", "p", 0.3), 1e-10);
        Assert.Equal(1 + (0.7 * Math.Log(0.7) / 0.3), Of("bonferroni", "p", 0.3), 1e-10);
        Assert.Equal((1 - Math.Exp(-1.4)) / 2, Inference.Target.Parse("rmst(0.7)", model).Value(law.Values), 1e-10);
    }

    /// <summary>The values are SciPy 1.10's.</summary>
    [Fact]
    public void Lambert_and_Bessel_functions_match_reference_values()
    {
        static double Of(Expr formula) => formula.Evaluate(_ => double.NaN);
        Assert.All(
            [(-0.3678, -0.9793607149578258, -1.020927239409425), (-0.2, -0.2591711018190737, -2.5426413577735265), (-1e-9, -1.000000001e-9, -23.89701958453166)],
            each => Assert.Equal(2, (Of(LambertW.Of(each.Item1, isLower: false)) / each.Item2) + (Of(LambertW.Of(each.Item1, isLower: true)) / each.Item3), 1e-12));
        Assert.Equal(454.398045033714, Of(LambertW.Of(1e200, isLower: false)), 1e-11);
        (double Order, double Z, double LogI, double LogK)[] scaled =
        [
            (0, 0.001, -0.0009997500000155939, 1.9502885501921987), (-0.7, 2, -1.3351953964024663, -0.07136804974701708),
            (30, 0.5, -116.74505111690156, 112.65056753072444), (1, 5000, -5.1776101364141045, -4.0327302505620795),
        ];
        foreach (var (order, z, logI, logK) in scaled)
        {
            Assert.Equal(logI, Of(Bessel.LogScaledI(order, Math.Log(z))), 1e-10);
            Assert.Equal(logK, Of(Bessel.LogScaledK(order, Math.Log(z))), 1e-10);
        }
    }

    [Theory]
    [InlineData("pdf: 2 * a * exp(-a * x)", "integrates to 2, not to 1")]
    [InlineData("pdf: a * (x - 1) * exp(-a * x)\nnormalise: true", "cannot be integrated")]
    [InlineData("hazard: a * exp(-x)", "add 'defective: true'")]
    [InlineData("hazard: if(sin(x) < 0, a, 1)", "integrated piece by piece")]
    [InlineData("quantile: a - log(1 - u)", "State the values at u = 0 and u = 1")]
    [InlineData("quantile: -a * log(u)", "falls or is undefined")]
    [InlineData("cdf: if(x < a, x / (3 * a), 1 - exp(-x / a))", "pieces of a cdf must meet")]
    [InlineData("support: [0, a]\ncdf: x / (2 * a)", "ends at 0.5")]
    [InlineData("support: [1, 0]\ncdf: x^a", "lower end must come first")]
    [InlineData("pdf: a * G", "a generator is given by its cdf")]
    [InlineData("cdf: 1 - exp(-a * x]", "an operator or ')'")]
    public void A_faulty_definition_is_refused_with_its_cause(string law, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Mine("parameters: { a: positive }\n" + law)).Message);

    [Fact]
    public void A_users_name_wins_over_an_addition_and_its_definition_travels()
    {
        var catalogue = ModelCatalogue.BuiltIn.With("""
            name: pareto
            parameters: { a: positive, low: positive, p: "[0, 1)" }
            support: [low, "if(a < 1, inf, inf)"]
            defective: true
            hazard: (1 - p) * a * (low / x)^2
            """);
        var model = catalogue.Resolve("exponentiated(pareto)");
        var arrived = ModelCatalogue.BuiltIn.With(model.Definitions.Single()).Resolve(model.Name);
        Assert.Equal(Math.Exp(-0.5 * 3 * 2), new Distribution(arrived, [1, 3, 2, 0.5]).ShareNeverFailing, 1e-10);
        Assert.DoesNotContain(ModelCatalogue.BuiltIn.StandardModels, each => each.Parts.Any(part => part.IsAddition));
    }

    private static Model Mine(string definition) => ModelCatalogue.BuiltIn.With("name: mine\n" + definition).Resolve("mine");

    private static CompiledFormula JetsOf(Model model) => CompiledFormula.Compile(
        [.. new[] { model.LogPdf, model.LogCdf, model.LogSurvival }.SelectMany(log => Jets.Of(log, model.Variables))], model.Variables, [Model.X]);
}
