using System.Globalization;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Numbers as people write them, with a given decimal mark. Only finite numbers count.</summary>
internal static class Numerals
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private static readonly NumberFormatInfo CommaFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };
    private static readonly char[] GroupMarks = ['.', ',', ' ', '\u00A0', '\u2009', '\u202F', '\'', '\u2019'];

    /// <summary>The common case, with no thousands marks.</summary>
    public static bool TryParsePlain(ReadOnlySpan<byte> text, char decimalMark, out double value) =>
        double.TryParse(text, Plain, FormatOf(decimalMark), out value) && double.IsFinite(value);

    /// <summary>Thousands marks must stand where they belong, so that 12,5 is never read as 125.</summary>
    public static double? Parse(string text, char decimalMark)
    {
        text = text.Replace('\u2212', '-');
        var end = text.IndexOf(decimalMark) is >= 0 and var at ? at : text.Length;
        if (text[..end].Split(GroupMarks) is { Length: > 1 } groups)
        {
            if (groups[0].TrimStart('-', '+') is not ({ Length: <= 3 } and [>= '1' and <= '9', ..]) || !IsGrouping(groups))
            {
                return null;
            }

            text = string.Concat(groups) + text[end..];
        }

        return double.TryParse(text, Plain, FormatOf(decimalMark), out var value) && double.IsFinite(value) ? value : null;
    }

    public static bool IsNumber(string text) => (Parse(text, '.') ?? Parse(text, ',')) is not null;

    public static bool IsTime(string text) => IsNumber(SplitCensoringMark(text).Number);

    /// <summary>12+, 12+ days and &gt;12 are right-censored, and &lt;12 is left-censored.</summary>
    public static (string Number, ObservationKind Kind) SplitCensoringMark(string text) => text switch
    {
        [.. var number, '+'] => (number.TrimEnd(), ObservationKind.RightCensored),
        ['>', '=', .. var number] => (number.TrimStart(), ObservationKind.RightCensored),
        ['<', '=', .. var number] => (number.TrimStart(), ObservationKind.LeftCensored),
        ['>' or '≥', .. var number] => (number.TrimStart(), ObservationKind.RightCensored),
        ['<' or '≤', .. var number] => (number.TrimStart(), ObservationKind.LeftCensored),
        _ when PlusBeforeUnit(text) is { } at => (text.Remove(at, 1), ObservationKind.RightCensored),
        _ => (text, ObservationKind.Exact),
    };

    /// <summary>How R, Minitab, SAS, databases and people write "no value".</summary>
    public static bool IsMissing(string text) =>
        text.ToLowerInvariant() is "" or "na" or "n/a" or "<na>" or "nan" or "null" or "none" or "*" or "." or "-" or "\u2013" or "\u2014";

    /// <summary>1 or -1 for an infinity, otherwise 0.</summary>
    public static int InfinitySign(string text) =>
        text.TrimStart('+', '-', '\u2212').ToLowerInvariant() is "inf" or ".inf" or "infinity" or "\u221E" ? (text[0] is '-' or '\u2212' ? -1 : 1) : 0;

    private static int? PlusBeforeUnit(string text) =>
        text.Split('+') is [[.., >= '0' and <= '9'] number, var rest]
            && char.IsLetter(rest.TrimStart().FirstOrDefault())
            ? number.Length
            : null;

    /// <summary>Threes, or in India twos before the last.</summary>
    private static bool IsGrouping(string[] groups) =>
        groups[^1].Length == 3
        && groups[1..].All(group => group.All(char.IsAsciiDigit))
        && groups[1..^1].All(group => group.Length is 2 or 3 && group.Length == groups[1].Length);

    private static NumberFormatInfo FormatOf(char decimalMark) => decimalMark == ',' ? CommaFormat : NumberFormatInfo.InvariantInfo;
}
