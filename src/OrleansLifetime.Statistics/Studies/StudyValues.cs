using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>The kinds of value that recur in study files.</summary>
internal static class StudyValues
{
    public static YamlValue Require(this YamlValue mapping, IReadOnlyDictionary<string, YamlValue> fields, string key, string example) =>
        fields.GetValueOrDefault(key) ?? throw mapping.Error($"'{key}' is missing. Add it, as in {example}.");

    public static Model Model(this YamlValue node, ModelCatalogue catalogue)
    {
        var name = node.Text();
        return node.Blame(() => catalogue.Resolve(name));
    }

    /// <summary>A number strictly between 0 and 1.</summary>
    public static double Fraction(this YamlValue node, string example) =>
        node.Number() is > 0 and < 1 and var value ? value : throw node.Error($"{node.Text()} is not between 0 and 1. Write a share, as in {example}.");

    /// <summary>A mapping's values by the model's parameters, each at most once.</summary>
    public static List<(Parameter Parameter, YamlValue Value)> ByParameter(this YamlValue node, Model model, string example)
    {
        var entries = new List<(Parameter Parameter, YamlValue Value)>();
        foreach (var (key, value) in node.Entries($"{{ {model.Parameters[0].Name}: {example} }}"))
        {
            var name = key.Text();
            var parameter = model.Parameters[key.Blame(() => model.IndexOf(name))];
            entries.Add(entries.Exists(entry => entry.Parameter == parameter) ? throw key.Error($"{parameter.Name} is given twice. Keep one.") : (parameter, value));
        }

        return entries;
    }
}
