using System.Globalization;
using OrleansLifetime.Reports.Studies;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Requests;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime;

/// <summary>
/// What the console's <c>fit</c>, <c>compare</c> and <c>study run</c> do, with the same results to the last bit. A mistake
/// in a request is an <see cref="InputException"/>, and a failure of a server or a disk a <see cref="WorkFailedException"/>.
/// </summary>
public static class Lifetime
{
    /// <summary>Fits one model, with confidence intervals.</summary>
    public static async Task<FitAnswer> FitAsync(FitRequest request, RunOptions? options = null, CancellationToken cancellation = default) =>
        (FitAnswer)await Analyse(request, options ?? new(), cancellation).ConfigureAwait(false);

    /// <summary>Fits many models and ranks them.</summary>
    public static async Task<ComparisonAnswer> CompareAsync(CompareRequest request, RunOptions? options = null, CancellationToken cancellation = default) =>
        (ComparisonAnswer)await Analyse(request, options ?? new(), cancellation).ConfigureAwait(false);

    /// <summary>Runs a study to its end. Cancelling stops it and keeps what is stored, and the same request resumes it.</summary>
    public static Task<StudyAnswer> RunStudyAsync(StudyRequest request, RunOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        options ??= new();
        return Apart(async () =>
        {
            var (study, place) = (request.Parse(), options.ToPlace());
            StudyAnswer? answer = null;
            await place.Use(StateAccess.Compute, async service =>
            {
                var watch = new StudyWatch(service, place.IsRemote, cancellation) { Progress = options.Report, Warn = options.Warn };
                answer = await watch.Run(study, request.Plots);
                await (request.Rows is { } rows ? service.WriteRows(answer.Result, rows, cancellation) : Task.CompletedTask);
            }, cancellation);
            return answer!;
        }, cancellation);
    }

    /// <summary>Checks a study, and estimates its time on this machine's workers from a few seconds of its work, as <c>--dry-run</c> does.</summary>
    public static Task<StudyPlan> PlanStudyAsync(StudyRequest request, RunOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        StudyPlan Plan() => new StudyTimer(new StudyEngine(request.Parse()), cancellation)
            .Plan(Workshop.CountWorkers(options?.Workers), thorough: true, startUp: Task.CompletedTask);
        return Apart(() => Task.FromResult(Plan()), cancellation);
    }

    private static Task<Answer> Analyse(ModelRequest request, RunOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(request);
        return Apart(() =>
        {
            var place = options.ToPlace();
            using var session = new RemoteSession(serve => place.Use(StateAccess.Compute, serve, cancellation), cancellation);
            var workshop = new Workshop(place.Workers, cancellation) { Progress = options.Report, Remote = place.IsRemote ? session.Run : null };
            return Task.FromResult(Answer.Of(request, new Remarks(), workshop));
        }, cancellation);
    }

    /// <summary>Off the caller's thread and out of its culture, which the console never has.</summary>
    private static Task<T> Apart<T>(Func<Task<T>> work, CancellationToken cancellation) => Task.Run(() =>
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        return work();
    }, cancellation);
}
