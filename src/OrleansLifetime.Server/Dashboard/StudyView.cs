using OrleansLifetime.Reports.Studies;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Dashboard;

/// <summary>A study's page: its results for the charts, and the console's own tables, the chief ones first.</summary>
internal sealed record StudyView(StudyResult Result, IReadOnlyList<string> Design, IReadOnlyList<TableView> Tables)
{
    public static StudyView Of(StudyResult result)
    {
        var report = StudyTables.Of(result);
        var tables = report.Tables.OrderBy(table => table.Title.Split(' ')[0] switch { "Coverage" => 0, "Estimates" => 1, _ => 2 });
        return new StudyView(result, report.Preamble, [.. tables.Select(table => TableView.Of(table, report.Preamble))]);
    }
}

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
