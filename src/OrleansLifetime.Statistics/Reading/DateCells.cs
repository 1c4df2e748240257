using System.Buffers;
using System.Globalization;
using System.Text;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Only two moments of one kind have a difference.</summary>
internal enum MomentKind
{
    Date,
    DateWithZone,
    Year,
    TimeOfDay,
}

/// <param name="Ticks">From an origin that is the same for its kind.</param>
internal readonly record struct Moment(long Ticks, MomentKind Kind, bool IsWholeDay = false)
{
    /// <summary>The first moment that is later: a day lasts until its midnight.</summary>
    public Moment Next => this with { Ticks = Ticks + (IsWholeDay ? TimeSpan.TicksPerDay : TimeSpan.TicksPerSecond) };
}

/// <summary>Reads cells as dates, date-times, calendar years or a spreadsheet's day numbers.</summary>
internal sealed class DateCells(SourceTable table, DateOrder? order, bool orderIsStated)
{
    private const int FirstYear = 1800, LastYear = 2200;

    // A spreadsheet's numbers for 1927 and 2119.
    private const int FirstDayNumber = 10_000, LastDayNumber = 80_000;

    private const int LongestText = 64;

    // Days and times of day repeat, so each is parsed once. Fractions of seconds do not, and must not fill the memory.
    private const int MostRemembered = 200_000;

    private readonly Dictionary<string, Moment> days = new(StringComparer.Ordinal);
    private readonly Dictionary<string, (TimeSpan Time, bool HasZone)> times = new(StringComparer.Ordinal);
    private readonly SortedSet<string> notes = new(StringComparer.Ordinal);

    /// <summary>What rests on a convention, for the echo.</summary>
    public IEnumerable<string> Notes => notes;

    /// <summary>
    /// A date that was read day first, though all those read could as well start with a year of two digits.
    /// </summary>
    public string? MayStartWithYear =>
        !orderIsStated && order == DateOrder.Dmy
            && days.Keys.All(day => Dates.Day(day, null) is null && Dates.Day(day, DateOrder.Ymd) is not null)
        ? days.Keys.FirstOrDefault()
        : null;

    public static bool IsYear(double number) => number is >= FirstYear and <= LastYear;

    public Moment Read(RowCursor row, int column)
    {
        var bytes = row.Bytes(column);
        Span<char> text = stackalloc char[LongestText];
        var moment = bytes.Length <= LongestText && Ascii.ToUtf16(bytes, text, out var length) == OperationStatus.Done
            ? Parse(text[..length].Trim())
            : Parse(row.Text(column));
        return moment ?? throw table.Refuse(row.Line, WhyUnread(row.Text(column), $"in {table.Label(column)}"));
    }

    /// <param name="option">The option that gave the text.</param>
    public Moment Read(string text, string option) =>
        Parse(text.Trim()) ?? throw table.Refuse(WhyUnread(text, $"for {option}"));

    private Moment? Parse(ReadOnlySpan<char> text)
    {
        var split = Dates.StartOfTime(text);
        if (split == text.Length)
        {
            return Remembered(days, text, ParseDay);
        }

        // The usual hh:mm:ss is parsed faster than it is looked up.
        var clock = TimeSpan.TryParseExact(text[split..], "c", CultureInfo.InvariantCulture, out var plain)
            ? (plain, false)
            : Remembered(times, text[split..], Dates.TimeOfDay);
        if (clock is not var (time, hasZone))
        {
            return null;
        }

        return split == 0 ? new Moment(time.Ticks, MomentKind.TimeOfDay)
            : Remembered(days, text[..split], ParseDay) is { Kind: MomentKind.Date } day
                ? new Moment(day.Ticks + time.Ticks, hasZone ? MomentKind.DateWithZone : MomentKind.Date)
                : null;
    }

    private static T? Remembered<T>(Dictionary<string, T> known, ReadOnlySpan<char> text, Func<string, T?> parse)
        where T : struct
    {
        if (known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var value))
        {
            return value;
        }

        var key = text.ToString();
        var parsed = parse(key);
        if (parsed is not null && known.Count < MostRemembered)
        {
            known[key] = parsed.Value;
        }

        return parsed;
    }

    private Moment? ParseDay(string text)
    {
        if ((Numerals.Parse(text, '.') ?? Numerals.Parse(text, ',')) is { } number
            && !(text.Length == 8 && text.All(char.IsAsciiDigit)))
        {
            return OfNumber(number);
        }

        if ((Dates.Day(text, null) ?? InOrder(text)) is not { } day)
        {
            return null;
        }

        if (!text.Contains(day.Year.ToString(CultureInfo.InvariantCulture), StringComparison.Ordinal))
        {
            notes.Add("Took years of two digits to lie from 1950 to 2049.");
        }

        return new Moment(day.Ticks, MomentKind.Date, IsWholeDay: true);
    }

    private DateTime? InOrder(string text)
    {
        order ??= DateOrderSearch.Settling(text);
        if (order is not { } known)
        {
            return Dates.Day(text, DateOrder.Dmy) is { } either && either == Dates.Day(text, DateOrder.Mdy)
                ? either
                : null;
        }

        notes.Add($"Took dates as {Spelled(known)}.");
        return Dates.Day(text, known);
    }

    private Moment? OfNumber(double number)
    {
        if (IsYear(number))
        {
            return new Moment(
                (long)Math.Round(number * TimeUnit.Year.Seconds) * TimeSpan.TicksPerSecond, MomentKind.Year);
        }

        if (number is < FirstDayNumber or > LastDayNumber)
        {
            return null;
        }

        notes.Add("Took numbers as a spreadsheet's dates, which count days from 1900.");
        return new Moment(DateTime.FromOADate(number).Ticks, MomentKind.Date, double.IsInteger(number));
    }

    private string WhyUnread(string text, string where)
    {
        var cell = $"{SourceTable.Quote(text)} {where}";
        if (Numerals.IsMissing(text))
        {
            return $"the date {where} is missing. Fill it in or remove the row.";
        }

        if (!Dates.IsDate(text))
        {
            return $"{cell} is not a date or a calendar year. Correct it, or write it as in 2024-03-01.";
        }

        return order is { } known
            ? $"{cell} is not written as {Spelled(known)}, as "
                + $"{(orderIsStated ? "--date-order says" : "other dates are")}. Write all dates in one way."
            : $"{cell} can be read in more than one order, and no other date settles it. Add --date-order dmy, mdy "
                + "or ymd.";
    }

    private static string Spelled(DateOrder order) => order switch
    {
        DateOrder.Dmy => "day, month, year",
        DateOrder.Mdy => "month, day, year",
        DateOrder.Ymd => "year, month, day",
    };
}
