using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Tests.Models;

public sealed class CatalogueTests
{
    [Theory]
    [InlineData("NHG", "geometric(nh)", "p alpha lambda")]
    [InlineData("elg( nhg )", "elg(geometric(nh))", "a b c p alpha lambda")]
    [InlineData("pp-geometric(nh)", "pp-geometric(nh)", "p pp-geometric.alpha nh.alpha lambda")]
    [InlineData("beta(bw)", "beta(beta(weibull))", "beta1.a beta1.b beta2.a beta2.b shape scale")]
    public void Aliases_expand_and_shared_names_are_qualified(string typed, string name, string parameters)
    {
        var model = ModelCatalogue.BuiltIn.Resolve(typed);
        Assert.Equal((name, parameters), (model.Name, string.Join(' ', model.Parameters.Select(parameter => parameter.Name))));
    }

    [Theory]
    [InlineData("wiebull", "Did you mean 'weibull'?")]
    [InlineData("elg(log-normal)", "Did you mean 'lognormal'?")]
    [InlineData("geometric", "needs a model inside")]
    [InlineData("weibull(gamma)", "is a baseline")]
    [InlineData("nhg(weibull)", "is a baseline")]
    [InlineData("elg(weibull", "not a model's name")]
    [InlineData("", "not a model's name")]
    public void A_wrong_name_is_explained(string name, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => ModelCatalogue.BuiltIn.Resolve(name)).Message);

    [Theory]
    [InlineData("lamda", 1, "Did you mean 'lambda'?")]
    [InlineData("alpha", 1, "'pp-geometric.alpha' or 'nh.alpha'")]
    [InlineData("p", 1, "p in (0, 1)")]
    [InlineData("lambda", double.PositiveInfinity, "finite")]
    [InlineData("p", 0.5, "needs a value for pp-geometric.alpha, nh.alpha, lambda")]
    public void A_wrong_parameter_is_explained(string name, double value, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => ModelCatalogue.BuiltIn.Resolve("pp-geometric(nh)").At((name, value))).Message);

    [Fact]
    public void The_deepest_stack_of_neutral_generators_is_its_baseline()
    {
        var model = ModelCatalogue.BuiltIn.Resolve("beta(kumaraswamy(exponentiated(modified-beta(kumaraswamy(beta(exponentiated(kumaraswamy(exponentiated(exponential)))))))))");
        var law = model.At(model.Parameters.Select(parameter => (parameter.Name, 1.0)));
        Assert.Equal(ModelCatalogue.MaxParts, model.Parts.Count);
        Assert.All([1e-30, 0.7, 900], x => Assert.Equal(-x, law.SurvivalLn(x), 1e-11 * x));
        Assert.Equal(-900, law.DensityLn(900), 1e-9);
        Assert.Contains("limit", Assert.Throws<InputException>(() => ModelCatalogue.BuiltIn.Resolve($"elg({model.Name})")).Message);
    }

    [Fact]
    public void Many_parameter_sets_give_the_bits_of_one_at_a_time()
    {
        var model = ModelCatalogue.BuiltIn.Resolve("exponentiated(gamma)");
        var sets = Enumerable.Range(0, 150).Select(i => new[] { 0.5 + (0.01 * i), 4 - (0.02 * i), 1.0 + i }).ToList();
        var results = new double[sets.Count];
        foreach (var function in (ModelFunction[])[ModelFunction.LogSurvival, ModelFunction.LogHazard, ModelFunction.Quantile])
        {
            model.Evaluator.Evaluate(function, [.. sets.SelectMany(set => set)], [0.1], results);
            Assert.Equal(sets.Select(set => model.Evaluator.Evaluate(function, set, 0.1)), results);
        }
    }
}
