using System.Globalization;

namespace OrleansLifetime.Statistics;

/// <summary>Reads the values of options as the console spells them: choices, lists, NAME=V and NAME=LO:HI.</summary>
internal static class OptionText
{
    /// <summary>The items of every occurrence, split at commas outside brackets.</summary>
    public static List<string> Items(IEnumerable<string>? texts, string option) =>
    [
        .. from text in texts ?? []
           from item in Split(text)
           select item.Length > 0 ? item : throw new InputException($"{option} '{text}' has an empty item."),
    ];

    /// <summary>NAME=V, in the order given.</summary>
    public static Dictionary<string, double> NamedNumbers(IEnumerable<string>? texts, string option) =>
        Named(Items(texts, option), option, "NAME=VALUE, as in shape=1.5", Number);

    /// <summary>NAME=LO:HI, in the order given; an end left out is infinite.</summary>
    public static Dictionary<string, (double Lower, double Upper)> NamedRanges(IEnumerable<string>? texts, string option) =>
        Named(Items(texts, option), option, "NAME=LO:HI, as in shape=0.1:20", Range);

    /// <summary>One of a few words, in any case.</summary>
    public static string Choice(string text, string option, IReadOnlyList<string> choices) =>
        choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{option} has no choice '{text}'. {Spelling.Suggest(text, choices)}");

    /// <summary>An enum's value by its name in kebab case; null if there is no text.</summary>
    public static T? Choice<T>(string? text, string option)
        where T : struct, Enum
    {
        var names = EnumText.NamesOf<T>();
        return text is null ? null : Enum.GetValues<T>()[Array.IndexOf(names, Choice(text, option, names))];
    }

    /// <summary>A number or an infinity, never NaN.</summary>
    public static double Number(string text, string place) => text.Trim().ToLowerInvariant() switch
    {
        "inf" or "+inf" or ".inf" => double.PositiveInfinity,
        "-inf" or "-.inf" => double.NegativeInfinity,
        _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && !double.IsNaN(value) => value,
        _ => throw new InputException($"{place}: '{text}' is not a number. Write it as in 1.5 or 2e-3."),
    };

    /// <summary>The parts between commas that stand outside brackets, trimmed.</summary>
    public static IEnumerable<string> Split(string text)
    {
        for (int start = 0, depth = 0, i = 0; i <= text.Length; i++)
        {
            if (i == text.Length || (text[i] == ',' && depth == 0))
            {
                yield return text[start..i].Trim();
                start = i + 1;
            }
            else
            {
                depth += text[i] switch { '(' or '[' => 1, ')' or ']' => -1, _ => 0 };
            }
        }
    }

    private static (double Lower, double Upper) Range(string text, string place) =>
        text.Split(':', StringSplitOptions.TrimEntries) is [var lower, var upper]
            ? (lower.Length == 0 ? double.NegativeInfinity : Number(lower, place), upper.Length == 0 ? double.PositiveInfinity : Number(upper, place))
            : throw new InputException($"{place}: '{text}' is not a range. Write LO:HI, as in 0.1:20.");

    private static Dictionary<string, T> Named<T>(List<string> items, string option, string form, Func<string, string, T> read)
    {
        var values = new Dictionary<string, T>();
        foreach (var item in items)
        {
            // The name of a category's coefficient, such as time:batch=B, holds a sign of its own.
            var sign = item.Contains(':') && item.IndexOf(':') < item.IndexOf('=') ? item.LastIndexOf('=') : item.IndexOf('=');
            var (name, text) = sign < 0 ? ("", "") : (item[..sign].Trim(), item[(sign + 1)..].Trim());
            if (name.Length == 0 || text.Contains('='))
            {
                throw new InputException($"{option} takes {form}, but got '{item}'. Decimals take a point, not a comma.");
            }

            if (!values.TryAdd(name, read(text, $"{option} {name}")))
            {
                throw new InputException($"{option} gives {name} twice. Keep one.");
            }
        }

        return values;
    }
}
