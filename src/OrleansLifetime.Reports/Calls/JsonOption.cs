using System.Globalization;
using System.Text.Json;
using OrleansLifetime.Statistics;
using static System.Text.Json.JsonValueKind;

namespace OrleansLifetime.Reports.Calls;

/// <summary>The value of one key of a call. One item may stand for a list of it, a number for its text, and text for its number.</summary>
internal readonly struct JsonOption(string key, JsonElement value)
{
    public string Text() => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        Number or True or False => value.GetRawText(),
        _ => throw Wrong("text"),
    };

    public bool Flag() => value.ValueKind is True or False ? value.GetBoolean() : throw Wrong("true or false");

    public object As(Type type) => type switch
    {
        _ when type == typeof(string) => Text(),
        _ when type == typeof(bool) => Flag(),
        _ when type == typeof(int) => (int)Whole(int.MinValue, int.MaxValue),
        _ when type == typeof(long) => Whole(long.MinValue, long.MaxValue),
        _ when type == typeof(double) => Real(),
        _ when type == typeof(IReadOnlyDictionary<string, double>) => Numbers(),
        _ when type == typeof(IReadOnlyDictionary<string, (double, double)>) => Ranges(),
        _ => Texts(),
    };

    private List<JsonOption> Items()
    {
        var name = key;
        return value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray().Select(item => new JsonOption(name, item))] : [this];
    }

    private List<(string Name, JsonOption Value)> Fields()
    {
        var name = key;
        return [.. value.EnumerateObject().Select(each => (each.Name, new JsonOption($"{name}.{each.Name}", each.Value)))];
    }

    private List<string> Texts() => Items().ConvertAll(item => item.ItemText());

    /// <summary>JSON is YAML, so a definition may be an object. So may a condition.</summary>
    private string ItemText() => (key, value.ValueKind) switch
    {
        ("define", JsonValueKind.Object) => JsonSerializer.Serialize(value, ResultJson.OneLine),
        ("at", JsonValueKind.Object) => string.Join(',', Fields().Select(each => $"{each.Name}={each.Value.Text()}")),
        _ => Text(),
    };

    private double Real() => value.ValueKind is Number or JsonValueKind.String ? OptionText.Number(Text(), key) : throw Wrong("a number");

    private long Whole(long least, long most) =>
        value.ValueKind is Number or JsonValueKind.String
            && decimal.TryParse(Text(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && decimal.IsInteger(number) && number >= least && number <= most
            ? (long)number
            : throw Wrong($"a whole number of at most {NumberText.Count(most)}");

    private Dictionary<string, double> Numbers() => value.ValueKind == JsonValueKind.Object
        ? Fields().ToDictionary(each => each.Name, each => each.Value.Real())
        : OptionText.NamedNumbers(Texts(), key);

    private Dictionary<string, (double, double)> Ranges() => value.ValueKind == JsonValueKind.Object
        ? Fields().ToDictionary(each => each.Name, each => each.Value.Range())
        : OptionText.NamedRanges(Texts(), key);

    private (double, double) Range() => Items() is [var lower, var upper]
        ? (lower.End(double.NegativeInfinity), upper.End(double.PositiveInfinity))
        : throw Wrong("a list of two ends, as in [0.1, 20]");

    private double End(double open) => value.ValueKind == Null ? open : Real();

    private InputException Wrong(string expected)
    {
        const int LongestQuotation = 40;
        var text = value.GetRawText();
        return new($"{key} takes {expected}, but got {(text.Length > LongestQuotation ? text[..LongestQuotation] + "…" : text)}.");
    }
}
