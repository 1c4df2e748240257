using OrleansLifetime.Statistics;

namespace OrleansLifetime.Reports.Tables;

/// <summary>A table as the dashboard shows it.</summary>
internal sealed record TableView(string Title, IReadOnlyList<string> Columns, bool[] Numeric, string?[][] Rows, List<string> Notes)
{
    private const int MostRows = 500;

    public static TableView Of(Table table, IReadOnlyList<string> saidElsewhere)
    {
        var notes = table.Notes.Except(saidElsewhere).ToList();
        if (table.Rows.Count > MostRows)
        {
            notes.Add($"These are the first {MostRows} of {NumberText.Count(table.Rows.Count, "row")}. The downloads have them all.");
        }

        return new TableView(
            table.Title,
            table.Columns,
            [.. Enumerable.Range(0, table.Columns.Count).Select(table.IsNumeric)],
            [.. table.Rows.Take(MostRows).Select(row => Array.ConvertAll(row, cell => cell.Display))],
            notes);
    }
}
