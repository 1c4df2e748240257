using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Says how a file was read, so that a user can see a misreading at once.</summary>
internal sealed class DataEcho(SourceTable table, Columns columns)
{
    private long emptyRows;
    private long comments;

    public long RowsOfNoUnits { get; set; }

    public static string Word(ObservationKind kind) => kind switch
    {
        ObservationKind.Exact => "failed",
        ObservationKind.RightCensored => "right-censored",
        ObservationKind.LeftCensored => "left-censored",
        ObservationKind.IntervalCensored => "interval-censored",
    };

    public void CountSkipped(bool isComment) => (isComment ? ref comments : ref emptyRows)++;

    public List<string> Sentences(List<DataGroup> groups, params string?[] notes)
    {
        var sentences = new List<string> { Counts(groups) };
        if (table.Header is not null || table.Width > 1)
        {
            var used = columns.Roles.Where(role => role.Column is not null).Select(role => $"{role.Role} from {table.Label(role.Column!.Value)}");
            var ignored = columns.Ignored(table).Where(column => table.NameOf(column).Length > 0 || table.Sample.Exists(row => row[column].Length > 0)).ToList();
            sentences.Add($"Took {string.Join(", ", used)}{(ignored.Count > 0 ? $"; ignored {SourceTable.Join(ignored.Select(table.Label), 20)}" : "")}.");
        }

        if (columns.Group is not null)
        {
            sentences.Add($"Found {NumberText.Count(groups.Count, "group")}: {SourceTable.Join(groups.Select(group => $"{SourceTable.Quote(group.Name!)} ({NumberText.Count(group.Data.Summarise().Units, "unit")})"))}.");
        }

        sentences.AddRange(notes.OfType<string>());
        var skipped = table.Titles.ConvertAll(title => $"{table.RowWord} {title.Line} ({SourceTable.Quote(title.ToString())})");
        skipped = skipped.Count > 0 ? [SourceTable.Join(skipped, 4)] : [];
        skipped.AddRange(new[] { (Count: emptyRows, Noun: "empty row"), (Count: comments, Noun: "comment"), (Count: RowsOfNoUnits, Noun: "zero-count row") }
            .Where(kind => kind.Count > 0).Select(kind => NumberText.Count(kind.Count, kind.Noun)));
        if (skipped.Count > 0)
        {
            sentences.Add($"Skipped {string.Join(", ", skipped)}.");
        }

        if (groups is [var only] && EndsWithItsSum(only.Data.Rows))
        {
            sentences.Add("The last time is the sum of all the others. If that row is a total, remove it.");
        }

        return sentences;
    }

    private string Counts(List<DataGroup> groups)
    {
        var units = new long[4];
        long rows = 0, late = 0;
        foreach (var group in groups)
        {
            rows += group.Data.Rows.Length;
            foreach (var row in group.Data.Rows)
            {
                units[(int)row.Kind] += row.Count;
                late += row.IsTruncated ? row.Count : 0;
            }
        }

        var kinds = Enumerable.Range(0, units.Length).Where(kind => units[kind] > 0).Select(kind => $"{NumberText.Count(units[kind])} {Word((ObservationKind)kind)}");
        return $"Read {NumberText.Count(rows, table.IsList ? "number" : "row")} from {table.Name} as {NumberText.Count(units.Sum(), "unit")}: {string.Join(", ", kinds)}"
            + (late > 0 ? $"; {NumberText.Count(late)} entered late." : ".");
    }

    private static bool EndsWithItsSum(ReadOnlySpan<Observation> rows)
    {
        var sum = 0.0;
        foreach (var row in rows[..^1])
        {
            sum += row.Left;
        }

        return rows.Length > 3 && Math.Abs(sum - rows[^1].Left) < 1e-9 * sum;
    }
}
