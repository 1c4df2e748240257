namespace OrleansLifetime.Reports.Tables;

/// <summary>One table of results, in no particular format. All its text is plain: each format escapes it.</summary>
internal sealed class Table(string title, params IReadOnlyList<string> columns)
{
    private readonly List<Cell[]> rows = [];

    public string Title => title;

    public IReadOnlyList<string> Columns => columns;

    /// <summary>Programs read a CSV file by its headers, so those stay as they were released.</summary>
    public IReadOnlyList<string> CsvColumns { get => field ?? Columns; init; }

    public IReadOnlyList<Cell[]> Rows => rows;

    /// <summary>Sentences shown under the table.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Adds a row; a short one is filled with empty cells.</summary>
    public Table Add(params ReadOnlySpan<Cell> cells)
    {
        var row = new Cell[columns.Count];
        cells.CopyTo(row);
        rows.Add(row);
        return this;
    }

    /// <summary>A column with any number in it is set flush right.</summary>
    public bool IsNumeric(int column) => rows.Exists(row => row[column].Value is not null);
}
