using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime;

/// <summary>
/// Data, and how to read them. Each property of a request is the console's option of that name, and null leaves it out.
/// Lists and dictionaries are copied. A column is a name, a position from 1, or "none".
/// </summary>
public record DataRequest
{
    internal DataRequest(DataSource data) => Data = data;

    /// <summary>The data file.</summary>
    public DataSource Data { get; init => field = value ?? throw new ArgumentNullException(nameof(Data)); }

    /// <summary>The column of times.</summary>
    public string? Time { get; init; }

    /// <summary>The column that tells failed units from running ones.</summary>
    public string? Status { get; init; }

    /// <summary>The statuses that mean a failure.</summary>
    public IReadOnlyList<string> Failed { get; init => field = [.. value ?? []]; } = [];

    /// <summary>"left" if a censored value lies below its number; "right" by default.</summary>
    public string? Censored { get; init; }

    /// <summary>The column whose &lt; and &gt; mark censored values.</summary>
    public string? Marks { get; init; }

    /// <summary>A second column of times, of units still running.</summary>
    public string? Suspensions { get; init; }

    /// <summary>The column of times when units were last seen working.</summary>
    public string? Left { get; init; }

    /// <summary>The column of times when units were first seen failed.</summary>
    public string? Right { get; init; }

    /// <summary>The column with the number of units in each row.</summary>
    public string? Count { get; init; }

    /// <summary>The column of positive weights.</summary>
    public string? Weight { get; init; }

    /// <summary>The column of ages at which observation began.</summary>
    public string? Entry { get; init; }

    /// <summary>The column of ages by which units had to fail to be in the data.</summary>
    public string? SeenBy { get; init; }

    /// <summary>The column whose values split the rows into separate samples.</summary>
    public string? Group { get; init; }

    /// <summary>The column of dates at which ages start.</summary>
    public string? From { get; init; }

    /// <summary>The column of dates at which they end.</summary>
    public string? To { get; init; }

    /// <summary>When the units with an empty <see cref="To"/> were still running.</summary>
    public string? AsOf { get; init; }

    /// <summary>"dmy", "mdy" or "ymd", where no date in the file settles it.</summary>
    public string? DateOrder { get; init; }

    /// <summary>The unit to bring durations to, from "seconds" to "years".</summary>
    public string? Unit { get; init; }

    /// <summary>"nevada" for a warranty chart.</summary>
    public string? Layout { get; init; }

    /// <summary>The sheet of a workbook, by name or position.</summary>
    public string? Sheet { get; init; }

    /// <summary>"point" or "comma", where a file leaves the decimal mark open.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "It is the option's name.")]
    public string? Decimal { get; init; }

    internal static string[] CensoredSides => ["right", "left"];

    internal static string[] Layouts => ["nevada"];

    internal static string[] DecimalMarks => ["point", "comma"];

    internal ReadLimits Limits { get; init; } = new();

    internal ReadOptions ToReadOptions() => new()
    {
        Time = Time,
        Status = Status,
        Failed = Failed,
        CensoredLeft = Chosen(Censored, "--censored", CensoredSides) == "left",
        Marks = Marks,
        Suspensions = Suspensions,
        Left = Left,
        Right = Right,
        Count = Count,
        Weight = Weight,
        Entry = Entry,
        SeenBy = SeenBy,
        Group = Group,
        From = From,
        To = To,
        AsOf = AsOf,
        DateOrder = DateOrder is null ? null : OptionText.Choice<DateOrder>(DateOrder, "--date-order"),
        Unit = Unit is null ? null : TimeUnit.Named(Unit) ?? throw NoSuchUnit(Unit),
        IsNevadaChart = Chosen(Layout, "--layout", Layouts) is not null,
        Sheet = Sheet,
        DecimalMark = Chosen(Decimal, "--decimal", DecimalMarks) switch { "point" => '.', "comma" => ',', _ => null },
        Limits = Limits,
    };

    private static string? Chosen(string? text, string option, string[] choices) => text is null ? null : OptionText.Choice(text, option, choices);

    private static InputException NoSuchUnit(string text) =>
        new($"--unit has no unit '{text}'. Write one of {string.Join(", ", TimeUnit.All.Select(unit => unit.Name))}.");
}
