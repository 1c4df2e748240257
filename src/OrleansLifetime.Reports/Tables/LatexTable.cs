namespace OrleansLifetime.Reports.Tables;

/// <summary>A floating table that needs only booktabs.</summary>
internal static class LatexTable
{
    public static void Write(TextWriter writer, Table table)
    {
        var grid = new Grid(table, LatexText.Of);
        var alignment = string.Concat(table.Columns.Select((_, column) => table.IsNumeric(column) ? 'r' : 'l'));
        writer.WriteLine(@"\begin{table}[htbp] % needs \usepackage{booktabs}");
        writer.WriteLine(@"  \centering");
        writer.WriteLine($@"  \caption{{{LatexText.Escape(table.Title)}}}");
        writer.WriteLine($@"  \begin{{tabular}}{{{alignment}}}");
        writer.WriteLine(@"    \toprule");
        writer.WriteLine($@"    {string.Join(" & ", grid.Header)} \\");
        writer.WriteLine(@"    \midrule");
        foreach (var row in grid.Rows)
        {
            writer.WriteLine($@"    {string.Join(" & ", row)} \\");
        }

        writer.WriteLine(@"    \bottomrule");
        writer.WriteLine(@"  \end{tabular}");
        foreach (var note in table.Notes)
        {
            writer.WriteLine($@"  \par\smallskip{{\footnotesize {LatexText.Escape(note)}\par}}");
        }

        writer.WriteLine(@"\end{table}");
    }
}
