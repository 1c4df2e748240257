using System.Text.Json;
using OrleansLifetime.Contracts;
using OrleansLifetime.Reports.Studies;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Dashboard;

/// <summary>A study's page: its results for the charts, and the console's own tables, the chief ones first.</summary>
/// <param name="Result">Of a large study, only some consecutive cells.</param>
/// <param name="Cells">All that the study has.</param>
internal sealed record StudyView(
    StudyResult Result, int Cells, IReadOnlyList<string> Design, IReadOnlyList<TableView> Tables)
{
    // About 5,000 rows of results, which is more than any of the papers' designs has.
    private const int MostPages = 5;

    public static async Task<StudyView> Read(
        IStudyService studies, string id, int firstCell, CancellationToken cancellation)
    {
        var result = await studies.ReadResultPages(id, cancellation, firstCell).Take(MostPages).Join();
        var cells = CellsOf(result.Specification);
        if (result.Cells.Count < cells)
        {
            // The progress of a running study's pages counts only their own cells.
            var done = (await studies.GetState(id, cancellation)).Progress.Done;
            result = result with { Progress = result.Progress with { Done = done } };
        }

        var report = StudyTables.Of(result);
        var tables = report.Tables.OrderBy(table => table.Title.Split(' ')[0] switch { "Coverage" => 0, "Estimates" => 1, _ => 2 });
        return new StudyView(
            result, cells, report.Preamble, [.. tables.Select(table => TableView.Of(table, report.Preamble))]);
    }

    public static int CellsOf(JsonElement specification) =>
        specification.GetProperty("truth").GetArrayLength() * specification.GetProperty("sampleSizes").GetArrayLength();
}
