using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Says how a file was read, so that a user can see a misreading at once.</summary>
/// <param name="columns">Null for a chart, which gives its own account of them.</param>
internal sealed class DataEcho(SourceTable table, Columns? columns)
{
    private readonly List<string> notes = [];
    private long emptyRows;
    private long comments;

    /// <summary>The rows of the file that held units.</summary>
    public long Rows { get; set; }

    public long RowsOfNoUnits { get; set; }

    public List<string> Warnings { get; } = [];

    public bool CountsFromDates => columns?.From is not null;

    public static string Word(ObservationKind kind) => kind switch
    {
        ObservationKind.Exact => "failed",
        ObservationKind.RightCensored => "right-censored",
        ObservationKind.LeftCensored => "left-censored",
        ObservationKind.IntervalCensored => "interval-censored",
    };

    /// <summary>Whether the row is empty or a comment, which is then counted.</summary>
    public bool Skips(SampleRow row)
    {
        comments += row.IsComment ? 1 : 0;
        emptyRows += row is { IsComment: false, IsEmpty: true } ? 1 : 0;
        return row.IsComment || row.IsEmpty;
    }

    public void Note(string? sentence) => notes.AddRange(sentence is null ? [] : [sentence]);

    public void Warn(string sentence) => Warnings.Add(sentence);

    public List<string> Sentences(List<DataGroup> groups)
    {
        var sentences = new List<string> { Counts(groups) };
        if (columns is not null && (table.Header is not null || table.Width > 1))
        {
            var used = columns.Roles.Where(role => role.Column is not null)
                .GroupBy(role => role.Role, role => table.Label(role.Column!.Value))
                .Select(role => $"{role.Key} from {string.Join(" and ", role)}");
            var ignored = columns.Unused(table)
                .Where(column => table.NameOf(column).Length > 0 || table.Sample.Exists(row => row[column].Length > 0))
                .ToList();
            sentences.Add($"Took {string.Join(", ", used)}{(ignored.Count > 0 ? $"; ignored {SourceTable.Join(ignored.Select(table.Label), 20)}" : "")}.");
        }

        if (columns?.Group is not null)
        {
            sentences.Add($"Found {NumberText.Count(groups.Count, "group")}: {SourceTable.Join(groups.Select(group => $"{SourceTable.Quote(group.Name!)} ({NumberText.Count(group.Data.Summarise().Units, "unit")})"))}.");
        }

        sentences.AddRange(notes);
        var skipped = table.Titles.ConvertAll(title => $"{table.RowWord} {title.Line} ({SourceTable.Quote(title.ToString())})");
        skipped = skipped.Count > 0 ? [SourceTable.Join(skipped, 4)] : [];
        skipped.AddRange(new[] { (Count: emptyRows, Noun: "empty row"), (Count: comments, Noun: "comment"), (Count: RowsOfNoUnits, Noun: "zero-count row") }
            .Where(kind => kind.Count > 0).Select(kind => NumberText.Count(kind.Count, kind.Noun)));
        if (skipped.Count > 0)
        {
            sentences.Add($"Skipped {string.Join(", ", skipped)}.");
        }

        if (columns is not null && groups is [var only] && EndsWithItsSum(only.Data.Rows))
        {
            sentences.Add("The last time is the sum of all the others. If that row is a total, remove it.");
        }

        return sentences;
    }

    private string Counts(List<DataGroup> groups)
    {
        var units = new long[4];
        long late = 0, selected = 0;
        foreach (var group in groups)
        {
            foreach (var row in group.Data.Rows)
            {
                units[(int)row.Kind] += row.Count;
                late += row.EntersLate ? row.Count : 0;
                selected += row.IsRightTruncated ? row.Count : 0;
            }
        }

        var kinds = Enumerable.Range(0, units.Length).Where(kind => units[kind] > 0).Select(kind => $"{NumberText.Count(units[kind])} {Word((ObservationKind)kind)}");
        return $"Read {NumberText.Count(Rows, table.IsList ? "number" : "row")} from {table.Name} as "
            + $"{NumberText.Count(units.Sum(), "unit")}: {string.Join(", ", kinds)}"
            + (late > 0 ? $"; {NumberText.Count(late)} entered late" : "")
            + (selected > 0 ? $"; {NumberText.Count(selected)} right-truncated." : ".");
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
