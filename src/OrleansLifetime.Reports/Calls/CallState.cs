using System.Text.Json;
using System.Text.Json.Serialization;
using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Reports.Calls;

/// <summary>Where a call stands, as HTTP and <c>lifetime call</c> give it. Only a completed one has a result.</summary>
internal sealed record CallState(StudyStatus Status)
{
    [JsonIgnore(Condition = ResultJson.IfAny), JsonPropertyOrder(-1)]
    public string? Id { get; init; }

    public WorkProgress Progress { get; init; } = new(0, 0, "fits");

    [JsonIgnore(Condition = ResultJson.IfAny)]
    public string? Error { get; init; }

    /// <summary>What <c>--format json</c> prints.</summary>
    public object? Result { get; init; }

    [JsonIgnore(Condition = ResultJson.IfAny)]
    public IReadOnlyList<string>? Notes { get; init; }

    [JsonIgnore(Condition = ResultJson.IfAny)]
    public IReadOnlyList<string>? Warnings { get; init; }

    [JsonIgnore(Condition = ResultJson.IfAny)]
    public string? Command { get; init; }

    [JsonIgnore(Condition = ResultJson.IfAny)]
    public string? Text { get; init; }

    [JsonIgnore(Condition = ResultJson.IfAny)]
    public IReadOnlyList<TableView>? Tables { get; init; }

    [JsonIgnore(Condition = ResultJson.IfAny)]
    public IReadOnlyList<Drawing>? Figures { get; init; }

    [JsonIgnore(Condition = ResultJson.IfAny)]
    public string? Report { get; init; }

    public static CallState Completed(Answer answer) => new(StudyStatus.Completed)
    {
        Progress = new(1, 1, "requests"),
        Result = answer.Json,
        Notes = answer.Notes,
        Warnings = answer.Warnings,
        Command = answer.Command,
    };

    public static CallState Completed(Answer answer, Call call) => Completed(answer) with
    {
        Text = call.Format is null ? null : answer.ToText(call.Format, call.Table),
        Tables = call.WithTables ? [.. answer.Report.Tables.Select(table => TableView.Of(table, answer.Notes))] : null,
        Figures = call.WithFigures ? answer.Figures : null,
        Report = call.WithReport ? answer.ToHtml() : null,
    };

    /// <summary>One line of UTF-8.</summary>
    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, ResultJson.OneLine);
}
