using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>The pass that reads every row of a table into groups, and accounts for each row that it does not use.</summary>
internal sealed class TableReader
{
    private readonly SourceTable table;
    private readonly Columns columns;
    private readonly int[] ignored;
    private readonly DecimalMark decimalMark;
    private readonly RowReader rowReader;
    private readonly CovariateCells? covariates;
    private readonly DataEcho echo;
    private readonly RowCollector collector;
    private readonly Func<RowCursor, GroupBuilder> groupOf;

    public TableReader(SourceTable table, ReadOptions options)
    {
        this.table = table;
        var contents = new ColumnContents(table);
        (columns, var warnings) = UnusedColumns.Settle(
            table, options, contents, new ColumnChoice(table, options, contents).Choose());
        ignored = columns.Unused(table);
        decimalMark = DecimalMark.Find(
            table, [.. NumberColumns(), .. CovariateCells.NumberColumns(table, columns, options)], columns.Count is { } count ? [count] : [], options.DecimalMark);
        rowReader = new RowReader(table, columns, options, decimalMark.Mark);
        covariates = columns.Covariates is [] ? null : new CovariateCells(table, columns, options, decimalMark.Mark);
        echo = new DataEcho(table, columns);
        warnings.ForEach(echo.Warn);
        collector = new RowCollector(table, echo, options.Limits.Rows);
        var whole = columns.Group is null ? collector.Group(null, 0) : null;
        groupOf = columns.Group is { } group ? new CellLookup<GroupBuilder>(group, FindGroup).Read : _ => whole!;
    }

    public DataSet Read()
    {
        foreach (var row in table.Rows())
        {
            if (IsSkipped(row))
            {
                continue;
            }

            RefuseSummary(row);
            var (first, second) = rowReader.Read(row);
            if (first.Count == 0)
            {
                echo.RowsOfNoUnits++;
                continue;
            }

            if ((covariates is null ? 0 : covariates.Read(row)) is not { } setting)
            {
                continue;
            }

            echo.Rows++;
            collector.Add(groupOf(row), first with { Setting = setting }, row.Line);
            if (second is { } beside)
            {
                collector.Add(groupOf(row), beside with { Setting = setting }, row.Line);
            }
        }

        if (echo.Rows > 0)
        {
            rowReader.Conclude(echo);
        }

        echo.Note(decimalMark.Note);
        return collector.Build(covariates?.Build(echo)) with
        {
            Roles = [.. columns.Roles.Where(role => role.Column is not null).Select(role => (role.Role, role.Column!.Value))],
        };
    }

    /// <summary>Not the dates, which need no decimal mark.</summary>
    private int[] NumberColumns()
    {
        var times = columns.From is null
            ? columns.Times
            : new[] { columns.Entry, columns.SeenBy }.OfType<int>().Where(table.HasNumbers);
        return [.. times, .. new[] { columns.Count, columns.Weight }.OfType<int>()];
    }

    private bool IsSkipped(RowCursor row)
    {
        // Nearly every row has a digit where a time begins, which spares it the full test.
        bool HasDigit(int? column) => column is { } at && row.StartsWithDigit(at);
        if (row.Bytes(0) is not [(byte)'#', ..]
            && (HasDigit(columns.From ?? columns.Time ?? columns.Left)
                || HasDigit(columns.Right ?? columns.Suspensions)))
        {
            return false;
        }

        return echo.Skips(row.Copy());
    }

    /// <summary>A spreadsheet's row of totals would otherwise be one more, very long, life.</summary>
    private void RefuseSummary(RowCursor row)
    {
        const int LongestLabel = 16;
        foreach (var column in ignored)
        {
            if (row.Bytes(column) is { Length: >= 3 and <= LongestLabel } and [>= (byte)'A', ..] bytes && !bytes.ContainsAnyInRange((byte)'0', (byte)'9')
                && ColumnNames.IsSummary(row.Text(column)))
            {
                throw table.Refuse(row.Line, $"{SourceTable.Quote(row.Text(column))} in {table.Label(column)} marks a summary of other rows, not a unit. Remove the row, or reword the cell if it is a unit.");
            }
        }
    }

    private GroupBuilder FindGroup(string name, long line) => name.Length > 0
        ? collector.Group(name, line)
        : throw table.Refuse(line, $"the group in {table.Label(columns.Group!.Value)} is empty. "
            + "Fill it in, or add --group none to pool the rows.");
}
