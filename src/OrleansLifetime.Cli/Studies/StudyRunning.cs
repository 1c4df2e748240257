using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Contracts;
using OrleansLifetime.Reports.Studies;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Cli.Studies;

/// <summary>The <c>study</c> commands that set work going: run, submit and watch.</summary>
internal static class StudyRunning
{
    public static Task Run(ParseResult parsed, CancellationToken cancellation) =>
        Begin(parsed, StateAccess.Compute, (service, state) => Follow(parsed, service, state, cancellation), cancellation);

    public static Task Submit(ParseResult parsed, CancellationToken cancellation) => Begin(
        parsed,
        StateAccess.Edit,
        (_, state) =>
        {
            StudyOutput.WriteState(parsed, state);
            if (!Destination.IsRemote(parsed) && !state.HasEnded())
            {
                Messages.Note($"Nothing computes it yet. 'lifetime study watch {state.Id}' will, and so will 'lifetime serve' on this state folder.");
            }

            return Task.CompletedTask;
        },
        cancellation);

    public static Task Watch(ParseResult parsed, CancellationToken cancellation) => Destination.Use(
        parsed,
        StateAccess.Compute,
        async service => await Follow(parsed, service, await service.GetState(parsed.GetRequiredValue(StudyCommand.Id), cancellation), cancellation),
        cancellation);

    private static async Task Begin(ParseResult parsed, StateAccess access, Func<IStudyService, StudyState, Task> next, CancellationToken cancellation)
    {
        var (study, workers) = (ReadStudy(parsed), CommonOptions.WorkerCount(parsed));
        var engine = new StudyEngine(study);
        var dryRun = parsed.GetValue(StudyCommand.DryRun);

        // The estimate is begun while the silo starts.
        var started = new TaskCompletionSource();
        var estimate = Task.Run(() => new StudyTimer(engine, cancellation).Plan(workers, thorough: dryRun, started.Task), cancellation);
        if (dryRun && !Destination.IsRemote(parsed))
        {
            started.SetResult();
            WritePlan(parsed, await Announced(estimate));
            return;
        }

        await Destination.Use(parsed, access, Start, engine, cancellation);

        async Task Start(IStudyService service)
        {
            started.TrySetResult();
            var plan = await Announced(estimate);
            if (Destination.IsRemote(parsed) && await RemoteBatches.CountCores(service, cancellation) is > 0 and var cores)
            {
                plan = plan with { Workers = cores, Seconds = plan.Seconds * plan.Workers / cores };
            }

            if (dryRun)
            {
                WritePlan(parsed, plan);
                return;
            }

            Messages.Note(plan.Describe());
            var state = await service.Submit(study.CanonicalJson, cancellation);
            Messages.Note(state switch
            {
                { Status: StudyStatus.Completed } => $"Study {state.Id} is already complete; these are its stored results.",
                { Progress.Done: > 0 and var done } => $"Study {state.Id} goes on, with {NumberText.Count(done, "replica")} already stored.",
                _ => $"Study {state.Id} is submitted.",
            });
            await next(service, state);
        }
    }

    /// <summary>A slow law's surveys can keep the estimate waiting for half a minute, which should not look like a hang.</summary>
    private static async Task<StudyPlan> Announced(Task<StudyPlan> estimate)
    {
        const int SilentSeconds = 8;
        if (await Task.WhenAny(estimate, Task.Delay(TimeSpan.FromSeconds(SilentSeconds))) != estimate)
        {
            Messages.Note("Timing a sample of the study's work.");
        }

        return await estimate;
    }

    private static void WritePlan(ParseResult parsed, StudyPlan plan) => OutputOptions.Write(parsed, StudyTables.Of(plan), plan);

    private static StudySpecification ReadStudy(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(StudyCommand.File);
        var request = path == "-"
            ? new StudyRequest(TextFile.Read(Console.OpenStandardInput(), "standard input"), "standard input", folder: "")
            : StudyRequest.FromFile(path);
        request = request with
        {
            Replicas = parsed.GetValue(StudyCommand.Replicas),
            Seed = parsed.GetValue(StudyCommand.Seed),
            Define = CommonOptions.Definitions(parsed),
            DefineFiles = parsed.All(CommonOptions.Define),
        };
        return request.Parse();
    }

    private static async Task Follow(ParseResult parsed, IStudyService service, StudyState state, CancellationToken cancellation)
    {
        var remote = Destination.IsRemote(parsed);
        try
        {
            using var bar = new ProgressBar();
            await new StudyWatch(service, remote, cancellation) { Progress = bar.Report, Warn = Messages.Warning }.AwaitCompletion(state);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Messages.Note(remote
                ? $"Study {state.Id} goes on without this console. 'lifetime study watch' returns to it, and 'lifetime study cancel' stops it."
                : $"What study {state.Id} has stored is kept. The same command resumes it.");
            throw;
        }

        await StudyOutput.WriteResults(parsed, service, state.Id, cancellation);
    }
}
