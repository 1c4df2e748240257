namespace OrleansLifetime.Reports.Tables;

/// <summary>A floating table that needs only booktabs. A wide one is set smaller, and a long one continues in further floats.</summary>
internal static class LatexTable
{
    private const int RowsPerFloat = 36;
    private const int LongestUnwrapped = 44;

    /// <summary>In widths of a digit.</summary>
    private const double AverageLetter = 0.96;

    /// <summary>The article class's line, in points; journals give more.</summary>
    private const double LineWidth = 345;

    /// <summary>Each size with the width of a digit and the space beside each column, in points.</summary>
    private static readonly (string Command, double Digit, double Gap)[] Sizes =
        [("", 5, 6), (@"\small", 4.6, 4), (@"\footnotesize", 4.25, 3), (@"\scriptsize", 3.95, 2)];

    public static void Write(TextWriter writer, Table table)
    {
        var grid = new Grid(table, LatexText.Of);
        var columns = Enumerable.Range(0, table.Columns.Count).ToList();
        var headers = columns.ConvertAll(column => HeaderLines(table, column));
        var lengths = columns.ConvertAll(column => Math.Max(LongestCell(table, column), headers[column].Max(line => line.Length)));
        double WidthAt((string, double Digit, double Gap) size) => lengths.Sum(length => (Math.Min(length, LongestUnwrapped) * size.Digit * AverageLetter) + (2 * size.Gap));
        var size = Sizes.FirstOrDefault(size => WidthAt(size) <= LineWidth, Sizes[^1]);
        var alignment = string.Concat(columns.Select(column => lengths[column] > LongestUnwrapped ? @"p{0.42\linewidth}" : table.IsNumeric(column) ? "r" : "l"));
        var header = columns.Select(column => headers[column] is [var top, var bottom]
            ? $@"\shortstack[r]{{{LatexText.Escape(top)}\\{LatexText.Escape(bottom)}}}"
            : grid.Header[column]);

        var floats = Math.Max(1, Math.Ceiling((double)grid.Rows.Length / RowsPerFloat));
        var parts = grid.Rows.Chunk(Math.Max(1, (int)Math.Ceiling(grid.Rows.Length / floats))).DefaultIfEmpty([]).ToList();
        foreach (var (index, rows) in parts.Index())
        {
            // LaTeX holds only a few floats at a time.
            writer.WriteLine(index == 0 ? @"\begin{table}[htbp] % needs \usepackage{booktabs}" : @"\clearpage\begin{table}[htbp]\addtocounter{table}{-1}");
            writer.WriteLine(@"  \centering");
            writer.WriteLine($@"  \caption{{{LatexText.Escape(table.Title)}{(index > 0 ? " (continued)" : "")}}}");
            writer.WriteLine(size.Command.Length == 0 ? @"  \smallskip" : FormattableString.Invariant($@"  \smallskip{size.Command}\setlength{{\tabcolsep}}{{{size.Gap}pt}}"));
            writer.WriteLine($@"  \begin{{tabular}}{{{alignment}}}");
            writer.WriteLine(@"    \toprule");
            writer.WriteLine($@"    {string.Join(" & ", header)} \\");
            writer.WriteLine(@"    \midrule");
            foreach (var row in rows)
            {
                writer.WriteLine($@"    {string.Join(" & ", row)} \\");
            }

            writer.WriteLine(@"    \bottomrule");
            writer.WriteLine(@"  \end{tabular}");
            foreach (var note in index == parts.Count - 1 ? table.Notes : [])
            {
                writer.WriteLine($@"  \par\smallskip{{\footnotesize {LatexText.Escape(note)}\par}}");
            }

            writer.WriteLine(@"\end{table}");
        }
    }

    private static int LongestCell(Table table, int column) =>
        table.Rows.Select(row => row[column] is { Display: { } text } cell ? text.Length + (cell.Value is not null && text.Contains('e') ? 3 : 0) : 0).DefaultIfEmpty().Max();

    /// <summary>In a table of many columns, a header much wider than its numbers goes on two lines.</summary>
    private static string[] HeaderLines(Table table, int column)
    {
        var name = table.Columns[column];
        var space = name.LastIndexOf(' ', Math.Max(0, Math.Min(name.Length - 1, 2 * name.Length / 3)));
        return table.Columns.Count > 7 && table.IsNumeric(column) && space > 0 && name.Length > LongestCell(table, column) + 2 ? [name[..space], name[(space + 1)..]] : [name];
    }
}
