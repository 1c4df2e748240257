namespace OrleansLifetime.Statistics.Reading;

/// <summary>
/// The rule: a column is never ignored in silence if it could change the meaning of the rows. A row says when, what
/// happened then, and to how many. So every column that no option or name has claimed is asked whether it could say one
/// of those things better than the columns chosen. It is read where that is sure, refused where it is likely, warned of
/// where it is possible, and otherwise ignored.
/// </summary>
internal sealed partial class UnusedColumns
{
    private readonly SourceTable table;
    private readonly ReadOptions options;
    private readonly ColumnContents contents;
    private readonly List<string> warnings = [];
    private Columns columns;

    private UnusedColumns(SourceTable table, ReadOptions options, ColumnContents contents, Columns chosen) =>
        (this.table, this.options, this.contents, columns) = (table, options, contents, chosen);

    /// <exception cref="InputException">A column leaves the meaning of the rows in doubt.</exception>
    public static (Columns Columns, List<string> Warnings) Settle(
        SourceTable table, ReadOptions options, ColumnContents contents, Columns chosen) =>
        new UnusedColumns(table, options, contents, chosen).Settle();

    private (Columns, List<string>) Settle()
    {
        contents.Survey(columns.Unused(table));

        // When?
        Ask(CouldBeTheTime, CouldBeDates, CouldBeReturns, IsNamedAsTheTime);
        RequireTimes();

        // What happened then, and to how many?
        Ask(CouldBeMarks, CouldBeWithdrawalDates, CouldBeSuspensions, CouldBeStatusWords, CouldBeCount, CouldBeStatus,
            HasNoName);
        RequireStatusIfDescribed();
        Ask(CouldBeUnits, CouldBeTwoOutcomes, CouldBeOtherCounts, CouldBeWeight, CouldBeTruncation);
        return (columns, warnings);
    }

    /// <summary>
    /// Puts each question, in turn, to every column that is still unused. Null is no objection to ignoring it.
    /// </summary>
    private void Ask(params Func<int, Verdict?>[] questions)
    {
        foreach (var question in questions)
        {
            foreach (var column in columns.Unused(table))
            {
                switch (question(column))
                {
                    case Read(var reading):
                        columns = reading;
                        break;
                    case Refuse(var doubt):
                        throw table.Refuse(doubt);
                    case Warn(var doubt):
                        warnings.Add(doubt);
                        break;
                }
            }
        }
    }

    private Refuse? HasNoName(int column)
    {
        if (options.HasColumns || column == 0 || table.NameOf(column).Length > 0 || !table.HasNumbers(column)
            || contents.IsRowNumber(column))
        {
            return null;
        }

        var choice = columns.Time is { } time
            ? $"--time {table.Argument(time)}"
            : $"--left {table.Argument(columns.Left!.Value)}";
        return new Refuse(
            $"{table.Label(column)} has numbers but no name. Name it in the header, or add {choice} to ignore it.");
    }

    private ColumnRole RoleOf(int column) => ColumnNames.RoleOf(table.NameOf(column));

    private string Examples(int column, int most = 3) =>
        SourceTable.Join(contents.Values(column).Select(SourceTable.Quote), most);

    private abstract record Verdict;

    private sealed record Read(Columns Columns) : Verdict;

    /// <param name="Doubt">Names the column, the doubt and the option that settles it; as does a warning's.</param>
    private sealed record Refuse(string Doubt) : Verdict;

    private sealed record Warn(string Doubt) : Verdict;
}
