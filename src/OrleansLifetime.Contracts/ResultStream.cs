using System.Text.Json;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Contracts;

/// <summary>Writes pages of results as one document, holding one page at a time.</summary>
internal static class ResultStream
{
    private const string Cells = "cells";

    /// <summary>The fields that count every cell, and so must follow the cells unless there is only one page.</summary>
    private static readonly string[] Totals = ["progress", "partial", "rankSums", "warnings"];

    /// <summary>
    /// Nothing is written before the first page has come, so that its refusal can still be the answer.
    /// </summary>
    public static async Task Write(IAsyncEnumerable<ResultPage> pages, Stream output, CancellationToken cancellation)
    {
        await using var next = pages.GetAsyncEnumerator(cancellation);
        await next.MoveNextAsync();
        var last = next.Current;
        var (first, hasMore) = (JsonElement.Parse(last.Frame), last.Next is not null);

        var style = ResultJson.Options;
        var options =
            new JsonWriterOptions { Indented = style.WriteIndented, NewLine = style.NewLine, Encoder = style.Encoder };
        await using var writer = new Utf8JsonWriter(output, options);
        writer.WriteStartObject();
        var fields = first.EnumerateObject().ToList();
        var before = fields.TakeWhile(field => field.Name != Cells);
        foreach (var field in before.Where(field => !hasMore || !Totals.Contains(field.Name)))
        {
            field.WriteTo(writer);
        }

        writer.WriteStartArray(Cells);
        do
        {
            last = next.Current;
            WriteCells(last, writer);
            await writer.FlushAsync(cancellation);
        }
        while (await next.MoveNextAsync());
        writer.WriteEndArray();

        var after = fields.SkipWhile(field => field.Name != Cells).Skip(1);
        var totals = JsonElement.Parse(last.Frame).EnumerateObject().Where(field => Totals.Contains(field.Name));
        foreach (var field in hasMore ? totals.Concat(after.Where(field => !Totals.Contains(field.Name))) : after)
        {
            field.WriteTo(writer);
        }

        writer.WriteEndObject();
    }

    private static void WriteCells(ResultPage page, Utf8JsonWriter writer)
    {
        using var cells = JsonDocument.Parse(page.Cells);
        foreach (var cell in cells.RootElement.EnumerateArray())
        {
            cell.WriteTo(writer);
        }
    }
}
