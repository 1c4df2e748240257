namespace OrleansLifetime.Reports.Tables;

/// <summary>A table's header and cells as text, padded so that the columns line up.</summary>
internal sealed class Grid
{
    public Grid(Table table, Func<Cell, string> show)
    {
        var count = table.Columns.Count;
        Header = new string[count];
        Widths = new int[count];
        Rows = new string[table.Rows.Count][];
        for (var row = 0; row < Rows.Length; row++)
        {
            Rows[row] = new string[count];
        }

        for (var column = 0; column < count; column++)
        {
            Header[column] = show(table.Columns[column]);
            var width = Header[column].Length;
            for (var row = 0; row < Rows.Length; row++)
            {
                Rows[row][column] = show(table.Rows[row][column]);
                width = Math.Max(width, Rows[row][column].Length);
            }

            Widths[column] = width;
            var flushRight = table.IsNumeric(column);
            foreach (var line in Rows.Append(Header))
            {
                line[column] = flushRight ? line[column].PadLeft(width) : line[column].PadRight(width);
            }
        }
    }

    public string[] Header { get; }

    public string[][] Rows { get; }

    public int[] Widths { get; }
}
