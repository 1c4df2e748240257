using System.Globalization;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace OrleansLifetime.Statistics;

/// <summary>One value of a study or definition file, which knows where it stands, so that every complaint can name the line.</summary>
/// <param name="Path">The keys that lead to it, as in "bootstrap.outer".</param>
internal sealed record YamlValue(YamlNode Yaml, string Source, string Path)
{
    public bool IsList => Yaml is YamlSequenceNode;

    public bool IsMapping => Yaml is YamlMappingNode;

    /// <summary>A list's items, or the value itself as a list of one.</summary>
    public IReadOnlyList<YamlValue> Items => Yaml is YamlSequenceNode list ? [.. list.Select(item => this with { Yaml = item })] : [this];

    public string Place => $"{Source}, line {Yaml.Start.Line}";

    public static YamlValue Load(string text, string source) => LoadAll(text, source) switch
    {
        [] => throw new InputException($"{source} is empty. A study needs at least model, truth, sampleSizes and replicas."),
        [var root] => root,
        var roots => throw roots[1].Error("a second document starts here. Keep one study in a file."),
    };

    /// <summary>The documents that are not empty.</summary>
    public static List<YamlValue> LoadAll(string text, string source)
    {
        var stream = new YamlStream();
        text = text.TrimStart('\uFEFF');
        YamlShape.Check(text, source);
        try
        {
            stream.Load(new StringReader(text));
        }
        catch (YamlException error)
        {
            throw new InputException($"{source}, line {error.Start.Line}: {error.Message.TrimEnd('.')}. Correct or remove that entry.", error);
        }

        return [.. stream.Documents.Select(document => new YamlValue(document.RootNode, source, "")).Where(root => !root.IsEmpty)];
    }

    /// <summary>NaN if the text is no number.</summary>
    public static double ParseNumber(string text) => text.Trim().ToUpperInvariant().TrimStart('+') switch
    {
        ".INF" or "INF" => double.PositiveInfinity,
        "-.INF" or "-INF" => double.NegativeInfinity,
        _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var parsed) ? parsed : double.NaN,
    };

    public InputException Error(string cause, Exception? inner = null) =>
        new($"{Place}: {(Path.Length > 0 ? Path + ": " : "")}{cause}", inner);

    /// <summary>Puts this value's place on whatever <paramref name="read"/> refuses.</summary>
    public T Blame<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw Error(error.Message, error);
        }
    }

    public IReadOnlyList<(YamlValue Key, YamlValue Value)> Entries(string example)
    {
        if (Yaml is not YamlMappingNode mapping)
        {
            throw Error($"expected names with values, as in {example}.");
        }

        return [.. mapping.Select(entry =>
        {
            var key = this with { Yaml = entry.Key };
            return (key, new YamlValue(entry.Value, Source, Path.Length > 0 ? $"{Path}.{key.Text()}" : key.Text()));
        })];
    }

    /// <summary>The mapping's values by key. Refuses any other key; one without a value counts as absent.</summary>
    public IReadOnlyDictionary<string, YamlValue> Fields(string example, params string[] known)
    {
        var fields = new Dictionary<string, YamlValue>();
        foreach (var (key, value) in Entries(example))
        {
            var name = key.Text();
            if (!known.Contains(name))
            {
                throw key.Error($"unknown key '{name}'. {Spelling.Suggest(name, known)}");
            }

            if (!value.IsEmpty)
            {
                fields[name] = value;
            }
        }

        return fields;
    }

    public string ToYaml()
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        new YamlStream(new YamlDocument(Yaml)).Save(text, assignAnchors: false);
        return text.ToString();
    }

    public string Text() => Yaml is YamlScalarNode { Value: { } text } ? text : throw Error("expected a single value, not a list or a mapping.");

    /// <param name="allowInfinite">Whether .inf and -.inf are numbers here.</param>
    public double Number(bool allowInfinite = false)
    {
        var text = Text().Trim();
        var value = ParseNumber(text);

        // Adding zero turns -0 into 0, so that both spellings are one study.
        return double.IsFinite(value) || (allowInfinite && !double.IsNaN(value))
            ? value + 0.0
            : throw Error($"'{text}' is not a {(allowInfinite ? "" : "finite ")}number. Write it as in 0.5 or 1e-3.");
    }

    public long Integer(long lowest, long highest) => Integer(Text(), lowest, highest);

    public long Integer(string text, long lowest, long highest) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && decimal.IsInteger(value) && value >= lowest && value <= highest
            ? (long)value
            : throw Error(string.Create(CultureInfo.InvariantCulture, $"'{text}' is not a whole number from {lowest} to {highest}."));

    public T Choice<T>()
        where T : struct, Enum => Choice(Enum.GetValues<T>(), EnumText.NameOf);

    public T Choice<T>(IReadOnlyList<T> values, Func<T, string> nameOf)
    {
        var (text, names) = (Text(), values.Select(nameOf).ToArray());
        var index = Array.FindIndex(names, name => name.Equals(text, StringComparison.OrdinalIgnoreCase));
        return index >= 0 ? values[index] : throw Error($"unknown value '{text}'. {Spelling.Suggest(text, names)}");
    }

    private bool IsEmpty => Yaml is YamlScalarNode { Style: ScalarStyle.Plain, Value: "" or "~" or "null" };
}
