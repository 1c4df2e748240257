using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Tests.Models;

public sealed class DefinitionTests
{
    private const string Head = "name: mine\nparameters: { theta: positive }\n";

    [Theory]
    [InlineData("cdf: exp(theta * G) / (exp(theta) - 1)", "starts at")]
    [InlineData("survival: exp(theta * S) / (exp(theta) - 1)", "starts at -")]
    [InlineData("cdf: exp(-theta * S) / (1 - exp(-theta))", "starts at")]
    [InlineData("survival: exp(-theta * G) / (1 - exp(-theta))", "starts at -")]
    [InlineData("cdf: exp(-theta * x)", "starts at 1")]
    [InlineData("cdf: (1 - exp(-theta * x)) / 2", "ends at 0.5")]
    [InlineData("cumulativeHazard: theta * x / (1 + x)", "ends at")]
    [InlineData("cdf: theta * x", "ends at")]
    [InlineData("survival: exp(-theta * x + x^2 / 10000)", "ends at -")]
    [InlineData("cdf: 1 - (theta / x)^2", "starts at -")]
    [InlineData("cdf: (1 + theta) * G - theta * G^2", "falls")]
    [InlineData("survival: exp(-theta * x) * cos(3 * x)", "falls")]
    [InlineData("cdf: 1 - exp(-sqrt(x - theta))", "undefined at x")]
    [InlineData("cdf: 1 / (1 + exp(-theta * x))", "support: real")]
    [InlineData("survival: exp(-thetta * x)", "character 6: unknown name 'thetta'. Did you mean 'theta'?")]
    [InlineData("survival: epx(-theta * x)", "Did you mean 'exp'?")]
    [InlineData("survival: exp(-theta(x))", "needs its *")]
    [InlineData("cdf: gamma(theta, x)", "gammainc(a, z)")]
    [InlineData("cdf: gammainc(x, theta)", "must not depend on x")]
    [InlineData("cdf: theta", "no variable")]
    public void A_wrong_formula_is_refused_with_its_line_and_the_reason(string law, string reason)
    {
        var message = Refusal(Head + law);
        Assert.StartsWith("mine.yaml, line 3: ", message);
        Assert.Contains(reason, message);
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("name: [", "not valid YAML")]
    [InlineData("just words", "expected names with values")]
    [InlineData(Head, "exactly one of")]
    [InlineData(Head + "cdf: 1 - exp(-theta * x)\nsurvival: exp(-theta * x)", "line 4: survival: give exactly one")]
    [InlineData(Head + "density: theta * exp(-theta * x)", "unknown key 'density'")]
    [InlineData(Head + "survival: exp(-x)", "'theta' does not occur")]
    [InlineData(Head + "survival: exp(-theta * x)\nquantile: -log(u) / theta", "line 4: quantile: this does not invert")]
    [InlineData("name: Weibull\nparameters: { k: positive }\nsurvival: exp(-k * x)", "built-in")]
    [InlineData("name: <b>\nparameters: { k: positive }\nsurvival: exp(-k * x)", "cannot name a model")]
    [InlineData("name: mine\nparameters: { S: positive }\nsurvival: exp(-S * x)", "cannot name a parameter")]
    [InlineData("name: mine\nparameters: { k: [2, 1] }\nsurvival: exp(-k * x)", "line 2: parameters.k: a range is")]
    [InlineData(Head + "survival: exp(-theta * x)\n---\n" + Head + "survival: exp(-x / theta)", "already defined differently")]
    public void A_wrong_file_is_refused(string text, string reason) => Assert.Contains(reason, Refusal(text));

    [Theory]
    [InlineData("k: [-1.2, 1.2]", "(1 + k) * G - k * G^2", "range of k,")]
    [InlineData("a: positive, k: [-1, 1.02]", "(1 + k) * G^a - k * G^(2 * a)", "range of k,")]
    [InlineData("k: positive", "(1 + k / 20) * G - k / 20 * G^2", "range of k,")]
    [InlineData("j: [-0.6, 0.6], k: [-0.5, 0.5]", "G + (j + k) * G * (1 - G)", "range of j or k,")]
    public void A_range_in_part_of_which_the_cdf_is_no_cdf_is_refused_by_name(string parameters, string cdf, string advice) =>
        Assert.Contains(advice, Refusal($"name: mine\nparameters: {{ {parameters} }}\ncdf: {cdf}"));

    [Fact]
    public void A_real_parameter_has_no_ends_to_close() => Assert.False(
        ModelCatalogue.BuiltIn.With("name: mine\nparameters: { a: real }\nsurvival: exp(-exp(a) * x)").Resolve("mine").Parameters[0].Closed);

    // At theta = 1 each is the standard exponential law.
    [Theory]
    [InlineData("cdf: (theta^(1 - exp(-x)) - 1) / (theta - 1)")]
    [InlineData("survival: (theta^exp(-x) - 1) / (theta - 1)")]
    [InlineData("cdf: (1 - theta^(exp(-x) - 1)) / (1 - 1 / theta)")]
    public void Where_a_formula_is_zero_over_zero_it_takes_its_limit(string law)
    {
        var limit = ModelCatalogue.BuiltIn.With(Head + law).Resolve("mine").At(("theta", 1));
        Assert.All([limit.Mean, limit.Variance, limit.Hazard(0.1), limit.Hazard(50)], value => Assert.Equal(1, value, 1e-9));
    }

    [Theory]
    [InlineData("survival: (theta * exp(-x) - exp(-theta * x)) / (theta - 1)")]
    [InlineData("cdf: log(1 + (theta - 1) * (1 - exp(-x))) / log(theta)")]
    public void Where_no_limit_is_found_the_point_is_refused(string law)
    {
        var model = ModelCatalogue.BuiltIn.With(Head + law).Resolve("mine");
        Assert.Contains("0/0", Assert.Throws<InputException>(() => model.At(("theta", 1))).Message);
        Assert.True(model.At(("theta", 1.001)).Variance > 0.5);
    }

    // Far out, these overflow or drown in rounding.
    [Theory]
    [InlineData("cdf: 1 - (1 - x / sqrt(theta^2 + x^2))^0.02")]
    [InlineData("cdf: (1 - exp(x / 2 - 2 * (exp(x / 2) - 1)))^theta")]
    [InlineData("cdf: gammainc(0.2, -log((1 + theta * x * (theta * x + 2) / (theta^2 + 2)) * exp(-theta * x)))")]
    [InlineData("cdf: 2 / pi * asin(Phi((x - 1) / sqrt(x / theta)) + exp(2 * theta) * Phi(-(x + 1) / sqrt(x / theta)))")]
    public void A_sound_formula_is_not_refused_for_its_arithmetic(string law)
    {
        var member = ModelCatalogue.BuiltIn.With(Head + law).Resolve("mine").At(("theta", 2));
        Assert.Equal(0.5, member.CumulativeDistribution(member.Median), 1e-10);
    }

    [Fact]
    public void A_plain_cdf_gives_the_very_density_of_the_built_in_model()
    {
        var plain = ModelCatalogue.BuiltIn.With("""
            name: plain
            parameters: { p: [-.inf, 1], alpha: positive, lambda: positive }
            cdf: (1 - exp(1 - (1 + lambda * x)^alpha)) / (1 - p * exp(1 - (1 + lambda * x)^alpha))
            """).Resolve("plain");
        Assert.Equal(Expr.Nodes(ModelCatalogue.BuiltIn.Resolve("nhg").LogPdf).Count, Expr.Nodes(plain.LogPdf).Count);

        // exp and expm1 of one argument are one call.
        var calls = Expr.Nodes(plain.LogPdf).Where(node => node.Op is >= Op.Exp and <= Op.Log1p && node.DependsOn(Model.X));
        Assert.Equal(4, calls.Select(call => (call.Op is Op.Exp or Op.Expm1, call[0])).Distinct().Count());
    }

    [Fact]
    public void A_model_travels_as_text_that_ignores_comments_and_layout()
    {
        var text = File.ReadAllText(Repository.PathOf("examples/models/lindley.yaml"));
        var model = ModelCatalogue.BuiltIn.With(text).Resolve("transmuted(elg(lindley))");
        var arrived = model.Definitions.Aggregate(ModelCatalogue.BuiltIn, (catalogue, definition) => catalogue.With(definition)).Resolve(model.Name);
        Assert.Equal(model.LogPdf, arrived.LogPdf);
        Assert.Equal(model.Definitions, arrived.Definitions);
        Assert.Equal(model.Definitions, ModelCatalogue.BuiltIn.With("# Note\n" + text.Replace(" * ", "   * ")).Resolve(model.Name).Definitions);
    }

    [Fact]
    public void An_end_of_a_range_is_allowed_where_the_formula_holds_there()
    {
        var catalogue = ModelCatalogue.BuiltIn.With("""
            - { name: closed, parameters: { k: [-1, 1] }, cdf: (1 + k) * G - k * G^2 }
            - { name: open, parameters: { k: [0, 1] }, cdf: log(1 - k * G) / log(1 - k) }
            """);
        Assert.Equal(1 - Math.Exp(-2), catalogue.Resolve("closed(exponential)").At(("k", 1), ("rate", 1)).CumulativeDistribution(1), 1e-15);
        Assert.Contains("(0, 1)", Assert.Throws<InputException>(() => catalogue.Resolve("open(exponential)").At(("k", 1), ("rate", 1))).Message);
    }

    [Theory]
    [InlineData("a: positive, b: positive", "survival: exp(-a * x - b * x^2)", true)]
    [InlineData("a: real, b: positive", "cdf: Phi(b * log(x) - a)", true)]
    [InlineData("a: positive, b: positive", "cdf: exp(-a * x^(-1 / b))", true)]
    [InlineData("a: positive, b: positive", "cdf: 1 - (1 + x^a)^-b", false)]
    public void A_scale_is_found_from_the_formula(string parameters, string law, bool hasScale) =>
        Assert.Equal(hasScale, ModelCatalogue.BuiltIn.With($"name: mine\nparameters: {{ {parameters} }}\n{law}").Resolve("mine").HasScale);

    [Fact]
    public void Damaged_definitions_are_accepted_or_refused_but_never_crash()
    {
        var texts = ReferenceCase.In("definitions").ConvertAll(reference => reference.Json.GetProperty("definition").GetString()!);
        string[] pieces = ["", "", "-", "+", "*", "/", "^", "(", ")", "0", "1", "2", "x", "G", "S", "1e308", "^0", "/0", ":", "\n", "{", "]", "&a ", "*a", "!"];
        var (random, refused) = (new Random(2), 0);
        for (var trial = 0; trial < 600; trial++)
        {
            var text = texts[random.Next(texts.Count)];
            var at = random.Next(trial % 3 == 0 ? 0 : text.LastIndexOf(':'), text.Length);
            var damaged = text.Remove(at, random.Next(2)).Insert(at, pieces[random.Next(pieces.Length)]);
            var error = Record.Exception(() => ModelCatalogue.BuiltIn.With(damaged));
            Assert.True(error is null or InputException, $"{damaged}\n{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 300, 590);
    }

    private static string Refusal(string text) => Assert.Throws<InputException>(() => ModelCatalogue.BuiltIn.With(text, "mine.yaml")).Message;
}
