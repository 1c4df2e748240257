using System.Text.RegularExpressions;
using OrleansLifetime.Numerics.Formulas.Parsing;

namespace OrleansLifetime.Statistics.Models.Definitions;

/// <summary>Reads definitions from YAML or JSON: one to a document, or a list of them.</summary>
internal static partial class DefinitionReader
{
    public const int MaxParameters = 12;
    public const int MaxDefinitions = 100;
    public const int MaxNameLength = 40;

    private const string Example = "{ name: mine, parameters: { theta: positive }, survival: exp(-theta * x) }";

    private static readonly string[] Variables = [Definition.X, Definition.InnerCdf, Definition.InnerSurvival];

    public static List<Definition> Read(string text, string sourceName)
    {
        var nodes = Load(text, sourceName).SelectMany(document => document.Items).ToList();
        return nodes.Count switch
        {
            0 => throw new InputException($"{sourceName} is empty. A definition looks like {Example}."),
            > MaxDefinitions => throw nodes[MaxDefinitions].Error($"a file may hold at most {MaxDefinitions} definitions. Split it."),
            _ => nodes.ConvertAll(Read),
        };
    }

    /// <summary>YAML takes a formula that starts with a bracket for a list. If the text fails, it is tried with those in quotes.</summary>
    private static List<YamlValue> Load(string text, string sourceName)
    {
        try
        {
            return YamlValue.LoadAll(text, sourceName);
        }
        catch (InputException) when (BracketedFormula().IsMatch(text))
        {
            return YamlValue.LoadAll(BracketedFormula().Replace(text, "${key}\"${formula}\""), sourceName);
        }
    }

    [GeneratedRegex(@"^(?<key>[ -]*(cdf|survival|cumulativeHazard|pdf|hazard|quantile): +)(?<formula>[\[{][^""#:\\\r\n]*)", RegexOptions.Multiline)]
    private static partial Regex BracketedFormula();

    private static Definition Read(YamlValue node)
    {
        var fields = node.Fields(Example, ["name", "parameters", .. LawReader.Keys, "submodels", "source"]);
        YamlValue Required(string key) => fields.GetValueOrDefault(key) ?? throw node.Error($"the definition has no '{key}'. Write it as in {Example}.");
        var name = PartName(Required("name"));
        var parameters = Parameters(Required("parameters"));
        return new LawReader(node, fields, parameters).Read(name) with
        {
            Reductions = fields.TryGetValue("submodels", out var submodels) ? Reductions(submodels, parameters) : [],
            Source = fields.GetValueOrDefault("source")?.Text(),
        };
    }

    private static string PartName(YamlValue node)
    {
        var name = node.Text();
        return name.Length <= MaxNameLength && FormulaParser.IsName(name.Replace('-', '_'))
            ? name
            : throw node.Error($"'{name}' cannot name a model. Start with a letter, and use at most {MaxNameLength} letters, digits, - and _.");
    }

    private static List<Parameter> Parameters(YamlValue node)
    {
        var parameters = new List<Parameter>();
        foreach (var (key, range) in node.Entries("{ theta: positive, p: [0, 1] }"))
        {
            var name = key.Text();
            if (name.Length > MaxNameLength || !FormulaParser.IsName(name) || Variables.Contains(name) || name == Definition.Level)
            {
                throw key.Error($"'{name}' cannot name a parameter. Start with a letter, and use letters, digits and _; x, G, S and u are taken.");
            }

            parameters.Add(WithRange(name, range));
        }

        return parameters.Count <= MaxParameters ? parameters : throw node.Error($"a definition may have at most {MaxParameters} parameters.");
    }

    private static Parameter WithRange(string name, YamlValue range)
    {
        var isHalfOpen = !range.IsList && range.Text().Replace(" ", "", StringComparison.Ordinal) == "[0,1)";
        var (lower, upper) = range.IsList
            ? range.Items is [var low, var high] ? (low.Number(allowInfinite: true), high.Number(allowInfinite: true)) : default
            : range.Text() switch
            {
                "positive" => (0, double.PositiveInfinity),
                "real" => (double.NegativeInfinity, double.PositiveInfinity),
                _ => isHalfOpen ? (0, 1) : default((double, double)),
            };
        return lower < upper
            ? new(name, lower, upper) { IsHalfOpen = isHalfOpen }
            : throw range.Error("a range is positive, real or [low, high] with low below high, as in [-.inf, 1].");
    }

    private static List<Reduction> Reductions(YamlValue node, List<Parameter> parameters)
    {
        (Parameter, double) Fixed((YamlValue Key, YamlValue Value) entry) => (
            parameters.Find(parameter => parameter.Name == entry.Key.Text())
                ?? throw entry.Key.Error($"unknown parameter '{entry.Key.Text()}'. {Spelling.Suggest(entry.Key.Text(), parameters.Select(parameter => parameter.Name))}"),
            entry.Value.Number(allowInfinite: true));

        return [.. node.Entries("{ exponential: { shape: 1 } }").Select(entry => new Reduction(PartName(entry.Key), [.. entry.Value.Entries("{ shape: 1 }").Select(Fixed)]))];
    }
}
