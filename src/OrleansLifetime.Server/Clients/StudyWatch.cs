using OrleansLifetime.Contracts;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Clients;

/// <summary>Follows a study to its end, for the console, a client's pipe and the library.</summary>
internal sealed class StudyWatch(IStudyService service, bool isRemote, CancellationToken cancellation)
{
    private static readonly TimeSpan CancelPatience = TimeSpan.FromSeconds(4);

    public Action<WorkProgress>? Progress { get; init; }

    /// <summary>Told what a remote study is waiting for.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>Submits and follows. Unlike in the console, an interruption stops a remote study too.</summary>
    public async Task<StudyAnswer> Run(StudySpecification study, bool withFigures)
    {
        var state = await service.Submit(study.CanonicalJson, cancellation);
        try
        {
            await AwaitCompletion(state);
        }
        catch (OperationCanceledException) when (isRemote && cancellation.IsCancellationRequested)
        {
            using var patience = new CancellationTokenSource(CancelPatience);
            await service.Cancel(state.Id, patience.Token);
            throw;
        }

        return await service.GetAnswer(state.Id, withFigures, cancellation);
    }

    /// <exception cref="WorkFailedException">The study failed, was cancelled by somebody, or cannot go on.</exception>
    public async Task AwaitCompletion(StudyState state)
    {
        for (string? told = null; !state.HasEnded(); state = await service.GetState(state.Id, cancellation))
        {
            if (state.WaitingFor is { } cause && cause != told)
            {
                // Nobody will come to mend this machine's disk or bring another silo.
                var warning = isRemote ? cause : throw new WorkFailedException($"Study {state.Id} cannot go on. {cause}");
                Warn?.Invoke(warning);
            }

            told = state.WaitingFor;
            Progress?.Invoke(new WorkProgress(state.Progress.Done, state.Progress.Total, "replicas")
            {
                Detail = $"{NumberText.Count((long)Math.Round(state.FitsPerSecond))} fits/s" + (isRemote ? $", {NumberText.Count(state.Silos, "silo")}" : ""),
                TimeLeft = state.SecondsLeft is < 1e10 and var left ? TimeSpan.FromSeconds(left) : null,
            });

            // Often near the end, so that a short study is not kept waiting.
            var pause = Math.Clamp((state.SecondsLeft ?? state.CoreSecondsLeft) / 4, isRemote ? 0.2 : 0.02, isRemote ? 1 : 0.25);
            await Task.Delay(TimeSpan.FromSeconds(pause), cancellation);
        }

        if (state.Status != StudyStatus.Completed)
        {
            var end = state.Status == StudyStatus.Failed ? $"failed. {state.Error}" : "was cancelled.";
            throw new WorkFailedException($"Study {state.Id} {end} 'lifetime study results {state.Id}' shows what it has; submitting it again resumes it.");
        }
    }
}
