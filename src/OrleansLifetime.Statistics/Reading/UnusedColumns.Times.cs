namespace OrleansLifetime.Statistics.Reading;

/// <summary>Whether a column could say when.</summary>
internal sealed partial class UnusedColumns
{
    /// <summary>
    /// Times with units are no plain numbers, so any column of numbers beside them would be guessed first.
    /// </summary>
    private Verdict? CouldBeTheTime(int column)
    {
        if (!columns.TimeIsGuess || !HoldsTimesWithUnits(column))
        {
            return null;
        }

        var (label, argument) = (table.Label(column), table.Argument(column));
        var candidates = columns.Unused(table).Where(HoldsTimesWithUnits).ToList();
        var named = candidates.FindAll(IsNamedForTime);
        if (!IsNamedForTime(column) && (named.Count > 0 || columns.Time is not null))
        {
            return named.Count == 0 && contents.Quantities(column).Exists(quantity => quantity.Time is not null)
                && columns.Time is { } guess
                ? new Warn($"{label} holds times such as {Examples(column, 1)}, but the times were taken from "
                    + $"{table.Label(guess)}. Choose with --time {argument} or --time {table.Argument(guess)}.")
                : null;
        }

        // A start time with no end is a time of day.
        if (named.Count == 1 && columns.Time is not null && RoleOf(column) is ColumnRole.Left or ColumnRole.Right)
        {
            return null;
        }

        var quantities = contents.Quantities(column);
        var needsUnit = options.Unit is null
            && quantities.Exists(
                quantity => quantity.Form != QuantityForm.OneUnit || quantity.Unit != quantities[0].Unit);
        if ((named.Count > 0 ? named : candidates) is [var first, var second, ..])
        {
            var (start, end) = (table.Argument(first), table.Argument(second));
            return new Refuse($"{table.Label(first)} and {table.Label(second)} both hold times. "
                + $"Choose one with --time {start}. For the ends of intervals, use --left {start} --right {end}; "
                + $"for the times of day when each test began and ended, --from {start} --to "
                + $"{end}.{(needsUnit ? " Add a unit too, as in --unit hours." : "")}");
        }

        var otherwise = columns.Time is { } number
            ? $"; or, if {table.Label(number)} holds the times, add --time {table.Argument(number)}"
            : "";
        return needsUnit
            ? new Refuse($"{label} holds durations or mixed units ({Examples(column)}). Choose one unit for them, as "
                + $"in --unit hours{otherwise}.")
            : new Read(columns with { Time = column, TimeIsGuess = false });
    }

    private Warn? IsNamedAsTheTime(int column) =>
        columns is { TimeIsGuess: true, Time: { } guess } && IsNamedForTime(column) && !contents.HoldsDates(column)
        ? new Warn($"{table.Label(column)} is named as a time but holds no lifetimes that can be read, so the times "
            + $"were taken from {table.Label(guess)}. If that is right, add --time {table.Argument(guess)}.")
        : null;

    private Refuse? CouldBeDates(int column)
    {
        // Years are numbers, so beside a guess there are none, and otherwise there are too many to guess from.
        bool IsDated(int each) => contents.HoldsDates(each) || (columns.Time is null && contents.HoldsYears(each));
        var timeIsDate = columns is { Time: { } time, From: null } && !table.HasNumbers(time)
            && contents.HoldsDates(time);
        if (!(columns.TimeIsGuess || timeIsDate) || !IsDated(column))
        {
            return null;
        }

        var dated = columns.Unused(table).Where(IsDated).Concat(timeIsDate ? [columns.Time!.Value] : []).ToList();
        var otherwise = columns is { Time: { } guess, TimeIsGuess: true }
            ? $" If {table.Label(guess)} holds the times, add --time {table.Argument(guess)}."
            : "";
        return dated.Count < 2
            ? null
            : new Refuse(
                $"{string.Join(" and ", dated.Select(table.Label))} hold dates. {AdviceOnAges(dated)}{otherwise}");
    }

    /// <summary>In a warranty chart, each row's returns start one column further on.</summary>
    private Verdict? CouldBeReturns(int column)
    {
        var starts = table.Sample.ConvertAll(row =>
            Array.FindIndex(row.Cells, Math.Min(NevadaChart.FirstPeriod, row.Cells.Length), cell => cell.Length > 0));
        var isStaircase = starts.Count > 2 && starts[0] >= 0
            && starts.Index().All(
                start => start.Item == starts[0] + start.Index || (start.Item < 0 && start.Index > 2));
        if (options.NamesTimes || column != NevadaChart.FirstPeriod || !isStaircase
            || !contents.HoldsWholeNumbers(column))
        {
            return null;
        }

        const string Doubt = "the columns look like a warranty chart, with the returns of each period. "
            + "If so, add --layout nevada; if not, name the times with --time.";
        return columns.HasTimes ? new Warn($"T{Doubt[1..]}") : new Refuse(Doubt);
    }

    private void RequireTimes()
    {
        if (!columns.HasTimes)
        {
            throw table.Refuse($"which column holds the times? It has {table.AllNames()}. Name one with --time, or two "
                + "with --left and --right; for failures beside suspensions, use --time and --suspensions; "
                + "for dates, --from and --to.");
        }

        if (!options.NamesTimes && columns is { Left: { } left, Right: { } right } && contents.HoldsYears(left)
            && (contents.HoldsYears(right) || !contents.IsFilled(right)))
        {
            throw table.Refuse($"{table.Label(left)} and {table.Label(right)} look like calendar years. "
                + $"{AdviceOnAges([left, right])} If they are ages between which units failed, add --left "
                + $"{table.Argument(left)} --right {table.Argument(right)}.");
        }
    }

    private Warn? CouldBeTruncation(int column)
    {
        var (label, argument, words) =
            (table.Label(column), table.Argument(column), ColumnNames.Words(table.NameOf(column)));
        if (options.SeenBy is null && string.Concat(words) is "seenby" or "righttruncation" or "righttruncated"
            && contents.IsFilled(column))
        {
            return new Warn($"{label} was ignored. If units are in the data only because they failed by then, add "
                + $"--seen-by {argument}; if not, add --seen-by none.");
        }

        return options.Entry is null && columns is { Entry: null, From: not null } && words.Contains("entry")
            && contents.HoldsDates(column)
            ? new Warn($"{label} was ignored. If units were observed only from then on, add --entry {argument}; "
                + "if not, add --entry none.")
            : null;
    }

    private Warn? CouldBeUnits(int column) =>
        columns.From is null
            && contents.Values(column).ConvertAll(value => value is [< 'a'] ? null : TimeUnit.Named(value)) is var units
        && !units.Contains(null) && units.Distinct().Count() > 1
            ? new Warn($"{table.Label(column)} holds several units ({Examples(column)}), but the times were read as "
                + "they stand. If it applies to them, write each unit after its time, as in 18 months, and add --unit.")
            : null;

    /// <summary>The start is the column that every row has, and else the earlier one.</summary>
    private string AdviceOnAges(List<int> dated)
    {
        static double? Position(string cell) =>
            Numerals.Parse(cell, '.') ?? (Dates.DayIn(cell, DateOrder.Dmy) ?? Dates.DayIn(cell, DateOrder.Mdy))?.Ticks;
        double Earliness(int column) => table.Sample.Average(row => Position(row[column])) ?? double.MaxValue;
        bool HasGaps(int column) => contents.HasBlanks(column) || contents.Values(column).Exists(Numerals.IsMissing);
        var ordered = dated.OrderBy(HasGaps).ThenBy(column => ColumnNames.SuggestsFailures(table.NameOf(column)))
            .ThenBy(Earliness).ToList();
        var which = dated.Count > 2 ? "two of them, name those, as in" : "them, add";
        var ends = $"--from {table.Argument(ordered[0])} --to {table.Argument(ordered[^1])}";
        const string AsOf = ", and --as-of with the date at which the units with no end were still running";
        return $"For the ages between {which} {ends}{(HasGaps(ordered[^1]) ? AsOf : "")}.";
    }

    private bool IsNamedForTime(int column) => ColumnNames.HasWordForTime(table.NameOf(column));

    private bool HoldsTimesWithUnits(int column) =>
        contents.Quantities(column) is [_, ..] quantities
            && (IsNamedForTime(column) || quantities.TrueForAll(quantity => quantity.IsKnown));
}
