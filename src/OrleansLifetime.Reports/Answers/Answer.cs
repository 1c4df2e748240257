using System.Text.Json;
using OrleansLifetime.Reports;
using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Reports.Html;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Requests;

namespace OrleansLifetime;

/// <summary>What a request gives, in every form that the console prints or writes.</summary>
public abstract class Answer
{
    private readonly Func<string> command;
    private readonly Remarks remarks;
    private readonly bool hasFigures;

    private protected Answer(Func<string> command, Remarks remarks, bool hasFigures) =>
        (this.command, this.remarks, this.hasFigures) = (command, remarks, hasFigures);

    /// <summary>The console's command that gives the same. It expects definitions in model.yaml.</summary>
    public string Command => field ??= command();

    /// <summary>How the data were read. Check them.</summary>
    public IReadOnlyList<string> Notes => remarks.Notes;

    /// <summary>All that the console would print.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. remarks.Warnings, .. Report.Warnings];

    /// <summary>The figures.</summary>
    /// <exception cref="InvalidOperationException">The request did not ask for plots.</exception>
    public IReadOnlyList<Drawing> Figures => field ??= hasFigures
        ? Drawing.Of(Report.Figures?.Invoke() ?? [])
        : throw new InvalidOperationException("Figures and the HTML report need a request with Plots = true.");

    /// <summary>An object for <see cref="ResultJson.Options"/>.</summary>
    internal abstract object Json { get; }

    /// <summary>False where a sample has no estimate.</summary>
    internal virtual bool IsAnswered => true;

    internal Report Report => field ??= ReportOf(table: null);

    private protected virtual string[] TableNames => [];

    /// <summary>What the console prints.</summary>
    /// <param name="format">"table", "json", "csv", "markdown" or "latex".</param>
    /// <param name="table">The name of one table of a fit or a comparison, to give alone and in full.</param>
    /// <exception cref="InputException">There is no such format or table.</exception>
    public string ToText(string format = "table", string? table = null) => TableWriter.FormatNamed(format) is { } tables
        ? TableWriter.Render((table is null ? Report : ReportOf(OptionText.Choice(table, "--table", TableNames))).Tables, tables)
        : JsonSerializer.Serialize(Json, ResultJson.Options) + "\n";

    /// <summary>One self-contained page with the tables, figures and warnings.</summary>
    /// <exception cref="InvalidOperationException">The request did not ask for plots.</exception>
    public string ToHtml() => HtmlReport.Render(Report, Figures, $"{Command} --report report.html");

    /// <summary>The tables, as plain text.</summary>
    public override string ToString() => ToText();

    /// <param name="table">Null for all the usual ones.</param>
    internal abstract Report ReportOf(string? table);

    /// <summary>The one way from a request to its answer, for the console, HTTP and the library.</summary>
    /// <exception cref="InputException">The request has a mistake.</exception>
    internal static Answer Of(ModelRequest request, Remarks remarks, Workshop workshop) => request switch
    {
        FitRequest fit => new FitAnswer(fit, remarks, workshop),
        _ => new ComparisonAnswer((CompareRequest)request, remarks, workshop),
    };
}
