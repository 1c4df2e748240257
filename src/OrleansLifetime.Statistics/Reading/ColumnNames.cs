using System.Text;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>What a column's name says that it holds.</summary>
internal enum ColumnRole
{
    Unknown,
    Time,

    /// <summary>A unit of life, or a phrase with a word for time in it; yields to <see cref="Time"/>.</summary>
    LikelyTime,
    Status,
    Left,
    Right,
    Count,

    /// <summary>"Number" and the like: a count in one file and a serial number in the next.</summary>
    PossibleCount,
    Entry,
    Group,
    Identifier,
}

/// <summary>The names that people and other programs give to columns.</summary>
internal static class ColumnNames
{
    public const int ExactScore = 4;

    public static ColumnRole RoleOf(string name)
    {
        var words = Words(name);
        return string.Concat(words) switch
        {
            "time" or "times" or "lifetime" or "lifetimes" or "life" or "ttf" or "tbf" or "failuretime" or "failuretimes" or "timetofailure"
                or "survivaltime" or "stateendtime" or "zeit" or "lebensdauer" or "tempo" or "tiempo" or "temps" => ColumnRole.Time,
            "status" or "state" or "event" or "events" or "censor" or "censored" or "censoring" or "cens" or "iscensored" or "failed" or "fail"
                or "failure" or "failures" or "isfailed" or "suspended" or "suspension" or "suspensions" or "dead" or "died" or "death" or "deaths"
                or "fs" or "fors" or "statefors" or "zustand" or "estado" or "censura" or "statut" => ColumnRole.Status,
            "left" or "start" or "lower" or "from" or "starttime" or "lefttime" or "lowerbound" or "lowerlimit" or "intervalstart" or "lastinspected"
                or "lastinspection" => ColumnRole.Left,
            "right" or "end" or "upper" or "to" or "endtime" or "righttime" or "upperbound" or "upperlimit" or "intervalend" => ColumnRole.Right,
            "count" or "counts" or "frequency" or "freq" or "quantity" or "qty" or "numberinstate" or "numberofunits" or "anzahl" => ColumnRole.Count,
            "n" or "number" or "num" or "units" or "weight" or "weights" or "wt" => ColumnRole.PossibleCount,
            "entry" or "entrytime" or "entryage" or "ageatentry" or "truncation" or "lefttruncation" => ColumnRole.Entry,
            "group" => ColumnRole.Group,
            "no" or "nr" or "row" or "index" or "obs" or "unit" or "item" or "sample" or "specimen" or "serial" or "sn" or "rank" => ColumnRole.Identifier,
            _ when words is [.., "id"] or [_, .., "no" or "nr"] or ["serial" or "row" or "unit" or "part", "number"] => ColumnRole.Identifier,
            _ when words.Any(IsTimeWord) => ColumnRole.LikelyTime,
            _ when words.Any(word => word is "status" or "censor" or "censored" or "censoring") => ColumnRole.Status,
            _ when HasWordForCount(name) => ColumnRole.PossibleCount,
            _ => ColumnRole.Unknown,
        };
    }

    /// <summary>How strongly a cell suggests that its row is the header.</summary>
    public static int Score(string cell) => RoleOf(cell) is not ColumnRole.Unknown and var role
        ? ExactScore / (role is ColumnRole.LikelyTime or ColumnRole.PossibleCount ? 2 : 1)
        : Words(cell).Contains("date") ? 1 : 0;

    /// <summary>Left or Right for a name such as lower_bound_days or max age; otherwise Unknown.</summary>
    public static ColumnRole EndOf(string name)
    {
        var words = Words(name);
        var rest = Array.FindAll(
            words, word => !IsTimeWord(word) && word is not ("age" or "bound" or "limit" or "interval" or "in"));
        rest = rest is [var end, var last] && TimeUnit.Named(last) is not null ? [end] : rest;
        return rest switch
        {
            ["min" or "low" or "lo"] when words.Length > 1 => ColumnRole.Left,
            ["max" or "high" or "hi"] when words.Length > 1 => ColumnRole.Right,

            // A start and an end may as well be an entry and an exit, or two readings of a meter.
            ["start" or "end" or "from" or "to"] when !words.Contains("interval") => ColumnRole.Unknown,
            _ => RoleOf(string.Join(' ', rest)) is (ColumnRole.Left or ColumnRole.Right) and var role
                ? role
                : ColumnRole.Unknown,
        };
    }

    public static bool SuggestsSurvivors(string name) => Words(name) is var words && !words.Contains("or")
        && (StatusWords.MentionsCensoring(string.Join(' ', words), words.Length)
            || words.Any(word =>
                word is "survivor" or "survivors" or "survived" or "surviving" or "unfailed" or "withdrawn"
                    or "withdrawals" or "runouts" or "still")
            || string.Concat(words) is var whole
                && (whole.Contains("notfail", StringComparison.Ordinal)
                    || whole.Contains("nonfail", StringComparison.Ordinal)));

    public static bool SuggestsFailures(string name) => !SuggestsSurvivors(name)
        && Words(name).Any(word =>
            word is "failures" or "deaths" or "events"
                || (word.Length > 1 && StatusWords.KindInAnyLanguage(word) == ObservationKind.Exact));

    /// <summary>Of a chart's units, and not of the date on which they were shipped.</summary>
    public static bool SuggestsShipped(string name) => Words(name) is var words
        && words.Any(word => word is "shipped" or "sold" or "sales" or "quantity" or "qty" or "units" or "volume")
        && !words.Any(word => word is "date" or "period" or "quarter" || TimeUnit.Named(word) is not null);

    public static bool HasWordForTime(string name) => RoleOf(name) == ColumnRole.Time || Words(name).Any(IsTimeWord);

    public static bool HasWordForCount(string name) =>
        Words(name) is var words
            && (words.Any(word => word is "count" or "qty" or "quantity")
                || words is ["number" or "no" or "n" or "num", _, ..]);

    /// <summary>With a unit, as in weight (kg), it is a mass.</summary>
    public static bool IsWeight(string name) => !name.AsSpan().ContainsAny("([")
        && Words(name) is ["weight" or "weights" or "wt" or "wgt"]
            or ["case" or "sample" or "sampling" or "survey", "weight" or "weights"];

    public static bool IsSummary(string cell) =>
        cell.TrimEnd(':').ToLowerInvariant() is "total" or "totals" or "grand total" or "subtotal" or "sum" or "mean"
            or "average" or "median" or "summe" or "gesamt";

    public static bool IsUnit(string cell) =>
        cell is ['(', .., ')'] or ['[', .., ']'] or ['°' or '℃' or 'µ' or 'μ', ..]
        || cell.ToLowerInvariant() is "s" or "m" or "mm" or "cm" or "mi" or "kg" or "%" or "pa" or "kpa" or "mpa"
            or "gpa" or "psi" or "ksi" or "bar" or "kv" or "kn"
            or "rpm" or "hz" or "degc" or "mg/l" or "ug/l" or "ppm" or "ppb" or "pcs" or "unit" or "units" or "revs"
            or "starts" or "landings" or "operations"
        || IsUnitOfLife(cell.ToLowerInvariant())
        || TimeUnit.Named(cell) is not null;

    /// <summary>
    /// The unit of time in a name such as Life (h), hours or age_days. Outside brackets, s may be a plural.
    /// </summary>
    /// <param name="hasMaximum">Whether the file has a max, beside which min is no minute.</param>
    public static TimeUnit? UnitIn(string name, bool hasMaximum)
    {
        var bracketed = name.AsSpan().IndexOfAny("([（") is >= 0 and var at
            ? name[at..].Trim('(', ')', '[', ']', '（', '）', ' ')
            : "";
        var words = Words(name);
        bool IsSymbol(string word) => word is not ("s" or "w" or "std" or "tag") && !(word == "min" && hasMaximum);
        var spelled = words.Where(IsUnitOfLife).Concat(words is [_, .., var last] && IsSymbol(last) ? [last] : []);
        return TimeUnit.Named(bracketed) ?? spelled.Select(TimeUnit.Named).FirstOrDefault(unit => unit is not null);
    }

    /// <summary>The words of a name in lower case, without a unit in brackets: "TimeToFailure (h)" has three.</summary>
    public static string[] Words(string name)
    {
        var spaced = new StringBuilder();
        for (var i = 0; i < name.Length && !(i > 0 && name[i] is '(' or '[' or '（'); i++)
        {
            spaced.Append(i > 0 && char.IsUpper(name[i]) && char.IsLower(name[i - 1]) ? " " : "");
            spaced.Append(char.IsLetterOrDigit(name[i]) ? char.ToLowerInvariant(name[i]) : ' ');
        }

        return spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private static bool IsTimeWord(string word) =>
        word is "time" or "times" or "life" or "lifetime" or "duration" or "ttf" or "tbf" or "runtime" or "mileage" or "zeit" or "laufzeit" || IsUnitOfLife(word);

    private static bool IsUnitOfLife(string word) =>
        word is "hours" or "hrs" or "cycles" or "days" or "weeks" or "months" or "years" or "minutes" or "seconds" or "miles" or "km" or "stunden" or "horas" or "heures";
}
