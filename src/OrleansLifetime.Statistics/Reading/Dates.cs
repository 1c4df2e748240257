using System.Globalization;
using System.Text.RegularExpressions;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>
/// Dates as people write them. The calendar is .NET's, in its invariant culture, so that no locale changes a reading.
/// </summary>
internal static partial class Dates
{
    private const int ShortestText = 6;
    private const int LongestText = 64;

    // Of dates whose punctuation has become spaces.
    private static readonly string[] InAnyOrder =
    [
        "yyyy M d", "yyyyMMdd", "d MMM yyyy", "d MMMM yyyy", "MMM d yyyy", "MMMM d yyyy", "yyyy MMM d", "yyyy MMMM d",
            "ddMMMyyyy", "ddMMMyy",
        "d MMM yy", "MMM d yy", "yyyy MM", "M yyyy", "MMM yyyy", "MMMM yyyy", "yyyy MMM",
    ];

    /// <summary>Whether the text is a date in some order, with or without a time of day. A number is not.</summary>
    public static bool IsDate(string text)
    {
        if (text.Length is < ShortestText or > LongestText || !text.AsSpan().ContainsAnyInRange('0', '9')
            || Numerals.IsNumber(text))
        {
            return false;
        }

        var split = StartOfTime(text);
        var day = text[..split];
        return (Day(day, DateOrder.Dmy) ?? Day(day, DateOrder.Mdy)) is not null
            && (split == text.Length || TimeOfDay(text[split..]) is not null);
    }

    /// <summary>Where the time of day starts; the text's length if it has none.</summary>
    public static int StartOfTime(ReadOnlySpan<char> text) =>
        text.IndexOf(':') is >= 0 and var colon ? text[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1 : text.Length;

    /// <summary>The day of a cell that may also have a time.</summary>
    public static DateTime? DayIn(string cell, DateOrder? order) => Day(cell[..StartOfTime(cell)], order);

    /// <param name="order">Null to read only the forms that need none.</param>
    public static DateTime? Day(string text, DateOrder? order)
    {
        // Without a month's name, 21.5 63 is two numbers.
        if (!text.Any(letter => char.IsLetter(letter) && letter != 'T') && !Numeric().IsMatch(text))
        {
            return null;
        }

        string[] ordered = order switch
        {
            DateOrder.Dmy => ["d M yyyy", "d M yy"],
            DateOrder.Mdy => ["M d yyyy", "M d yy"],
            DateOrder.Ymd => ["yy M d"],
            null => [],
        };
        return Exactly(text, InAnyOrder) ?? (ordered.Length > 0 ? Exactly(text, ordered) : null);
    }

    /// <summary>By formats whose only punctuation is spaces.</summary>
    public static DateTime? Exactly(string text, string[] formats)
    {
        var spaced = Punctuation().Replace(Ornament().Replace(text, ""), " ").Trim();
        return DateTime.TryParseExact(
            spaced, formats, CultureInfo.InvariantCulture, DateTimeStyles.NoCurrentDateDefault, out var day)
            ? day
            : null;
    }

    /// <summary>The time since midnight, in UTC if the text has a zone.</summary>
    public static (TimeSpan Time, bool HasZone)? TimeOfDay(string text)
    {
        var midnight = new DateTime(2000, 1, 2);
        var onAnyDay = "2000-01-02 " + text.Replace("UTC", "Z", StringComparison.Ordinal);
        return DateTime.TryParse(onAnyDay, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var time)
            ? (time - midnight, time.Kind == DateTimeKind.Utc)
            : null;
    }

    /// <summary>A day of the week, the ending of 1st or 4th, the t of Sept, and the T before a time.</summary>
    [GeneratedRegex(@"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=[0-9])(st|nd|rd|th)\b|(?<=\bsep)t\b|(?<=[0-9])T$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Ornament();

    /// <summary>Digits with one kind of mark between them.</summary>
    [GeneratedRegex(@"^[0-9]+(?:(?<mark>[-/\u2010-\u2013]|\.\s?)[0-9]+(?:\k<mark>[0-9]+)?)?[.,]?[T\s]*$")]
    private static partial Regex Numeric();

    [GeneratedRegex(@"[-/.,\s\u2010-\u2013]+")]
    private static partial Regex Punctuation();
}
