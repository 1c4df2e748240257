namespace OrleansLifetime.Reports.Tables;

internal static class TextTable
{
    private const string Gap = "  ";

    public static void Write(TextWriter writer, Table table)
    {
        if (table.Title.Length > 0)
        {
            writer.WriteLine(PlainText.OneLine(table.Title));
        }

        var grid = new Grid(table, cell => PlainText.OneLine(cell.Display ?? ""));
        writer.WriteLine(string.Join(Gap, grid.Header).TrimEnd());
        writer.WriteLine(string.Join(Gap, Array.ConvertAll(grid.Widths, width => new string('-', width))));
        foreach (var row in grid.Rows)
        {
            writer.WriteLine(string.Join(Gap, row).TrimEnd());
        }

        foreach (var note in table.Notes)
        {
            writer.WriteLine(PlainText.OneLine(note));
        }
    }
}
