using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>The pass that reads every row of a table into groups, and accounts for each row that it does not use.</summary>
internal sealed class TableReader
{
    private const int MaximumGroups = 10_000;

    private readonly SourceTable table;
    private readonly Columns columns;
    private readonly int[] ignored;
    private readonly DecimalMark decimalMark;
    private readonly StatusColumn? status;
    private readonly RowReader rowReader;
    private readonly CellLookup<GroupBuilder>? groupLookup;
    private readonly List<GroupBuilder> groups = [];
    private readonly DataEcho echo;
    private string? nonPositiveTime;
    private bool hasNegativeTime;

    public TableReader(SourceTable table, ReadOptions options)
    {
        this.table = table;
        columns = new ColumnChoice(table, options).Choose();
        ignored = columns.Ignored(table);
        decimalMark = DecimalMark.Find(table, columns, options.DecimalMark);
        status = columns.Status is { } statusColumn ? new StatusColumn(table, statusColumn, options.Failed) : null;
        rowReader = new RowReader(table, columns, decimalMark.Mark, status);
        echo = new DataEcho(table, columns);
        if (columns.Group is { } groupColumn)
        {
            groupLookup = new CellLookup<GroupBuilder>(groupColumn, FindGroup);
        }
        else
        {
            groups.Add(new GroupBuilder(null));
        }
    }

    public DataSet Read()
    {
        long rows = 0, units = 0;
        foreach (var row in table.Rows())
        {
            if (IsSkipped(row))
            {
                continue;
            }

            RefuseSummary(row);
            var observation = rowReader.Read(row);
            if (observation.Count == 0)
            {
                echo.RowsOfNoUnits++;
                continue;
            }

            units += observation.Count;
            if (++rows > DataReader.MaximumRows || units > int.MaxValue)
            {
                throw table.Refuse(row.Line, $"the data exceed the limit of {NumberText.Count(DataReader.MaximumRows, "row")} and {NumberText.Count(int.MaxValue, "unit")}. Tied rows can share one row with a count.");
            }

            NoteNonPositive(observation, row.Line);
            (groupLookup?.Read(row) ?? groups[0]).Add(observation);
        }

        if (rows == 0)
        {
            throw table.Refuse("there are no rows of data.");
        }

        var built = groups.ConvertAll(group => group.Build(zeroIsOrigin: !hasNegativeTime));
        return new DataSet(table.Name, built, echo.Sentences(built, status?.Conclude(), decimalMark.Note), nonPositiveTime);
    }

    private bool IsSkipped(RowCursor row)
    {
        // Nearly every row has a digit where a time begins, which spares it the full test.
        if (row.Bytes(0) is not [(byte)'#', ..] && (StartsWithDigit(row, columns.Time ?? columns.Left) || StartsWithDigit(row, columns.Right)))
        {
            return false;
        }

        var copy = row.Copy();
        if (!copy.IsComment && !copy.IsEmpty)
        {
            return false;
        }

        echo.CountSkipped(copy.IsComment);
        return true;
    }

    private static bool StartsWithDigit(RowCursor row, int? column) => column is { } at && row.Bytes(at) is [>= (byte)'0' and <= (byte)'9', ..];

    /// <summary>A spreadsheet's row of totals would otherwise be one more, very long, life.</summary>
    private void RefuseSummary(RowCursor row)
    {
        const int LongestLabel = 16;
        foreach (var column in ignored)
        {
            if (row.Bytes(column) is { Length: >= 3 and <= LongestLabel } and [>= (byte)'A', ..] bytes && !bytes.ContainsAnyInRange((byte)'0', (byte)'9')
                && row.Text(column).TrimEnd(':').ToLowerInvariant() is "total" or "totals" or "grand total" or "subtotal" or "sum" or "mean" or "average" or "median" or "summe" or "gesamt")
            {
                throw table.Refuse(row.Line, $"{SourceTable.Quote(row.Text(column))} in {table.Label(column)} marks a summary of other rows, not a unit. Remove the row, or reword the cell if it is a unit.");
            }
        }
    }

    private void NoteNonPositive(Observation row, long line)
    {
        var isNegative = row.Right < 0 || (row.Left < 0 && double.IsFinite(row.Left)) || (row.Entry < 0 && row.IsTruncated);
        hasNegativeTime |= isNegative;
        if (nonPositiveTime is null && (isNegative || row.Right == 0 || (row.Left == 0 && row.Kind == ObservationKind.RightCensored)))
        {
            nonPositiveTime = table.At(
                line,
                isNegative ? "a time is negative, which a lifetime cannot be. Correct it, or choose a model on the real line, such as normal."
                : row.Right == 0 ? "a time is zero, but a lifetime must be positive. If the unit failed before the first reading, left-censor it there: write <1 for a failure before time 1."
                : "a unit is censored at time zero, which says nothing about its life. Remove the row.");
        }
    }

    private GroupBuilder FindGroup(string name, long line)
    {
        if (name.Length == 0)
        {
            throw table.Refuse(line, $"the group in {table.Label(columns.Group!.Value)} is empty. Fill it in, or add --group none to pool the rows.");
        }

        if (groups.Find(group => name.Equals(group.Name, StringComparison.OrdinalIgnoreCase)) is { } known)
        {
            return known;
        }

        groups.Add(new GroupBuilder(name));
        return groups.Count <= MaximumGroups ? groups[^1] : throw table.Refuse(line, $"there are more than {NumberText.Count(MaximumGroups, "group")}. Choose another column with --group, or add --group none.");
    }
}
