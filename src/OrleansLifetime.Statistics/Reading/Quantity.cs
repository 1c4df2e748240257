using System.Globalization;
using System.Text.RegularExpressions;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>How a time with units is written.</summary>
internal enum QuantityForm
{
    /// <summary>412 days, 95h, 12,000 km.</summary>
    OneUnit,

    /// <summary>1h 30m, 1:23:45, 3 days 12:00:00.</summary>
    Duration,

    /// <summary>1:23, which a spreadsheet takes as hours and minutes and a stopwatch as minutes and seconds.</summary>
    ShortClock,
}

/// <summary>A number with its unit. A duration of several parts is held in seconds.</summary>
/// <param name="Unit">The same for every spelling of one unit.</param>
/// <param name="Time">Null for a unit such as km, which converts to no other.</param>
internal readonly partial record struct Quantity(double Value, string Unit, TimeUnit? Time, QuantityForm Form)
{
    private const int LongestText = 64;

    /// <summary>Whether its unit is one that lives are measured in, and not just any letters after a number.</summary>
    public bool IsKnown => Time is not null || ColumnNames.IsUnit(Unit) || ColumnNames.IsUnit(Unit + "s");

    /// <summary>With either decimal mark, and with or without a mark for censoring.</summary>
    public static Quantity? Of(string cell) =>
        Numerals.SplitCensoringMark(cell).Number is var text ? Parse(text, '.') ?? Parse(text, ',') : null;

    public static Quantity? Parse(string text, char decimalMark)
    {
        if (Match(text) is not { Success: true } match)
        {
            return null;
        }

        var (numbers, units) = (match.Groups["number"].Captures, match.Groups["unit"].Captures);
        if (numbers.Count == 1 && !match.Groups["hours"].Success)
        {
            var (unit, time) = (units[0].Value, TimeUnit.Named(units[0].Value));
            var isStatus = time is null && StatusWords.KindInAnyLanguage(unit) is not null;
            return Numerals.Parse(numbers[0].Value, decimalMark) is { } value && !isStatus
                ? new Quantity(value, time?.Name ?? unit.ToLowerInvariant().TrimEnd('s'), time, QuantityForm.OneUnit)
                : null;
        }

        // Beside hours or seconds, m is minutes.
        var hasClockUnits = units.Any(
            unit => TimeUnit.Named(unit.Value) is { } time && (time == TimeUnit.Hour || time == TimeUnit.Second));
        double? SecondsOf(Capture number, Capture unit) =>
            (Numerals.Parse(number.Value, decimalMark) is >= 0 and var value ? value : null)
            * (unit.Value == "m" && hasClockUnits ? TimeUnit.Minute : TimeUnit.Named(unit.Value))?.Seconds;
        double Part(string name, TimeUnit unit) => match.Groups[name] is { Success: true, Value: var digits }
            ? unit.Seconds * double.Parse(digits.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;

        double? clock = Part("days", TimeUnit.Day) + Part("hours", TimeUnit.Hour) + Part("minutes", TimeUnit.Minute)
            + Part("seconds", TimeUnit.Second);
        var isShort = numbers.Count == 0 && !match.Groups["seconds"].Success;
        return numbers.Zip(units, SecondsOf).Aggregate(clock, (sum, part) => sum + part) is { } seconds
            ? new Quantity(seconds, TimeUnit.Second.Name, TimeUnit.Second,
                isShort ? QuantityForm.ShortClock : QuantityForm.Duration)
            : null;
    }

    /// <summary>The first number of a quantity, as it is written; other text as it is.</summary>
    public static string NumberIn(string text) =>
        Match(text)?.Groups["number"] is { Success: true } number ? number.Captures[0].Value : text;

    private static Match? Match(string text) =>
        text.Length is > 1 and <= LongestText && text.AsSpan().ContainsAnyInRange('0', '9')
            ? Pattern().Match(text)
            : null;

    [GeneratedRegex(
        """
        ^(?> (?<number> [-\u2212]? \.? [0-9] (?: [0-9.,'\s]* [0-9] )? (?: [eE] [-+]? [0-9]+ )? ) \s*
             (?<unit> [\p{L}°%] [\p{L}/²³]* ) \.? [\s,]* (?: and \s+ )? )*
         (?: (?: (?<days> [0-9]+ ) \. (?= [0-9]+ : [0-9]+ : ) )?
             (?<hours> [0-9]+ ) : (?<minutes> [0-5][0-9] ) (?: : (?<seconds> [0-5][0-9] (?: [.,] [0-9]+ )? ) )? )?$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();
}
