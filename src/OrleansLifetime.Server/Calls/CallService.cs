using System.Security.Cryptography;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Reports.Calls;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Calls;

/// <summary>The cluster's fits and comparisons, as grain calls. Now and then it deletes the old, and wakes those that lost their silo.</summary>
internal sealed class CallService(IGrainFactory grains, SiloRoster roster, WorkSettings settings, ILogger<CallService> logger) : BackgroundService
{
    private static readonly TimeSpan SweepPeriod = TimeSpan.FromSeconds(15);

    private ICallListGrain List => grains.GetGrain<ICallListGrain>(0);

    public Task<CallState> Submit(CallOrder order) => GrainStudyService.Call(
        async () =>
        {
            await roster.Meet();
            if (roster.Capable(settings.NumericsVersion) is [])
            {
                throw new ServiceException(ServiceError.Unavailable, "No silo has workers now. Try again when one has joined.");
            }

            // Not a hash of the request: one caller's DELETE must not take another's answer.
            var id = RandomNumberGenerator.GetHexString(StudyIds.Length, lowercase: true);
            await Erase((await List.Admit(id, order.Json.Length)).Surplus);
            try
            {
                return StateOf(id, await Ask(id, call => call.Submit(order)));
            }
            catch
            {
                await Erase([id]).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                throw;
            }
        },
        CancellationToken.None);

    /// <summary>Its state as JSON.</summary>
    public Task<byte[]> Read(CallKind kind, string id, CancellationToken cancellation) => GrainStudyService.Call(
        async () => await Find(kind, id) is { Status: not StudyStatus.Completed } standing
            ? StateOf(id, standing).ToJson()
            : await Ask(id, call => call.GetAnswer()) ?? throw NoSuchCall(kind),
        cancellation);

    public Task Delete(CallKind kind, string id, CancellationToken cancellation) => GrainStudyService.Call(
        async () =>
        {
            await Find(kind, id);
            await Erase([id]);
            return id;
        },
        cancellation);

    public async Task Sweep()
    {
        var chores = await List.GetChores();
        await Erase(chores.Surplus);
        await Task.WhenAll(chores.Unfinished.Select(id => Ask(id, call => call.GetStanding())));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(SweepPeriod);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await Sweep().WaitAsync(stoppingToken);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                logger.CallPutOff("all", error);
            }
        }
    }

    private static CallState StateOf(string id, CallStanding standing) => standing.Unit is null
        ? new(standing.Status) { Id = id, Error = standing.Error }
        : new(standing.Status) { Id = id, Progress = new(standing.Progress.Done, standing.Progress.Total, standing.Unit) };

    private ServiceException NoSuchCall(CallKind kind) => new(
        ServiceError.NotFound,
        $"/api/{EnumText.NameOf(kind)} has no such id. An answer is kept for {NumberText.Count((long)settings.AnswerLife.TotalMinutes, "minute")} at most: "
        + "post the request again, and it gives the same.");

    private async Task<CallStanding> Find(CallKind kind, string id) =>
        StudyIds.IsValid(id) && await Ask(id, call => call.GetStanding()) is { } standing && standing.Route == EnumText.NameOf(kind) ? standing : throw NoSuchCall(kind);

    private Task Erase(string[] ids) => Task.WhenAll(ids.Select(id => grains.GetGrain<ICallGrain>(id).Delete()));

    /// <summary>A call that is not active wakes on a silo that can compute it, if there is one.</summary>
    private Task<T> Ask<T>(string id, Func<ICallGrain, Task<T>> question)
    {
        var (call, sites) = (grains.GetGrain<ICallGrain>(id), roster.Capable(settings.NumericsVersion));
        return sites is [] ? question(call) : sites[Random.Shared.Next(sites.Count)].Place(() => question(call));
    }
}
