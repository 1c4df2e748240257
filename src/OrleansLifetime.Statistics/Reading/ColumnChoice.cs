using System.Globalization;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Which column holds what; null where there is none. There is either a time, or both a left and a right.</summary>
internal sealed record Columns(int? Time, int? Left, int? Right, int? Status, int? Count, int? Entry, int? Group)
{
    public (string Role, int? Column)[] Roles =>
        [("time", Time), ("left", Left), ("right", Right), ("status", Status), ("count", Count), ("entry", Entry), ("group", Group)];

    public int[] Ignored(SourceTable table) => [.. Enumerable.Range(0, table.Width).Except(Roles.Select(role => role.Column ?? -1))];
}

/// <summary>Finds the columns from the options, then their names, then their contents, and refuses to choose between two readings.</summary>
internal sealed class ColumnChoice(SourceTable table, ReadOptions options)
{
    private readonly List<int> free = [.. Enumerable.Range(0, table.Width)];
    private readonly ColumnRole[] roles = [.. Enumerable.Range(0, table.Width).Select(column => ColumnNames.RoleOf(table.NameOf(column)))];

    public Columns Choose()
    {
        var given = new Columns(
            Given("--time", options.Time), Given("--left", options.Left), Given("--right", options.Right), Given("--status", options.Status),
            Given("--count", options.Count), Given("--entry", options.Entry), Given("--group", options.Group));
        var columns = ChooseTimes(given);
        columns = columns with
        {
            Status = options.Status is null ? Named(ColumnRole.Status, "--status", column => columns.Time is not null || IsFilled(column)) ?? StatusByContents(columns) : given.Status,
            Count = options.Count is null ? Named(ColumnRole.Count, "--count") ?? CountByContents() : given.Count,
            Entry = options.Entry is null ? ChooseEntry() : given.Entry,
            Group = options.Group is null ? Named(ColumnRole.Group, "--group", IsFilled) : given.Group,
        };
        if (columns.Status is null && options.Failed.Count > 0)
        {
            throw table.Refuse($"--failed needs a status column, and none was found among {AllNames()}. Name it with --status.");
        }

        foreach (var column in free.Where(column => table.HasNumbers(column) && !IsRowNumber(column)))
        {
            if (!options.HasColumns && column > 0 && table.NameOf(column).Length == 0)
            {
                var choice = columns.Time is { } time ? $"--time {table.Argument(time)}" : $"--left {table.Argument(columns.Left!.Value)}";
                throw table.Refuse($"{table.Label(column)} has numbers but no name. Name it in the header, or add {choice} to ignore it.");
            }

            if (options.Status is null && columns is { Status: null, Time: not null } && ColumnNames.SuggestsSurvivors(table.NameOf(column)))
            {
                throw table.Refuse($"{table.Label(column)} seems to hold units that did not fail. Put all times in one column, beside a status of F or S; or add --status none to ignore it.");
            }
        }

        return columns;
    }

    /// <summary>Whether the cells count up by one from 0 or 1.</summary>
    public static bool AreRowNumbers(List<string> cells) =>
        cells.Count > 1 && cells[0] is "0" or "1" && cells.Index().All(cell => cell.Item == (cell.Index + cells[0][0] - '0').ToString(CultureInfo.InvariantCulture));

    private Columns ChooseTimes(Columns given)
    {
        if (given.Time is not null)
        {
            return (given.Left ?? given.Right) is null ? given : throw table.Refuse("give either --time, or --left and --right, but not both.");
        }

        if (free.FindAll(IsFilled) is [var only] && (given.Left ?? given.Right) is null && free.Count(column => table.NameOf(column).Length > 0) <= 1)
        {
            return given with { Time = Take(only) };
        }

        var left = given.Left ?? Named(ColumnRole.Left, "--left", HoldsEnds);
        var right = given.Right ?? Named(ColumnRole.Right, "--right", HoldsEnds);
        var time = free.FindAll(column => roles[column] is ColumnRole.Time or ColumnRole.LikelyTime && table.HasNumbers(column));
        if (left is { } from && right is { } to)
        {
            return time.Count == 0 || (given.Left ?? given.Right) is not null
                ? given with { Left = from, Right = to }
                : throw table.Refuse($"it has both a time, {table.Label(time[0])}, and an interval. Choose with --time {table.Argument(time[0])}, or --left {table.Argument(from)} --right {table.Argument(to)}.");
        }

        if ((left ?? right) is { } end && (table.HasNumbers(end) || (given.Left ?? given.Right) is not null))
        {
            throw table.Refuse(
                $"{table.Label(end)} looks like one end of an interval, but the other end was not found among {AllNames()}. "
                + "For intervals give --left and --right; for late entry, --entry and --time; otherwise --time alone.");
        }

        return given with { Time = ChooseTime() };
    }

    private int ChooseTime()
    {
        if ((Named(ColumnRole.Time, "--time", table.HasNumbers) ?? Named(ColumnRole.LikelyTime, "--time", table.HasNumbers) ?? Named(ColumnRole.Time, "--time")) is { } named)
        {
            return named;
        }

        return free.FindAll(column => roles[column] == ColumnRole.Unknown && table.HasNumbers(column) && !IsRowNumber(column)) is [var only]
            ? Take(only)
            : throw table.Refuse($"which column holds the times? It has {AllNames()}. Name one with --time, or two with --left and --right.");
    }

    /// <summary>A status under an unknown name must not be passed over: every unit would count as failed.</summary>
    private int? StatusByContents(Columns columns)
    {
        foreach (var column in columns.Time is null ? [] : free)
        {
            var values = ValuesWhile(column, value => StatusWords.KindOf(value) is not null || StatusWords.IsFlag(value));
            var kinds = values.ConvertAll(StatusWords.KindOf);
            if (values.Count == 0 || kinds.TrueForAll(kind => kind == ObservationKind.Exact) || (values is ["1"] && options.Failed.Count == 0))
            {
                continue;
            }

            return kinds.Contains(ObservationKind.Exact) && !kinds.Contains(null) ? Take(column) : throw table.Refuse(
                $"{table.Label(column)} holds only {SourceTable.Join(values.Select(SourceTable.Quote))}, so it may tell failed units from running ones. "
                + $"If so, add --status {table.Argument(column)} and --failed with the value that means a failure; if not, add --status none.");
        }

        return null;
    }

    private int? CountByContents() => Named(ColumnRole.PossibleCount, "--count", HoldsWholeNumbers) is { } column
        ? throw table.Refuse($"{table.Label(column)} may be the number of units in each row. If so, add --count {table.Argument(column)}; if not, add --count none.")
        : null;

    private int? ChooseEntry() => Named(ColumnRole.Entry, "--entry", table.HasNumbers) is not { } column ? null
        : IsRowNumber(column) ? throw table.Refuse($"{table.Label(column)} may be row numbers or ages at entry. Add --entry none or --entry {table.Argument(column)}.")
        : column;

    private int? Given(string option, string? wanted)
    {
        if (wanted is null or ReadOptions.None || (table.IsList && option == "--time"))
        {
            return null;
        }

        var matches = Enumerable.Range(0, table.Width).Where(column => table.NameOf(column).Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase)).ToList();
        var column = matches switch
        {
            [var only] => only,
            [] when int.TryParse(wanted, CultureInfo.InvariantCulture, out var position) && position >= 1 && position <= table.Width => position - 1,
            [] => throw table.Refuse($"there is no column '{wanted}' for {option}. It has {AllNames()}."),
            _ => throw table.Refuse($"{matches.Count} columns are named '{wanted}'. Give {option} a position, such as {matches[0] + 1}."),
        };
        return free.Contains(column) ? Take(column) : throw table.Refuse($"{table.Label(column)} is given for {option} and for another option too. A column has one meaning.");
    }

    private int? Named(ColumnRole role, string option, Func<int, bool>? suits = null) =>
        free.FindAll(column => roles[column] == role && (suits is null || suits(column))) switch
        {
            [] => null,
            [var only] => Take(only),
            var several => throw table.Refuse(
                $"{string.Join(" and ", several.Select(table.Label))} could each be the {option[2..]}. Choose one by name or position, as in {option} {several[0] + 1}."),
        };

    private int Take(int column)
    {
        free.Remove(column);
        return column;
    }

    /// <summary>The distinct values of the whole column, or none if any fails the test.</summary>
    private List<string> ValuesWhile(int column, Func<string, bool> holds)
    {
        if (!table.Sample.TrueForAll(row => row[column].Length == 0 || holds(row[column])))
        {
            return [];
        }

        var values = new List<string>();
        foreach (var row in table.Rows())
        {
            if (!row.IsBlank(column) && row.Text(column) is var value && !values.Contains(value) && row.Copy() is { IsEmpty: false, IsComment: false })
            {
                if (!holds(value))
                {
                    return [];
                }

                values.Add(value);
            }
        }

        return values;
    }

    private bool IsFilled(int column) => table.Sample.Exists(row => row[column].Length > 0) || table.Rows().Any(row => !row.IsBlank(column));

    private bool IsRowNumber(int column) => AreRowNumbers(table.Sample.ConvertAll(row => row[column]));

    /// <summary>Not so for dates, which often stand under "start" and "end".</summary>
    private bool HoldsEnds(int column) =>
        table.HasNumbers(column) || table.Sample.TrueForAll(row => Numerals.IsMissing(row[column]) || Numerals.InfinitySign(row[column]) != 0);

    private bool HoldsWholeNumbers(int column) =>
        !IsRowNumber(column) && table.HasNumbers(column) && table.Sample.TrueForAll(row => (Numerals.Parse(row[column], '.') ?? 0) % 1 == 0);

    private string AllNames() => SourceTable.Join(Enumerable.Range(0, table.Width).Select(table.Label), 12);
}
