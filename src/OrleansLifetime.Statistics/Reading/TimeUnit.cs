namespace OrleansLifetime.Statistics.Reading;

/// <summary>A unit that others convert to. A year is 365.25 days, and a month a twelfth of that.</summary>
/// <param name="Spellings">Apart from the name and its singular. A lone m could be minutes or months, so it is
/// neither.</param>
internal sealed record TimeUnit(string Name, double Seconds, string[] Spellings)
{
    public static TimeUnit Second { get; } = new(
        "seconds", 1, ["s", "sec", "secs", "sekunden", "segundos", "secondes"]);

    public static TimeUnit Minute { get; } = new("minutes", 60, ["min", "mins", "minuten", "minutos"]);

    public static TimeUnit Hour { get; } = new("hours", 3600, ["h", "hr", "hrs", "std", "stunden", "horas", "heures"]);

    public static TimeUnit Day { get; } = new(
        "days", 86_400, ["d", "tag", "tage", "tagen", "dia", "dias", "día", "días", "jour", "jours", "giorni"]);

    public static TimeUnit Year { get; } = new("years", 31_557_600,
        ["y", "yr", "yrs", "jahr", "jahre", "jahren", "ano", "anos", "año", "años", "ans", "anni"]);

    public static IReadOnlyList<TimeUnit> All { get; } =
    [
        new("milliseconds", 1e-3, ["ms", "msec"]),
        Second,
        Minute,
        Hour,
        Day,
        new("weeks", 604_800, ["w", "wk", "wks", "wochen", "semanas", "semaines"]),
        new("months", 2_629_800, ["mo", "mos", "mon", "mth", "mths", "monat", "monate", "monaten", "meses", "mois",
            "mesi"]),
        Year,
    ];

    private static Dictionary<string, TimeUnit> ByName { get; } = All
        .SelectMany(
            unit => unit.Spellings.Append(unit.Name).Append(unit.Name[..^1]), (unit, spelling) => (spelling, unit))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>A capital S marks a suspension.</summary>
    public static TimeUnit? Named(string text) => text == "S" ? null : ByName.GetValueOrDefault(text.TrimEnd('.'));

    public double Convert(double value, TimeUnit from) => from == this ? value : value * from.Seconds / Seconds;
}
