using System.CommandLine;
using System.Globalization;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Contracts;
using OrleansLifetime.Reports;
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
        var wantsRows = parsed.GetValue(StudyCommand.Rows);
        var answer = await service.GetAnswer(id, withFigures: !wantsRows && OutputOptions.WantsFigures(parsed), cancellation);
        var result = answer.Result;
        if (!wantsRows)
        {
            OutputOptions.Write(parsed, answer.Report, result);
            return;
        }

        await using (var output = OutputOptions.OpenStandardOutput())
        {
            await service.WriteRows(result, output, cancellation);
        }

        if (result.Partial)
        {
            Messages.Warning($"The rows are partial: {result.Progress.Done} of {NumberText.Count(result.Progress.Total, "replica")}.");
        }
    }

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
