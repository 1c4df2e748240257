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
            var orWeight = ColumnNames.IsWeight(table.NameOf(column)) ? $" For sampling weights, add --weight {argument}." : "";
            return new Refuse($"{label} may be the number of units in each row. {advice}{orWeight}");
        }

        var isLabel = role == ColumnRole.Identifier || (contents.IsRowNumber(column) && table.NameOf(column).Length <= 1);
        if (isLabel || contents.Numbers(column).Min() < 0 || !IntervalsFollowOn())
        {
            return null;
        }

        var doubt = $"{label} may be the number of units in each row, as the intervals follow on like inspections. {advice}";
        return options is { NamesTimes: true, Status: ReadOptions.None } ? new Warn(doubt) : new Refuse(doubt);
    }

    private Warn? CouldBeWeight(int column) =>
        options.Weight is null && ColumnNames.IsWeight(table.NameOf(column)) && !contents.Numbers(column).TrueForAll(double.IsInteger)
            ? new Warn($"{table.Label(column)} was ignored, so all units count alike. To weight them by it, add --weight {table.Argument(column)}; if not, add --weight none.")
            : null;

    /// <summary>Whether each closed interval starts where the last ended, in either order. A further group may start again.</summary>
    private bool IntervalsFollowOn()
    {
        if (columns is not { Left: { } left, Right: { } right })
        {
            return false;
        }

        static bool Follow(List<(string Start, string End)> rows)
        {
            var steps = rows.Zip(rows.Skip(1), (last, next) => (Follows: Same(next.Start, last.End), Restarts: Same(next.Start, rows[0].Start))).ToList();
            return steps.TrueForAll(step => step.Follows || step.Restarts) && steps.Count(step => step.Follows) > steps.Count(step => !step.Follows);
        }

        static bool Same(string first, string second) => first == second || (Numerals.Parse(first, '.') is { } number && number == Numerals.Parse(second, '.'));
        static bool IsOpen(string end) => Numerals.IsMissing(end) || Numerals.InfinitySign(end) != 0;
        var all = table.Sample.ConvertAll(row => (Start: row[left], End: row[right])).FindAll(row => !Same(row.Start, row.End));
        var closed = all.FindAll(row => !IsOpen(row.End));
        return Follow(all) || Follow(closed) || Follow([.. Enumerable.Reverse(closed)]);
    }
}
