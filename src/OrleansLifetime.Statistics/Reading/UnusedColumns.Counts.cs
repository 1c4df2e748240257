namespace OrleansLifetime.Statistics.Reading;

/// <summary>Whether a column could say to how many.</summary>
internal sealed partial class UnusedColumns
{
    private Verdict? CouldBeCount(int column)
    {
        if (options.Count is not null || columns.Count is not null || !contents.HoldsWholeNumbers(column))
        {
            return null;
        }

        var (label, argument, role) = (table.Label(column), table.Argument(column), RoleOf(column));
        var advice = $"If so, add --count {argument}; if not, add --count none.";
        if (role == ColumnRole.PossibleCount && !contents.IsRowNumber(column))
        {
            var orWeight = ColumnNames.IsWeight(table.NameOf(column))
                ? $" For sampling weights, add --weight {argument}."
                : "";
            return new Refuse($"{label} may be the number of units in each row. {advice}{orWeight}");
        }

        if (!CouldCount(column) || !IntervalsFollowOn())
        {
            return null;
        }

        var doubt = $"{label} may be the number of units in each row, as the intervals follow on like inspections. "
            + $"{advice}";
        return options is { NamesTimes: true, Status: ReadOptions.None } ? new Warn(doubt) : new Refuse(doubt);
    }

    /// <summary>
    /// Intervals in order with gaps between them may be inspections too, and a life table may count its withdrawals
    /// apart.
    /// </summary>
    private Warn? CouldBeOtherCounts(int column)
    {
        if (columns is not { Left: { } left, Right: { } right } || !contents.HoldsWholeNumbers(column)
            || !CouldCount(column))
        {
            return null;
        }

        var label = table.Label(column);
        if (columns.Count is not null || columns.Weight is not null)
        {
            return options.Status is null && IntervalsFollowOn()
                ? new Warn($"{label} was ignored. If it counts units that were withdrawn, give them rows of their own "
                    + "with an empty end; if not, add --status none.")
                : null;
        }

        var (starts, ends) = (contents.FirstNumbers(left), contents.FirstNumbers(right));
        var areInOrder = starts.Count > 2 && starts.Skip(1).Zip(ends).All(pair => pair.First >= pair.Second)
            && starts.Zip(ends).All(row => row.First != row.Second);
        return options.Count is null && areInOrder && !IntervalsFollowOn()
            ? new Warn($"{label} was ignored. If it is the number of units in each row, add --count "
                + $"{table.Argument(column)}; if not, add --count none.")
            : null;
    }

    private bool CouldCount(int column) =>
        RoleOf(column) != ColumnRole.Identifier && !(contents.IsRowNumber(column) && table.NameOf(column).Length <= 1)
            && contents.Numbers(column).Min() >= 0;

    private Warn? CouldBeWeight(int column) =>
        options.Weight is null && ColumnNames.IsWeight(table.NameOf(column))
            && !contents.Numbers(column).TrueForAll(double.IsInteger)
            ? new Warn($"{table.Label(column)} was ignored, so all units count alike. To weight them by it, add "
                + $"--weight {table.Argument(column)}; if not, add --weight none.")
            : null;

    /// <summary>
    /// Whether each closed interval starts where the last ended, in either order. A further group may start again.
    /// </summary>
    private bool IntervalsFollowOn()
    {
        if (columns is not { Left: { } left, Right: { } right })
        {
            return false;
        }

        static bool Follow(List<(string Start, string End)> rows)
        {
            var steps = rows.Zip(rows.Skip(1), (last, next) =>
                (Follows: Same(next.Start, last.End), Restarts: Same(next.Start, rows[0].Start))).ToList();
            return steps.TrueForAll(step => step.Follows || step.Restarts)
                && steps.Count(step => step.Follows) > steps.Count(step => !step.Follows);
        }

        static bool Same(string first, string second) =>
            first == second || (Numerals.Parse(first, '.') is { } number && number == Numerals.Parse(second, '.'));
        static bool IsOpen(string end) => Numerals.IsMissing(end) || Numerals.InfinitySign(end) != 0;
        var all = table.Sample.ConvertAll(row => (Start: row[left], End: row[right]))
            .FindAll(row => !Same(row.Start, row.End));
        var closed = all.FindAll(row => !IsOpen(row.End));
        return Follow(all) || Follow(closed) || Follow([.. Enumerable.Reverse(closed)]);
    }
}
