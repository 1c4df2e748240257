using OrleansLifetime.Statistics;

namespace OrleansLifetime.Reports.Tables;

/// <summary>RFC 4180, with every digit of each number. Notes are left out: they are not data.</summary>
internal static class CsvTable
{
    public static void Write(TextWriter writer, Table table, bool withTitle)
    {
        if (withTitle)
        {
            writer.WriteLine(Escape("# " + table.Title));
        }

        writer.WriteLine(string.Join(',', table.CsvColumns.Select(Escape)));
        foreach (var row in table.Rows)
        {
            WriteRow(writer, row);
        }
    }

    /// <summary>For output too long to hold in a <see cref="Table"/>.</summary>
    public static void WriteRow(TextWriter writer, params ReadOnlySpan<Cell> cells)
    {
        for (var i = 0; i < cells.Length; i++)
        {
            writer.Write(i > 0 ? "," : "");
            writer.Write(cells[i].Value is { } number ? NumberText.Exact(number) : Escape(cells[i].Display ?? ""));
        }

        writer.WriteLine();
    }

    /// <summary>Quotes text where needed, and puts an apostrophe before what a spreadsheet would run as a formula.</summary>
    public static string Escape(string text)
    {
        text = PlainText.OneLine(text);
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
        {
            text = "'" + text;
        }

        return text.AsSpan().ContainsAny(',', '"', ';') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
