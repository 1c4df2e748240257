using OrleansLifetime.Numerics.Formulas.Parsing;

namespace OrleansLifetime.Statistics.Models.Definitions;

/// <summary>Reads definitions from YAML or JSON: one to a document, or a list of them.</summary>
internal static class DefinitionReader
{
    public const int MaxParameters = 12;
    public const int MaxDefinitions = 100;
    public const int MaxNameLength = 40;

    private const string Example = "{ name: mine, parameters: { theta: positive }, survival: exp(-theta * x) }";

    private static readonly string[] LawKeys = ["cdf", "survival", "cumulativeHazard"];
    private static readonly string[] Variables = [Definition.X, Definition.InnerCdf, Definition.InnerSurvival];

    public static List<Definition> Read(string text, string sourceName)
    {
        var nodes = YamlValue.LoadAll(text, sourceName).SelectMany(document => document.Items).ToList();
        return nodes.Count switch
        {
            0 => throw new InputException($"{sourceName} is empty. A definition looks like {Example}."),
            > MaxDefinitions => throw nodes[MaxDefinitions].Error($"a file may hold at most {MaxDefinitions} definitions. Split it."),
            _ => nodes.ConvertAll(Read),
        };
    }

    private static Definition Read(YamlValue node)
    {
        var fields = node.Fields(Example, ["name", "parameters", .. LawKeys, "quantile", "support", "submodels", "source"]);
        YamlValue Required(string key) => fields.GetValueOrDefault(key) ?? throw node.Error($"the definition has no '{key}'. Write it as in {Example}.");

        var name = PartName(Required("name"));
        var parameters = Parameters(Required("parameters"));
        var laws = Array.FindAll(LawKeys, fields.ContainsKey);
        if (laws.Length != 1)
        {
            throw (laws.Length == 0 ? node : fields[laws[1]]).Error($"give exactly one of {string.Join(", ", LawKeys)}.");
        }

        var law = FormulaReader.Read(fields[laws[0]], parameters, Variables);
        if (!Variables.Any(law.Syntax.Mentions))
        {
            throw fields[laws[0]].Error("the formula has no variable. Write a distribution in x, or a generator in G and S.");
        }

        if (parameters.Find(parameter => !law.Syntax.Mentions(parameter.Name)) is { } unused)
        {
            throw fields["parameters"].Error($"'{unused.Name}' does not occur in the {law.Key}. Use it or remove it.");
        }

        var definition = new Definition(name, parameters, (LawKind)Array.IndexOf(LawKeys, law.Key), law, fields["name"].Place)
        {
            Quantile = fields.TryGetValue("quantile", out var quantile) ? FormulaReader.Read(quantile, parameters, [Definition.Level]) : null,
            Support = fields.GetValueOrDefault("support")?.Choice<Support>(),
            Reductions = fields.TryGetValue("submodels", out var submodels) ? Reductions(submodels, parameters) : [],
            Source = fields.GetValueOrDefault("source")?.Text(),
        };
        return definition is { IsGenerator: true, Support: not null }
            ? throw fields["support"].Error("a generator has the support of its inner model. Remove this line.")
            : definition;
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

            var (lower, upper) = range.IsList
                ? range.Items is [var low, var high] ? (low.Number(allowInfinite: true), high.Number(allowInfinite: true)) : default
                : range.Text() switch { "positive" => (0, double.PositiveInfinity), "real" => (double.NegativeInfinity, double.PositiveInfinity), _ => default };
            parameters.Add(lower < upper ? new(name, lower, upper) : throw range.Error("a range is positive, real or [low, high] with low below high, as in [-.inf, 1]."));
        }

        return parameters.Count <= MaxParameters ? parameters : throw node.Error($"a definition may have at most {MaxParameters} parameters.");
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
