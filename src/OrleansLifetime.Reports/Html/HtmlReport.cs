using System.Net;
using System.Text;
using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Reports.Html;

/// <summary>One file with no script and nothing to fetch, so that it can be mailed and archived.</summary>
internal static class HtmlReport
{
    public static string Render(Report report, IReadOnlyList<Drawing> figures, string command)
    {
        var notes = report.Tables.SelectMany(table => table.Notes).ToHashSet();
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Encode(report.Title)}</title>
            <style>
            {StyleSheet()}</style>
            </head>
            <body>
            <h1>{Encode(report.Title)}</h1>
            {Each(report.Preamble.Where(sentence => !notes.Contains(sentence)), sentence => $"<p>{Encode(sentence)}</p>")}
            {Section("Warnings", "ul", "warnings", Each(report.Warnings, warning => $"<li>{Encode(warning)}</li>"))}
            {Each(report.Tables, TableOf)}
            {Section("Figures", "div", "figures", Each(figures.Index(), FigureOf))}
            <h2>To repeat this</h2>
            <pre>{Encode(command)}</pre>
            <p class="note">OrleansLifetime {StudyResult.ProductVersion}</p>
            </body>
            </html>

            """.ReplaceLineEndings("\n");
    }

    private static string FigureOf((int Index, Drawing Item) figure) =>
        $"<figure>{figure.Item.Svg}<figcaption><b>Figure {figure.Index + 1}.</b> {Encode(figure.Item.Caption)}</figcaption></figure>";

    private static string TableOf(Table table)
    {
        string[] classes = [.. table.Columns.Select((_, column) => table.IsNumeric(column) ? " class=\"number\"" : "")];
        string Row(string tag, IEnumerable<string> cells) => $"<tr>{string.Concat(cells.Select((cell, column) => $"<{tag}{classes[column]}>{cell}</{tag}>"))}</tr>";
        return $"""
            <h2>{Encode(table.Title)}</h2>
            <div class="scroll"><table>
            <thead>{Row("th", table.Columns.Select(Encode))}</thead>
            <tbody>
            {Each(table.Rows, row => Row("td", row.Select(cell => Encode(cell.Display ?? ""))))}
            </tbody>
            </table></div>
            {Each(table.Notes, note => $"<p class=\"note\">{Encode(note)}</p>")}
            """;
    }

    private static string Section(string heading, string tag, string style, string body) =>
        body.Length == 0 ? "" : $"<h2>{heading}</h2>\n<{tag} class=\"{style}\">\n{body}\n</{tag}>";

    private static string Each<T>(IEnumerable<T> items, Func<T, string> render) => string.Join('\n', items.Select(render));

    private static string Encode(string text) => WebUtility.HtmlEncode(PlainText.OneLine(text));

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!, Encoding.UTF8);
        return reader.ReadToEnd();
    }
}
