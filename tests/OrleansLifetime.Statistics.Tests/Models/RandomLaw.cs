using System.Text.RegularExpressions;
using OrleansLifetime.Numerics.Formulas.Parsing;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Tests.Models;

/// <summary>
/// A baseline inside generators, all as papers print them, and either stacked as definitions or pasted into one formula.
/// In a template, A and B stand for new positive parameters, P for one in (0, 1) and R for a real one.
/// </summary>
internal sealed partial class RandomLaw
{
    private const int LongestFormula = 400;

    private static readonly string[] Baselines =
    [
        "1 - exp(-(x / A)^B)",
        "1 - exp(-exp(R) * x^A)",
        "exp(-A * x^(-B))",
        "1 - (1 + x^A)^(-B)",
        "x^A / (B + x^A)",
        "1 / (1 + exp(-R - A * log(x)))",
        "1 - exp(A / B * (1 - exp(B * x)))",
        "1 - exp(1 - (1 + A * x)^B)",
        "1 - exp(-A * x - B * x^2)",
        "1 - (1 + A * x) * exp(-A * x)",
        "1 - (1 + A + A * x) / (1 + A) * exp(-A * x)",
        "1 - exp(-2 * x / A) * (3 - 2 * exp(-x / A))",
        "1 - exp(A * x - exp(A * x) + 1)",
        "(1 - exp(-A * x)) / (1 + exp(-A * x))",
        "P * (1 - exp(-A * x)) + (1 - P) * (1 - exp(-x^B))",
    ];

    private static readonly string[] Generators =
    [
        "G^A",
        "1 - (1 - G)^A",
        "1 - (1 - G^A)^B",
        "G^A * (2 - G)^A",
        "G / (G + A * (1 - G))",
        "G^A / (G^A + (1 - G)^A)",
        "(1 + P) * G - P * G^2",
        "3 * G^2 - 2 * G^3",
        "(A^G - 1) / (A - 1)",
        "(1 - exp(-R * G)) / (1 - exp(-R))",
        "log(1 - P * G) / log(1 - P)",
        "1 - exp(-A * G / (1 - G))",
        "G + (1 - G) * log(1 - G)",
        "G * (1 - log(G))",
        "sin(pi / 2 * G)",
    ];

    private readonly Random random;
    private readonly List<(string Name, string Range, double Value)> parameters = [];

    /// <summary>The cdfs, from the baseline outwards.</summary>
    private readonly List<string> parts = [];

    public RandomLaw(int seed)
    {
        random = new Random(seed);
        parts.Add(Fill(Baselines));
        for (var generators = random.Next(1, 3); generators > 0; generators--)
        {
            var generator = Fill(Generators);
            var pasted = generator.Replace("G", $"({parts[^1]})");
            if (random.Next(2) == 0 && pasted.Length < LongestFormula)
            {
                parts[^1] = pasted;
            }
            else
            {
                parts.Add(generator);
            }
        }
    }

    public Distribution Define()
    {
        var catalogue = ModelCatalogue.BuiltIn;
        var name = "";
        foreach (var (index, cdf) in parts.Index())
        {
            var ranges = parameters.Where(parameter => cdf.Contains(parameter.Name)).Select(parameter => $"{parameter.Name}: {parameter.Range}");
            catalogue = catalogue.With($"name: part{index}\nparameters: {{ {string.Join(", ", ranges)} }}\ncdf: {cdf}");
            name = index == 0 ? "part0" : $"part{index}({name})";
        }

        return catalogue.Resolve(name).At(parameters.Select(parameter => (parameter.Name, parameter.Value)));
    }

    public Precise CdfAt(double x)
    {
        var names = parameters.ToDictionary(parameter => parameter.Name, parameter => (Precise)parameter.Value);
        names["x"] = Precise.Variable(x);
        parts.ForEach(cdf => names["G"] = Precise.Of(FormulaParser.Parse(cdf), names));
        return names["G"];
    }

    public override string ToString() =>
        $"{string.Join(" inside ", parts)} with {string.Join(", ", parameters.Select(parameter => $"{parameter.Name} = {parameter.Value}"))}";

    [GeneratedRegex("[ABPR]")]
    private static partial Regex Placeholder();

    private string Fill(string[] templates)
    {
        var template = templates[random.Next(templates.Length)];
        foreach (var letter in Placeholder().Matches(template).Select(match => match.Value).Distinct().ToList())
        {
            var (name, share) = ($"t{parameters.Count}", random.NextDouble());
            parameters.Add(letter switch
            {
                "P" => (name, "[0, 1]", 0.05 + (0.9 * share)),
                "R" => (name, "real", (4 * share) - 2),
                _ => (name, "positive", 0.6 + (2 * share)),
            });
            template = template.Replace(letter, name);
        }

        return template;
    }
}
