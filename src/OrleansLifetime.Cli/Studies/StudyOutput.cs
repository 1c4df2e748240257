using System.CommandLine;
using System.Globalization;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Contracts;
using OrleansLifetime.Reports;
using OrleansLifetime.Reports.Studies;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Cli.Studies;

/// <summary>Prints what the <c>study</c> commands have to show.</summary>
internal static class StudyOutput
{
    public static void WriteState(ParseResult parsed, StudyState state) => OutputOptions.Write(parsed, Tabulate("Study", [state]), state);

    public static void WriteList(ParseResult parsed, IReadOnlyList<StudyState> studies)
    {
        OutputOptions.Write(parsed, Tabulate("Studies", studies), new { studies });
        if (studies.Count == 0)
        {
            Messages.Note("There are no studies here yet. 'lifetime study run FILE' starts one.");
        }
    }

    public static async Task WriteResults(ParseResult parsed, IStudyService service, string id, CancellationToken cancellation)
    {
        var result = await service.GetStudyResult(id, cancellation);
        if (!parsed.GetValue(StudyCommand.Rows))
        {
            var replicas = OutputOptions.WantsFigures(parsed)
                ? await service.ReadAllReplicas(ReplicaFigures.Wanted(result), cancellation).SelectMany(block => block).ToListAsync(cancellation)
                : [];
            OutputOptions.Write(parsed, StudyTables.Of(result) with { Figures = () => StudyFigures.Of(result, replicas) }, result);
            return;
        }

        await using (var output = OutputOptions.OpenStandardOutput())
        {
            await foreach (var text in service.ReadRows(AsyncEnumerable.Repeat(result, 1), cancellation))
            {
                await output.WriteAsync(text);
            }
        }

        if (result.Partial)
        {
            Messages.Warning($"The rows are partial: {result.Progress.Done} of {NumberText.Count(result.Progress.Total, "replica")}.");
        }
    }

    public static string Speed(StudyState state) => string.Create(CultureInfo.InvariantCulture, $"{state.FitsPerSecond:N0} fits/s");

    private static Report Tabulate(string title, IReadOnlyList<StudyState> studies)
    {
        var table = new Table(title, "id", "name", "status", "done", "replicas", "fits/s", "time left", "silos", "submitted");
        foreach (var study in studies)
        {
            var live = study.Silos > 0;
            table.Add(
                study.Id,
                study.Name,
                EnumText.NameOf(study.Status),
                study.Progress.Done,
                study.Progress.Total,
                live ? Cell.Fixed(study.FitsPerSecond, 0) : Cell.Empty,
                study.SecondsLeft is { } left ? ProgressBar.Duration(left) : null,
                live ? study.Silos : Cell.Empty,
                study.SubmittedAt == default ? null : study.SubmittedAt.ToLocalTime().ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture));
            if ((study.Error ?? study.WaitingFor) is { } cause)
            {
                table.Notes.Add($"{study.Id}: {cause}");
            }
        }

        return new Report(title, [table]);
    }
}
