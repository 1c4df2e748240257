namespace OrleansLifetime.Statistics.Reading;

/// <summary>A file or sheet whose separator and header are known. Its rows can be read more than once.</summary>
internal sealed class SourceTable
{
    private const int LongestQuotation = 40;
    private readonly Func<RowCursor> open;
    private readonly List<SampleRow> firstRows;
    private readonly int headingLength;
    private readonly SampleRow? units;

    /// <param name="sample">The first rows that are not empty.</param>
    public SourceTable(string name, Func<RowCursor> open, List<SampleRow> sample, Heading heading)
    {
        (Name, this.open, firstRows, headingLength, Header) = (name, open, sample, heading.Length, heading.Names);
        units = heading.Units;
        LastSkippedLine = heading.Length == 0 ? 0 : sample[heading.Length - 1].Line;
        Titles = sample.GetRange(0, heading.Length).FindAll(row => !ReferenceEquals(row, Header));
        Sample = sample.GetRange(heading.Length, sample.Count - heading.Length).FindAll(row => !row.IsComment);
        Width = Header?.Cells.Length ?? Sample.Select(row => row.Width).DefaultIfEmpty().Max();
    }

    /// <summary>The file, and the sheet if it has one.</summary>
    public string Name { get; }

    /// <summary>What users call a row here: "line" or "row".</summary>
    public string RowWord { get; init; } = "line";

    /// <summary>What stands between cells, if it is one character.</summary>
    public char? Separator { get; init; }

    /// <summary>Whether each cell of a file of numbers has been made a row.</summary>
    public bool IsList { get; init; }

    /// <summary>Whether only spaces separate the cells, so that an empty one shifts the rest.</summary>
    public bool IsSpaced { get; init; }

    public SampleRow? Header { get; }

    /// <summary>The rows above the data, other than the header.</summary>
    public List<SampleRow> Titles { get; }

    /// <summary>The first rows of data.</summary>
    public List<SampleRow> Sample { get; }

    public int Width { get; }

    private long LastSkippedLine { get; }

    /// <summary>The rows below the header. The same cursor is returned for each.</summary>
    public IEnumerable<RowCursor> Rows()
    {
        using var cursor = open();
        while (cursor.MoveNext())
        {
            if (cursor.Line > LastSkippedLine)
            {
                yield return cursor;
            }
        }
    }

    /// <summary>The same rows with no column names, for a header that does not fit the columns.</summary>
    public SourceTable WithHeaderAsTitle() => new(Name, open, firstRows, new Heading(headingLength, null)) { RowWord = RowWord, Separator = Separator, IsSpaced = IsSpaced };

    public string NameOf(int column) => Header?[column] ?? "";

    /// <summary>The column for a message: its name in quotes, or its position.</summary>
    public string Label(int column) => NameOf(column).Length > 0 ? Quote(NameOf(column)) : $"column {column + 1}";

    /// <summary>The column as an option would take it.</summary>
    public string Argument(int column) =>
        NameOf(column) is { Length: > 0 and < LongestQuotation } name && name == AsArgument(name)
            && name != ReadOptions.None
        && Header!.Cells.Count(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) == 1
            ? name
            : $"{column + 1}";

    public string AllNames() => Join(Enumerable.Range(0, Width).Select(Label), 12);

    /// <summary>The unit of time that the heading gives a column, in its name or under it.</summary>
    public TimeUnit? UnitOf(int column) => TimeUnit.Named(units?[column].Trim('(', ')', '[', ']', ' ') ?? "")
        ?? ColumnNames.UnitIn(
            NameOf(column), Header?.Cells.Any(name => ColumnNames.Words(name).Contains("max")) is true);

    /// <summary>Whether the heading shows this, such as mm:ss, in a column's name or under it.</summary>
    public bool Shows(int column, string legend) =>
        $"{NameOf(column)} {units?[column]}".Contains(legend, StringComparison.OrdinalIgnoreCase);

    /// <summary>Refuses a row whose cells may have slipped into other columns.</summary>
    public void RefuseMisshapen(RowCursor row)
    {
        for (var column = Width; column < row.Width; column++)
        {
            if (!row.IsBlank(column))
            {
                throw Refuse(row.Line, $"it has {row.Copy().Width} cells, but the table has "
                    + $"{NumberText.Count(Width, "column")}. Name every column in the header, and put quotes around a "
                    + "cell that holds the separator.");
            }
        }

        if (IsSpaced && row.Width < Width)
        {
            throw Refuse(row.Line, $"it has {NumberText.Count(row.Width, "cell")}, but the table has {Width} columns, "
                + "and spaces do not show which is empty. Write NA in empty cells and keep spaces out of names, or "
                + "separate the columns with commas.");
        }
    }

    public bool HasNumbers(int column) => Sample.Exists(row => Numerals.IsTime(row[column]));

    public string At(long line, string cause) => $"{Name}, {RowWord} {line}: {cause}";

    public InputException Refuse(long line, string cause) => new(At(line, cause));

    public InputException Refuse(string cause) => new($"{Name}: {cause}");

    public static string Quote(string text) => $"'{(text.Length > LongestQuotation ? text[..LongestQuotation] + "..." : text).ReplaceLineEndings(" ")}'";

    /// <summary>A value as a shell would take it.</summary>
    public static string AsArgument(string value) =>
        value.Length > 0 && value.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.')
            ? value
            : $"\"{value}\"";

    /// <summary>Joins the first few items, and counts the rest.</summary>
    public static string Join(IEnumerable<string> items, int most = 8)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {all.Count - most} more" : "");
    }
}
