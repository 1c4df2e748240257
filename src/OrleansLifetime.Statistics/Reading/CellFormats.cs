using System.Globalization;
using System.Text.RegularExpressions;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>A stored number that its format shows with a mark for censoring.</summary>
internal sealed record MarkedNumber(double Value, ObservationKind Kind)
{
    public override string ToString() =>
        Kind == ObservationKind.LeftCensored ? $"<{NumberText.Exact(Value)}" : $"{NumberText.Exact(Value)}+";
}

/// <summary>What a workbook's number format adds to the meaning of a cell.</summary>
internal static partial class CellFormats
{
    /// <summary>A + after the digits, or a &lt; or &gt; before them.</summary>
    public static object Number(double value, string? format)
    {
        if (format is null || !format.AsSpan().ContainsAny("+<>≤≥"))
        {
            return value;
        }

        // A format has a section for positive numbers, then one for negative ones; or conditions that choose between
        // them.
        var sections = format.Split(';');
        var section = sections.Any(Condition().IsMatch) ? Array.Find(sections, each => Meets(value, each)) ?? ""
            : sections[value < 0 && sections.Length > 1 ? 1 : 0];
        var shown = Digits().Replace(Invisible().Replace(section, ""), "0");
        var kind = Numerals.SplitCensoringMark(shown.Trim()).Kind;
        return kind == ObservationKind.Exact ? value : new MarkedNumber(value, kind);
    }

    /// <summary>
    /// A format with no day or year shows a duration, which the library returns as a date in about 1900.
    /// </summary>
    public static string Date(DateTime date, string? format)
    {
        var (origin, leapDayThatWasNot) = (new DateTime(1899, 12, 30), new DateTime(1900, 3, 1));
        var isDuration = date.Year < 1904 && format is not null
            && !Invisible().Replace(format, "").AsSpan().ContainsAny("dDyY");
        return isDuration
            ? Duration(date - (date < leapDayThatWasNot ? origin.AddDays(1) : origin))
            : date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF",
                CultureInfo.InvariantCulture);
    }

    public static string Duration(TimeSpan span) => string.Create(
        CultureInfo.InvariantCulture,
            $"{(span < TimeSpan.Zero ? "-" : "")}{(long)span.Duration().TotalHours}:{span:mm\\:ss\\.FFF}").TrimEnd('.');

    private static bool Meets(double value, string section)
    {
        if (Condition().Match(section) is not { Success: true } condition)
        {
            return true;
        }

        var (test, bound) = (condition.Groups["test"].Value,
            double.Parse(condition.Groups["bound"].Value, CultureInfo.InvariantCulture));
        return test.Contains(value < bound ? '<' : value > bound ? '>' : '=');
    }

    [GeneratedRegex(@"\[(?<test>[<>=]{1,2})\s*(?<bound>-?[0-9]+(\.[0-9]+)?)\]")]
    private static partial Regex Condition();

    /// <summary>Colours, conditions, padding, and the quoting of literal text.</summary>
    [GeneratedRegex(@"\[[^\]]*\]|[_*].|[""\\]")]
    private static partial Regex Invisible();

    [GeneratedRegex(@"General|[0#?][0#?.,]*([eE][-+][0#]+)?", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Digits();
}
