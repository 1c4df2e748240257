using System.Text;
using Microsoft.AspNetCore.Http;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Reports.Html;
using OrleansLifetime.Reports.Studies;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Dashboard;

/// <summary>
/// The files that <c>lifetime study results</c> would write. JSON is streamed; the others need every cell at once.
/// </summary>
internal static class StudyDownloads
{
    // A row of results as a summary, as cells of a table, and as text.
    private const int BytesPerRow = 2500;

    // A figure as a chart, as SVG and in the page, and what each sample size adds to it; and one estimate or interval
    // of a replica that it draws.
    private const int BytesPerFigure = 200_000;
    private const int BytesPerPlottedSize = 10_000;
    private const int BytesPerValue = 100;

    private static readonly Dictionary<string, (string Type, TableFormat? Format)> Kinds = new()
    {
        ["html"] = ("text/html", null),
        ["json"] = ("application/json", null),
        ["csv"] = ("text/csv", TableFormat.Csv),
        ["md"] = ("text/markdown", TableFormat.Markdown),
        ["tex"] = ("application/x-tex", TableFormat.Latex),
    };

    public static async Task<IResult> Create(
        IStudyService studies, MemoryPlan memory, HttpContext context, string id, string extension)
    {
        var cancellation = context.RequestAborted;
        var state = await studies.GetState(id, cancellation);
        var (type, format) = Kinds.TryGetValue(extension, out var kind)
            ? kind
            : throw new ServiceException(ServiceError.NotFound, "The results come as html, json, csv, md or tex.");
        type += "; charset=utf-8";
        string NameOf(bool partial) => $"{id}-results{(partial ? "-partial" : "")}.{extension}";
        if (extension == "json")
        {
            return Results.Stream(
                body => ResultStream.Write(studies.ReadResultPages(id, cancellation), body, cancellation),
                type,
                NameOf(state.IsPartial()));
        }

        var bytes = BytesOf(
            (await studies.GetFirstPage(id, cancellation)).ParseSpecification(), withFigures: format is null);
        if (bytes > memory.Downloads.Capacity)
        {
            throw new ServiceException(
                ServiceError.TooLarge,
                "This file is too large to make on a silo. Download the JSON, "
                + $"or run 'lifetime study results {id} --server URL' with --format or --report.");
        }

        context.Response.RegisterForDispose(await memory.Downloads.Borrow(bytes, cancellation));
        var answer = await studies.GetAnswer(id, withFigures: format is null, cancellation);
        var text = format is null
            ? HtmlReport.Render(answer.Report, answer.Figures, $"{answer.Command} --server URL --report report.html")
            : TableWriter.Render(answer.Report.Tables, format.Value);
        return Results.File(Encoding.UTF8.GetBytes(text), type, NameOf(answer.Result.Partial));
    }

    private static long BytesOf(StudySpecification study, bool withFigures)
    {
        var rows = (long)study.Cells.Count * study.Columns * BytesPerRow;
        long sizes = study.Cells.DistinctBy(cell => cell.SampleSize).Count();
        var figures = (StudyFigures.MostFor(study) * (BytesPerFigure + (sizes * BytesPerPlottedSize)))
            + (ReplicaFigures.MostReplicasFor(study) * study.Columns * BytesPerValue);
        return withFigures ? (2 * rows) + figures : rows;
    }
}
