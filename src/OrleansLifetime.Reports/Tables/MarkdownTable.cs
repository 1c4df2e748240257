using System.Text;

namespace OrleansLifetime.Reports.Tables;

internal static class MarkdownTable
{
    public static void Write(TextWriter writer, Table table)
    {
        if (table.Title.Length > 0)
        {
            writer.WriteLine($"**{Escape(table.Title).Trim()}**");
            writer.WriteLine();
        }

        var grid = new Grid(table, cell => Escape(cell.Display ?? ""));
        var rules = grid.Widths.Select((width, column) => new string('-', Math.Max(1, width - 1)) + (table.IsNumeric(column) ? ':' : '-'));
        foreach (var row in grid.Rows.Prepend([.. rules]).Prepend(grid.Header))
        {
            writer.WriteLine($"| {string.Join(" | ", row)} |");
        }

        foreach (var note in table.Notes)
        {
            writer.WriteLine();
            writer.WriteLine(Escape(note));
        }
    }

    private static string Escape(string text)
    {
        var escaped = new StringBuilder();
        foreach (var letter in PlainText.OneLine(text))
        {
            escaped.Append(@"\`*_[]<>|&~$#".Contains(letter) ? "\\" : "").Append(letter);
        }

        return escaped.ToString();
    }
}
