namespace OrleansLifetime.Statistics.Reading;

/// <summary>One of the first rows of a file, kept to work out its layout.</summary>
internal sealed record SampleRow(long Line, string[] Cells)
{
    private const int SampleSize = 200;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>The number of cells, without the empty ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public string FirstFilled => Array.Find(Cells, cell => cell.Length > 0) ?? "";

    /// <summary>Empty, a ruled line or a code fence.</summary>
    public bool IsEmpty => Array.TrueForAll(Cells, IsRule) || FirstFilled.StartsWith("```", StringComparison.Ordinal);

    /// <summary>The space tells a comment from an id such as #12 and from a spreadsheet's #N/A.</summary>
    public bool IsComment => this[0] is ['#', ' ', ..] || (this[0] == "#" && Width == 1);

    public bool HasNumber => Array.Exists(Cells, Numerals.IsTime);

    /// <summary>A number, a number with a unit of life, or a date.</summary>
    public bool HasValue =>
        HasNumber || Array.Exists(Cells, cell => Quantity.Of(cell) is { IsKnown: true } || Dates.IsDate(cell));

    /// <summary>The first rows that are not empty.</summary>
    public static List<SampleRow> Take(RowCursor cursor)
    {
        using (cursor)
        {
            var rows = new List<SampleRow>();
            while (rows.Count < SampleSize && cursor.MoveNext())
            {
                if (cursor.Copy() is { IsEmpty: false } row)
                {
                    rows.Add(row);
                }
            }

            return rows;
        }
    }

    public override string ToString() => string.Join(' ', Cells.Where(cell => cell.Length > 0));

    private static bool IsRule(string cell) =>
        cell.Length == 0 || (cell.Length >= 3 && cell.AsSpan().Trim("-=_:+| ").IsEmpty) || cell is @"\hline" or @"\toprule" or @"\midrule" or @"\bottomrule";
}
