using OrleansLifetime.Statistics;

namespace OrleansLifetime.Reports.Tables;

internal static class TableWriter
{
    public static string[] FormatNames => ["table", "json", "csv", "markdown", "latex"];

    /// <summary>Null for JSON, which is no table.</summary>
    public static TableFormat? FormatNamed(string name) => OptionText.Choice(name, "--format", FormatNames) switch
    {
        "json" => null,
        "csv" => TableFormat.Csv,
        "markdown" => TableFormat.Markdown,
        "latex" => TableFormat.Latex,
        _ => TableFormat.Text,
    };

    /// <summary>Writes the tables with an empty line between them.</summary>
    public static void Write(TextWriter writer, IReadOnlyList<Table> tables, TableFormat format)
    {
        for (var i = 0; i < tables.Count; i++)
        {
            if (i > 0)
            {
                writer.WriteLine();
            }

            switch (format)
            {
                case TableFormat.Csv:
                    CsvTable.Write(writer, tables[i], withTitle: tables.Count > 1);
                    break;
                case TableFormat.Markdown:
                    MarkdownTable.Write(writer, tables[i]);
                    break;
                case TableFormat.Latex:
                    LatexTable.Write(writer, tables[i]);
                    break;
                case TableFormat.Text:
                    TextTable.Write(writer, tables[i]);
                    break;
            }
        }
    }

    public static string Render(IReadOnlyList<Table> tables, TableFormat format)
    {
        using var writer = new StringWriter { NewLine = "\n" };
        Write(writer, tables, format);
        return writer.ToString();
    }
}
