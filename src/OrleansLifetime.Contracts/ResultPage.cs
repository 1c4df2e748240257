using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Contracts;

/// <summary>Where a reading of results goes on.</summary>
/// <param name="Totals">Those of the cells read so far, while they are folded for this reading and not stored.</param>
[GenerateSerializer, Immutable, Alias("result-cursor")]
internal sealed record ResultCursor([property: Id(0)] int Cell = 0, [property: Id(1)] string? Totals = null);

/// <summary>
/// Some consecutive cells of a study's results. They stay JSON, so that those of another release keep all their
/// fields.
/// </summary>
/// <param name="Frame">The <see cref="StudyResult"/> with no cells. Its progress and warnings are whole only on the
/// last page.</param>
/// <param name="Cells">A list of <see cref="CellSummary"/>.</param>
/// <param name="Next">Null on the last page.</param>
[GenerateSerializer, Immutable, Alias("result-page")]
internal sealed record ResultPage(
    [property: Id(0)] string Frame, [property: Id(1)] byte[] Cells, [property: Id(2)] ResultCursor? Next)
{
    /// <summary>Adds the status and the figures of the run, which are not stored with the results.</summary>
    public ResultPage With(StudyState state)
    {
        var results = JsonNode.Parse(Frame)!;
        results["status"] = JsonSerializer.SerializeToNode(state.Status, ResultJson.Options);
        results["error"] = state.Error;
        results["run"] = JsonSerializer.SerializeToNode(state.Run, ResultJson.Options);
        return this with { Frame = results.ToJsonString() };
    }

    public StudyResult Parse() => JsonSerializer.Deserialize<StudyResult>(Frame, ResultJson.Options)! with
    {
        Cells = JsonSerializer.Deserialize<CellSummary[]>(Cells, ResultJson.Options)!,
    };
}
