using System.Text.RegularExpressions;
using OrleansLifetime.Numerics.Formulas.Parsing;
using OrleansLifetime.Reports.Models;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Definitions;
using OrleansLifetime.Statistics.Models.Properties;

namespace OrleansLifetime.Cli.Tests;

public sealed partial class ModelCommandTests
{
    [Fact]
    public void Eval_gives_values_and_quantiles_of_a_defined_model()
    {
        var json = Lifetime.Json(
            "model", "eval", "transmuted(exponential)", "--define", "examples/models/lindley.yaml", "--param", "lambda=1,rate=0.5", "--at=-1,0,900", "--quantile", "0.5");
        var points = json.GetProperty("points");
        Assert.Equal(0, points[0].GetProperty("pdf").GetDouble());
        Assert.Equal(1, points[1].GetProperty("pdf").GetDouble(), 1e-12);
        Assert.Equal(-900, points[2].GetProperty("logSurvival").GetDouble(), 1e-10);
        Assert.Equal(Math.Log(2), json.GetProperty("quantiles")[0].GetProperty("x").GetDouble(), 1e-12);
    }

    [Fact]
    public void An_infinite_moment_is_reported_so()
    {
        string[] arguments = ["model", "summary", "loglogistic", "--param", "shape=1.5,scale=2"];
        Assert.Equal("variance", Assert.Single(Lifetime.Json(arguments).GetProperty("infinite").EnumerateArray()).GetString());
        Assert.Matches(@"variance +inf\s[\s\S]*skewness +undefined", Lifetime.Run(arguments).Output);
    }

    [Fact]
    public void A_sample_repeats_and_can_be_fitted()
    {
        string[] arguments = ["model", "sample", "weibull", "--param", "shape=1.5,scale=1000", "--size", "2000", "--seed", "7"];
        var sample = Lifetime.Run(arguments).Output;
        Assert.Equal(sample, Lifetime.Run(arguments).Output);
        var fit = Lifetime.Run(["fit", "-", "--model", "weibull", "--interval", "none", "--format", "json"], sample).Json;
        Assert.Equal(1.5, fit.GetProperty("estimates").GetProperty("shape").GetDouble(), 0.11);
    }

    [Theory]
    [InlineData("eval weibull --param shape=1,scale=1", "--at")]
    [InlineData("eval weibull --param shape=1,scale=1 --quantile 95", "not a probability")]
    [InlineData("sample weibull --param shape=1,scale=1 --size 0", "--size")]
    [InlineData("property weibull raw-moments --param shape=1,scale=1", "Did you mean 'raw-moment'?")]
    [InlineData("property weibull order-statistic-mean --param shape=1,scale=1 --arg i=6,n=5", "from 1 to 5")]
    [InlineData("property weibull stress-strength --param shape=1,scale=1", "--versus")]
    public void Bad_input_exits_with_2_and_a_next_step(string arguments, string advice)
    {
        var outcome = Lifetime.Run(["model", .. arguments.Split(' ')]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(advice, outcome.Error);
    }

    [Fact]
    public void The_catalogue_page_lists_exactly_what_the_code_has()
    {
        IEnumerable<string> rows =
        [
            .. ModelCatalogue.BuiltIn.Definitions.OrderBy(part => part.IsGenerator).Select(part =>
                $"| `{part.Name}` | {CatalogueTables.ParameterList(part)} | `{CatalogueTables.Equation(part)}` | {Reductions(part)} | {part.Source} |"),
            .. ModelCatalogue.BuiltIn.Aliases.Select(alias => $"| `{alias.Name}` | `{alias.Model}` |"),
            .. NamedProperty.All.Select(property => $"| `{property.Name}` | {string.Join(", ", property.Arguments)} | {property.Meaning.Replace("|", "\\|")} |"),
        ];
        Assert.Equal(rows, File.ReadLines(Repository.PathOf("docs/catalogue.md")).Where(line => line.StartsWith("| `", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_guide_names_every_function_and_its_definitions_hold()
    {
        var page = File.ReadAllText(Repository.PathOf("docs/own-distribution.md"));
        Assert.All(FormulaFunctions.All.Keys, name => Assert.Matches($"`{name}[`(]", page));
        var definitions = YamlBlock().Matches(page).Select(block => block.Groups[1].Value).Where(text => text.Contains("parameters:")).ToList();
        var catalogue = definitions.Aggregate(ModelCatalogue.BuiltIn, (all, text) => all.With(text));
        Assert.True(catalogue.Resolve("odd-loglogistic(burr)").HasScale);
        Assert.Contains(File.ReadAllText(Repository.PathOf("examples/models/burr.yaml")), definitions);
    }

    private static string Reductions(Definition part) => string.Join("; ", part.Reductions.Select(reduction =>
        $"{reduction.Name} ({string.Join(", ", reduction.Fixed.Select(entry => $"{entry.Parameter.Name} {(entry.Parameter.Allows(entry.Value) ? '=' : '→')} {entry.Value}"))})"));

    [GeneratedRegex("```yaml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex YamlBlock();
}
