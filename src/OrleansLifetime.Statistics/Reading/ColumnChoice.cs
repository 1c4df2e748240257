using System.Globalization;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>
/// Finds columns from the options and then from their names, and refuses to choose between two readings.
/// <see cref="UnusedColumns"/> decides about all that this leaves.
/// </summary>
internal sealed class ColumnChoice(SourceTable table, ReadOptions options, ColumnContents contents)
{
    private readonly List<int> free = [.. Enumerable.Range(0, table.Width)];
    private readonly ColumnRole[] roles = [.. Enumerable.Range(0, table.Width).Select(column => ColumnNames.RoleOf(table.NameOf(column)))];

    public Columns Choose()
    {
        if (ContradictionIn(options) is { } contradiction)
        {
            throw table.Refuse(contradiction);
        }

        var given = new Columns
        {
            Covariates = [.. options.Covariates.Select(column => Given("--regress", column.Name) ?? throw table.Refuse($"a covariate cannot be named '{column.Name}'."))],
            From = Given("--from", options.From),
            Time = Given("--time", options.Time) ?? Given("--to", options.To),
            Left = Given("--left", options.Left),
            Right = Given("--right", options.Right),
            Status = Given("--status", options.Status),
            Marks = Given("--marks", options.Marks),
            Suspensions = Given("--suspensions", options.Suspensions),
            Count = Given("--count", options.Count),
            Weight = Given("--weight", options.Weight),
            Entry = Given("--entry", options.Entry),
            SeenBy = Given("--seen-by", options.SeenBy),
            Group = Given("--group", options.Group),
        };
        var hasSurvivors = given.Suspensions is not null || HoldBackSurvivors();
        var columns = ChooseTimes(given, hasSurvivors);
        var seeksStatus = options.Status is null && (given.Suspensions is null || given.From is not null);
        bool CouldBeStatus(int column) =>
            (columns.Left is null || contents.IsFilled(column))
                && (columns.From is null || !contents.HoldsDates(column));
        columns = columns with
        {
            Status = seeksStatus ? Named(ColumnRole.Status, "--status", CouldBeStatus) : given.Status,
            Count = options.Count is null ? Named(ColumnRole.Count, "--count") : given.Count,
            Entry = options.Entry is null ? ChooseEntry(columns) : given.Entry,
            Group = options.Group is null ? Named(ColumnRole.Group, "--group", contents.IsFilled) : given.Group,
        };
        return columns.Status is { } status && options is { Failed.Count: 0, Marks: null } && HoldsMarks(status)
            ? columns with { Status = null, Marks = status }
            : columns;
    }

    private static string? ContradictionIn(ReadOptions options)
    {
        static bool Has(string? column) => column is not (null or ReadOptions.None);
        var (hasDates, hasInterval) = (Has(options.From), Has(options.Left) || Has(options.Right));
        (bool Applies, string Fault)[] faults =
        [
            (Has(options.Time) && hasInterval, "give either --time, or --left and --right, but not both."),
            (Has(options.To) && !hasDates, "--to needs --from, the column of dates at which the ages start."),
            (hasDates && Has(options.Time), "with --from, name the column of end dates with --to, not --time."),
            (hasDates && (Has(options.To) ? hasInterval : !Has(options.Left) || !Has(options.Right)),
                "--from needs either --to, the column of end dates, or --left and --right, the dates between which "
                    + "units failed."),
            (options.AsOf is not null && !Has(options.To), "--as-of is for units with no end date, so it needs --from "
                + "and --to."),
            (options.DateOrder is not null && !hasDates, "--date-order is for ages from dates, so it needs --from "
                + "and --to."),
            (Has(options.Suspensions)
                && (hasInterval || (!hasDates && (Has(options.Status) || options.Failed.Count > 0))),
                "--suspensions stands beside a column of failure times, with no status and no intervals."),
            (Has(options.Marks) && (hasInterval || Has(options.Suspensions)), "--marks stands beside one column of "
                + "times, not two."),
        ];
        return Array.Find(faults, fault => fault.Applies).Fault;
    }

    /// <summary>
    /// A second column of times, of units that did not fail, must be taken for neither the status nor the failures.
    /// </summary>
    private bool HoldBackSurvivors()
    {
        if (options is not { Status: null, Suspensions: null, From: null, Failed.Count: 0 }
            || !free.Exists(column => ColumnNames.SuggestsSurvivors(table.NameOf(column))))
        {
            return false;
        }

        // An empty column is a status that is missing, unless it stands beside one named for the failures.
        var mayBeEmpty = free.Exists(column => roles[column] == ColumnRole.Status && IsFailureTime(column));
        var survivors = free.FindAll(column =>
            ColumnNames.SuggestsSurvivors(table.NameOf(column))
                && (HoldsMeasurements(column) || (mayBeEmpty && !contents.IsFilled(column))));
        var others = free.Except(survivors).ToList();
        var namesTime = options.NamesTimes || others.Exists(column => IsNamedTime(column) || IsFailureTime(column));
        var hasStatus = others.Exists(column => roles[column] == ColumnRole.Status && !IsFailureTime(column));
        var areTheOnlyTimes = !namesTime && survivors.Exists(IsNamedTime);
        if (survivors.Count == 0 || hasStatus || areTheOnlyTimes)
        {
            return false;
        }

        free.RemoveAll(survivors.Contains);
        return true;
    }

    private Columns ChooseTimes(Columns given, bool hasSurvivors)
    {
        if (given.Time is not null)
        {
            return given;
        }

        var isGiven = (given.Left ?? given.Right) is not null;
        if (!isGiven && free.FindAll(contents.IsFilled) is [var only]
            && free.Count(column => table.NameOf(column).Length > 0) <= 1)
        {
            return given with { Time = Take(only) };
        }

        var left = given.Left ?? Named(ColumnRole.Left, "--left", HoldsEnds);
        var right = given.Right ?? Named(ColumnRole.Right, "--right", HoldsEnds);
        if ((left ?? EndNamedAsTime(ColumnRole.Left), right
            ?? EndNamedAsTime(ColumnRole.Right)) is ({ } lower, { } upper)
            && !free.Except([lower, upper]).Any(IsNamedTime))
        {
            (left, right) = (Take(lower), Take(upper));
        }

        var time = free.FindAll(IsNamedTime);
        if (left is { } from && right is { } to)
        {
            return time.Count == 0 || isGiven
                ? given with { Left = from, Right = to }
                : throw table.Refuse($"it has both a time, {table.Label(time[0])}, and an interval. "
                    + $"Choose with --time {table.Argument(time[0])}, or --left {table.Argument(from)} --right "
                    + $"{table.Argument(to)}.");
        }

        if ((left ?? right) is { } end && (table.HasNumbers(end) || isGiven))
        {
            throw table.Refuse(
                $"{table.Label(end)} looks like one end of an interval, but the other end was not found among "
                    + $"{table.AllNames()}. For intervals give --left and --right; for late entry, --entry and --time; "
                    + $"{(contents.HoldsYears(end) ? "for calendar years, --from and --to; " : "")}otherwise --time "
                    + "alone.");
        }

        if (NamedTime(hasSurvivors) is { } named)
        {
            return given with { Time = named };
        }

        var unnamed = free.FindAll(column =>
            roles[column] == ColumnRole.Unknown && table.HasNumbers(column) && !contents.IsRowNumber(column));
        return given with { Time = unnamed is [var guess] ? Take(guess) : null, TimeIsGuess = true };
    }

    private int? NamedTime(bool hasSurvivors) =>
        Named(ColumnRole.Time, "--time", table.HasNumbers)
        ?? Named(ColumnRole.LikelyTime, "--time", table.HasNumbers)
        ?? (hasSurvivors ? Named(ColumnRole.Status, "--time", IsFailureTime) : null)
        ?? Named(ColumnRole.Time, "--time");

    /// <summary>Such as lower_bound_days. Alone it is a time, and only with its partner an end.</summary>
    private int? EndNamedAsTime(ColumnRole end) =>
        free.FindAll(column => ColumnNames.EndOf(table.NameOf(column)) == end && HoldsEnds(column)) is [var only]
            ? only
            : null;

    private int? ChooseEntry(Columns columns) =>
        Named(ColumnRole.Entry, "--entry", column => HoldsAges(column, columns)) is not { } column ? null
        : contents.IsRowNumber(column)
            ? throw table.Refuse($"{table.Label(column)} may be row numbers or ages at entry. "
                + $"Add --entry none or --entry {table.Argument(column)}.")
            : column;

    /// <summary>Beside plain numbers, 10:30 is a time of day.</summary>
    private bool HoldsAges(int column, Columns columns)
    {
        var timesAreDurations = columns is { From: null, TimeIsGuess: false } && !columns.Times.Any(table.HasNumbers);
        bool IsAge(Quantity quantity) =>
            quantity.IsKnown && (quantity.Form == QuantityForm.OneUnit || timesAreDurations);
        return table.HasNumbers(column) || contents.Quantities(column).Exists(IsAge);
    }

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
            [] => throw table.Refuse($"there is no column '{wanted}' for {option}. It has {table.AllNames()}."),
            _ => throw table.Refuse($"{matches.Count} columns are named '{wanted}'. Give {option} a position, such as {matches[0] + 1}."),
        };
        return free.Contains(column) ? Take(column) : throw table.Refuse($"{table.Label(column)} is given for {option} and for another option too. A column has one meaning.");
    }

    private int? Named(ColumnRole role, string option, Func<int, bool>? suits = null) =>
        free.FindAll(column => roles[column] == role && (suits is null || suits(column))) switch
        {
            [] => null,
            [var only] => Take(only),
            var several =>
                throw table.Refuse($"{string.Join(" and ", several.Select(table.Label))} could each be the "
                    + $"{option[2..]}. Choose one by name or position, as in {option} "
                    + $"{table.Argument(several[0])}.{OtherReadings(option, several)}"),
        };

    /// <summary>Two columns may each be needed, and choosing one would then lose the other.</summary>
    private string OtherReadings(string option, List<int> several)
    {
        var (first, second) = (table.Argument(several[0]), table.Argument(several[1]));
        return option switch
        {
            "--time" =>
                $" If they are the ends of intervals, use --left {first} --right {second}; an age at entry and at "
                    + $"exit, --entry {first} --time {second}; failures and suspensions, --time {first} --suspensions "
                    + $"{second}. For two readings of a meter, add a column of their differences.",
            "--status" when several.TrueForAll(contents.HoldsWholeNumbers) => $" {UnusedColumns.IfCounts}",
            _ => "",
        };
    }

    private int Take(int column)
    {
        free.Remove(column);
        return column;
    }

    private bool IsNamedTime(int column) =>
        roles[column] is ColumnRole.Time or ColumnRole.LikelyTime && table.HasNumbers(column);

    private bool IsFailureTime(int column) =>
        ColumnNames.SuggestsFailures(table.NameOf(column)) && (HoldsMeasurements(column) || !contents.IsFilled(column));

    /// <summary>Numbers, other than the few small whole ones that code a status.</summary>
    private bool HoldsMeasurements(int column)
    {
        const int LargestCode = 3;
        return contents.Numbers(column) is [_, ..] numbers
            && !(numbers.TrueForAll(double.IsInteger)
            && (numbers.Max() <= LargestCode || (numbers.Min() <= 1 && numbers.Count <= LargestCode)));
    }

    private bool HoldsMarks(int column) =>
        table.Sample.TrueForAll(row => row[column].Length == 0 || StatusWords.KindOfMark(row[column]) is not null)
            && StatusWords.AreMarks(contents.Values(column));

    /// <summary>Not so for dates and times of day, which often stand under "start" and "end".</summary>
    private bool HoldsEnds(int column) => table.HasNumbers(column)
        || table.Sample.TrueForAll(row => Numerals.IsMissing(row[column]) || Numerals.InfinitySign(row[column]) != 0)
        || (!free.Exists(IsNamedTime)
            && contents.Quantities(column) is [{ IsKnown: true, Form: QuantityForm.OneUnit }, ..]);
}
