using System.Text;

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
            _ when words.Any(word => word is "count" or "qty" or "quantity") || words is ["number" or "no" or "n" or "num", _, ..] => ColumnRole.PossibleCount,
            _ => ColumnRole.Unknown,
        };
    }

    /// <summary>How strongly a cell suggests that its row is the header.</summary>
    public static int Score(string cell) => RoleOf(cell) is not ColumnRole.Unknown and var role
        ? ExactScore / (role is ColumnRole.LikelyTime or ColumnRole.PossibleCount ? 2 : 1)
        : 0;

    public static bool SuggestsSurvivors(string name) => Array.Exists(
        Words(name), word => word is "suspension" or "suspensions" or "suspended" or "censor" or "censored" or "censoring" or "survivors" or "survived" or "unfailed" or "withdrawn");

    public static bool IsUnit(string cell) =>
        cell is ['(', .., ')'] or ['[', .., ']']
        || cell.ToLowerInvariant() is "h" or "hr" or "s" or "sec" or "ms" or "min" or "d" or "y" or "m" or "mm" or "kg" or "%" or "mpa" or "gpa" or "pcs" or "unit" or "units"
        || IsUnitOfLife(cell.ToLowerInvariant());

    /// <summary>The words of a name in lower case, without a unit in brackets: "TimeToFailure (h)" has three.</summary>
    public static string[] Words(string name)
    {
        var spaced = new StringBuilder();
        for (var i = 0; i < name.Length && !(i > 0 && name[i] is '(' or '['); i++)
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
