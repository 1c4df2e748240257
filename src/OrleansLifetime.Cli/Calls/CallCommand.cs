using System.CommandLine;
using System.Text.Json;
using OrleansLifetime.Cli.Fitting;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Studies;
using OrleansLifetime.Reports.Calls;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Cli.Calls;

/// <summary>The HTTP API's requests and states over a pipe, for the R and Python packages and any other program.</summary>
internal static class CallCommand
{
    private static readonly Argument<string> Route =
        new Argument<string>("ROUTE") { Description = "fits, comparisons or studies." }.AcceptOnlyFromAmong("fits", "comparisons", "studies");

    private static readonly Option<bool> Attached = new("--attached")
    {
        Description = "The request is the first line alone, and the end of standard input interrupts the work.",
    };

    public static Command Create()
    {
        var command = new Command("call", "For programs: takes a request as JSON on standard input, and prints its progress and answer, one JSON object a line.")
        {
            Route, Attached, CommonOptions.Workers,
        };
        Destination.AddTo(command, state: true);
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
        return command.WithExamples("lifetime call fits", "lifetime call studies --attached --workers 2");
    }

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var lines = new StateLines();
        using var interrupted = cancellation.Register(() => lines.End(new CallState(StudyStatus.Cancelled)));
        try
        {
            var request = RequestInput.Read(parsed.GetValue(Attached));
            return parsed.GetRequiredValue(Route) switch
            {
                "fits" => Analyse(parsed, Call.Parse(CallKind.Fits, request), lines, cancellation),
                "comparisons" => Analyse(parsed, Call.Parse(CallKind.Comparisons, request), lines, cancellation),
                _ => Study(parsed, request.Span, lines, cancellation),
            };
        }
        catch (Exception error)
        {
            if (cancellation.IsCancellationRequested)
            {
                lines.End(new CallState(StudyStatus.Cancelled));
                return ExitCode.Interrupted;
            }

            var (message, exitCode) = Failure.Explain(error);
            lines.End(new CallState(StudyStatus.Failed) { Error = message });
            return exitCode;
        }
    }

    private static int Analyse(ParseResult parsed, Call call, StateLines lines, CancellationToken cancellation)
    {
        var answer = FitSettings.Ask(parsed, call.Request, new WarmingRemarks(), lines.Report, cancellation);
        lines.End(CallState.Completed(answer, call));
        return answer.IsAnswered ? ExitCode.Done : ExitCode.NoEstimate;
    }

    private static int Study(ParseResult parsed, ReadOnlySpan<byte> request, StateLines lines, CancellationToken cancellation)
    {
        var study = StudyRequest.FromText(StudyText(TextFile.Decode(request))).Parse();
        lines.Id = study.Id;
        StudyAnswer? answer = null;
        async Task Run(Contracts.IStudyService service) =>
            answer = await new StudyWatch(service, Destination.IsRemote(parsed), cancellation) { Progress = lines.Report }.Run(study, withFigures: false);
        Destination.Use(parsed, StateAccess.Compute, Run, cancellation).GetAwaiter().GetResult();

        // By now the state folder is free for the caller's next call.
        lines.End(CallState.Completed(answer!));
        return ExitCode.Done;
    }

    /// <summary>YAML has lines of its own, so it comes as a JSON string.</summary>
    private static string StudyText(string request)
    {
        try
        {
            return request.TrimStart().StartsWith('"') ? JsonElement.Parse(request).GetString()! : request;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException($"The request cannot be read as a JSON string: {error.Message}", error);
        }
    }
}
