using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Server.Tests;

public sealed class FailingStoreTests : IDisposable
{
    private readonly ScratchFolder state = new();
    private readonly ManualResetEventSlim release = new();
    private readonly EngineLog log = new();

    public void Dispose()
    {
        state.Dispose();
        release.Dispose();
    }

    [Fact]
    public async Task A_full_redis_lets_users_list_read_cancel_and_delete()
    {
        await using var cluster = new TestCluster();
        await cluster.AddSilo(Invented([0.002]));
        var client = await cluster.Connect();
        var finished = await client.Start(StudyText(20));
        await client.UntilEnded(finished);
        var running = await client.Start(StudyText(1_000_000));
        await client.Until(running, "work starts", study => study.Progress.Done > 0);

        await cluster.Redis.SetFull(true);
        var paused = await client.Until(running, "the study pauses", study => study.WaitingFor is not null);
        Assert.Contains("Redis is out of memory", paused.WaitingFor);
        Assert.Equal([running, finished], (await client.List(10, Token)).Select(study => study.Id));
        Assert.Equal(BareCells(StudyText(20)), await client.Cells(finished));
        Assert.True((await client.GetStudyResult(running, Token)).Partial);
        Assert.Equal(StudyStatus.Cancelled, (await client.Cancel(running, Token)).Status);

        await client.Delete(finished, Token);
        await client.Delete(running, Token);
        Assert.Empty(await client.List(10, Token));
        Assert.Empty(await cluster.Redis.Keys($"*{finished}*"));
        Assert.Empty(await cluster.Redis.Keys($"*{running}*"));
    }

    [Fact]
    public async Task A_cancel_that_could_not_be_written_outlasts_its_silo()
    {
        var (isFull, id) = (false, "");
        await using (var silo = await Open(_ => isFull))
        {
            id = await silo.Service.Start(StudyText(50));
            await silo.Service.Until(id, "work starts", study => study.Progress.Done > 0);
            isFull = true;
            Assert.Equal(StudyStatus.Cancelled, (await silo.Service.Cancel(id, Token)).Status);
        }

        release.Set();
        await using var next = await Open(_ => false);
        Assert.Equal(StudyStatus.Cancelled, (await next.Service.GetState(id, Token)).Status);
        Assert.Equal(BareCells(StudyText(50)), await next.Service.FinalCells(await next.Service.Start(StudyText(50))));
    }

    [Fact]
    public async Task A_study_whose_large_writes_fail_shows_the_cause_and_stops_trying_when_cancelled()
    {
        const int LargestWrite = 2000;
        var refused = 0;
        await using var silo = await Open(bytes => bytes > LargestWrite && Interlocked.Increment(ref refused) > 0);
        var id = await silo.Service.Start(StudyText(100_000));

        var paused = await silo.Service.Until(id, "the study says why it waits", study => study.WaitingFor is not null);
        Assert.Equal(StudyStatus.Queued, paused.Status);
        Assert.Contains("refuses a write of this size", paused.WaitingFor);

        Assert.Equal(StudyStatus.Cancelled, (await silo.Service.Cancel(id, Token)).Status);
        var atCancel = refused;
        await Task.Delay(TimeSpan.FromSeconds(1.2), Token);
        Assert.Equal(atCancel, refused);
        Assert.All(log.Replicas.Values, times => Assert.Equal(1, times));
    }

    private Task<EmbeddedSilo> Open(Func<int, bool> refuses) => EmbeddedSilo.Start(
        state.Root,
        StateAccess.Compute,
        workers: 2,
        Invented([0.001], log, Await(release)) + (services => services.FailWrites(refuses)));
}
