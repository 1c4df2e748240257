using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using OrleansLifetime.Contracts;
using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Reports.Html;
using OrleansLifetime.Reports.Studies;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Dashboard;

/// <summary>The files that <c>lifetime study results</c> would write.</summary>
internal static class StudyDownloads
{
    public static async Task<IResult> Create(IStudyService studies, string id, string extension, CancellationToken cancellation)
    {
        var result = await studies.GetStudyResult(id, cancellation);
        var (type, text) = extension switch
        {
            "html" => ("text/html", await RenderReport(studies, result, cancellation)),
            "json" => ("application/json", JsonSerializer.Serialize(result, ResultJson.Options)),
            "csv" => ("text/csv", RenderTables(result, TableFormat.Csv)),
            "md" => ("text/markdown", RenderTables(result, TableFormat.Markdown)),
            "tex" => ("application/x-tex", RenderTables(result, TableFormat.Latex)),
            _ => throw new ServiceException(ServiceError.NotFound, "The results come as html, json, csv, md or tex."),
        };
        return Results.File(Encoding.UTF8.GetBytes(text), $"{type}; charset=utf-8", $"{result.Id}-results{(result.Partial ? "-partial" : "")}.{extension}");
    }

    private static string RenderTables(StudyResult result, TableFormat format) => TableWriter.Render(StudyTables.Of(result).Tables, format);

    private static async Task<string> RenderReport(IStudyService studies, StudyResult result, CancellationToken cancellation)
    {
        var replicas = await studies.ReadAllReplicas(ReplicaFigures.Wanted(result), cancellation).SelectMany(block => block).ToListAsync(cancellation);
        var command = $"lifetime study results {result.Id} --server URL --report report.html";
        return HtmlReport.Render(StudyTables.Of(result), Drawing.Of(StudyFigures.Of(result, replicas)), command);
    }
}
