using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Reads a status column by its words or by --failed, and remembers what it took each value to mean.</summary>
internal sealed class StatusColumn
{
    private readonly SourceTable table;
    private readonly int column;
    private readonly IReadOnlyList<string> failed;
    private readonly CellLookup<ObservationKind> lookup;
    private readonly List<(string Value, ObservationKind Kind)> seen = [];

    // How many values mean no failure, and the line of an empty one among them.
    private int unfailed;
    private long? blankUnfailed;

    public StatusColumn(SourceTable table, int column, ReadOptions options)
    {
        (this.table, this.column, failed) = (table, column, options.Failed);
        lookup = new CellLookup<ObservationKind>(column, (value, line) =>
        {
            var kind = failed.Count > 0 ? AsStated(value, line) : AsWritten(value, line);
            var belowLimit = options.CensoredLeft && kind == ObservationKind.RightCensored
                && !value.StartsWith("right", StringComparison.OrdinalIgnoreCase);
            unfailed += kind == ObservationKind.RightCensored ? 1 : 0;
            blankUnfailed ??= kind == ObservationKind.RightCensored && value.Length == 0 ? line : null;
            kind = belowLimit ? ObservationKind.LeftCensored : kind;
            seen.Add((value, kind));
            return kind;
        });
    }

    public ObservationKind Read(RowCursor row) => lookup.Read(row);

    /// <summary>Checks --failed against all the values seen, and says what each meant.</summary>
    public string Conclude()
    {
        if (unfailed > 1 && blankUnfailed is { } blank)
        {
            throw Missing(blank);
        }

        if (failed.Count > 0 && unfailed == seen.Count
            && (seen.Count > 1 || StatusWords.KindOf(seen[0].Value) == ObservationKind.Exact))
        {
            throw table.Refuse($"no row has the status {Quoted(failed)} given to --failed. {table.Label(column)} holds {Quoted(seen.Select(status => status.Value))}.");
        }

        var meanings = seen.GroupBy(status => status.Kind).OrderBy(kind => kind.Key)
            .Select(kind => $"{Quoted(kind.Select(status => status.Value))} as {DataEcho.Word(kind.Key)}");
        return $"Took the status {string.Join("; ", meanings)}.";
    }

    private ObservationKind AsStated(string value, long line)
    {
        if (failed.Any(stated => Same(stated.Trim(), value)))
        {
            return ObservationKind.Exact;
        }

        if (value.Length > 0 && (Numerals.IsMissing(value) || value[0] == '#') && !Same(value, "none") && value != "-")
        {
            throw Missing(line);
        }

        return StatusWords.KindOf(value) switch
        {
            ObservationKind.Exact when failed.Any(stated => StatusWords.KindOf(stated) == ObservationKind.Exact) => throw table.Refuse(
                line, $"the status {SourceTable.Quote(value)} reads as a failure, but --failed does not list it. Repeat --failed for each such value."),
            ObservationKind.LeftCensored => ObservationKind.LeftCensored,
            ObservationKind.IntervalCensored => ObservationKind.IntervalCensored,
            ObservationKind.Exact or ObservationKind.RightCensored or null => ObservationKind.RightCensored,
        };
    }

    private ObservationKind AsWritten(string value, long line) =>
        StatusWords.KindUnder(table.NameOf(column), value, table.Sample.Select(row => row[column])) ?? throw (
            Numerals.IsMissing(value) ? Missing(line)
            : Numerals.IsNumber(value) ? table.Refuse(
                $"the status in {table.Label(column)} is coded as numbers, and programs disagree on what they mean. "
                + "Say which value means a failure, as in --failed 1 or --failed 0. If it counts the units in each "
                + $"row, add --count {table.Argument(column)}; if it is neither, add --status none.")
            : table.Refuse(
                line,
                $"the status {SourceTable.Quote(value)} in {table.Label(column)} is not one that is known (F or failed; S, suspended, censored or running). "
                + "Correct it, or name the value that means a failure with --failed. If this is no status, add --status none."));

    private InputException Missing(long line) => table.Refuse(
        line, $"the status in {table.Label(column)} is missing. Fill it in or remove the row. Where only one kind of row is marked, say with --failed which value is a failure (\"\" for an empty cell).");

    private static bool Same(string stated, string value) =>
        stated.Equals(value, StringComparison.OrdinalIgnoreCase)
        || (Numerals.Parse(stated, '.') is { } number && (number == Numerals.Parse(value, '.') || number == Numerals.Parse(value, ',')));

    private static string Quoted(IEnumerable<string> values) => SourceTable.Join(values.Distinct().Select(SourceTable.Quote));
}
