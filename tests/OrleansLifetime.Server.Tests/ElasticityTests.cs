using OrleansLifetime.Contracts;
using OrleansLifetime.Numerics;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Server.Tests;

public sealed class ElasticityTests : IAsyncDisposable
{
    private readonly TestCluster cluster = new();
    private readonly EngineLog log = new();
    private readonly ManualResetEventSlim release = new();

    public async ValueTask DisposeAsync()
    {
        release.Set();
        await cluster.DisposeAsync();
        release.Dispose();
    }

    [Fact]
    public async Task A_joining_silo_gets_work_and_takes_over_from_a_leaving_one()
    {
        var first = await cluster.AddSilo(Invented([0.2], log));
        var client = await cluster.Connect();
        var id = await client.Start(StudyText(100_000));
        await client.Until(id, "work starts", study => study.Progress.Done > 0);

        var second = await cluster.AddSilo(Invented([0.2], log));
        await Waiting.Until("the newcomer works", () => TestCluster.PoolOf(second).Fits > 0);
        await first.DisposeAsync();

        // The client has lost its silo, and so has the study grain.
        var computed = log.Replicas.Count;
        var state = await client.Until(id, "work goes on", study => study.Progress.Done > computed + 10);
        Assert.Equal((1, 2), (state.Silos, state.Run.Silos));

        await client.Delete(id, Token);
        Assert.Empty(await cluster.Redis.Keys($"*{id}*"));
    }

    [Fact]
    public async Task A_leaving_silo_finishes_what_it_holds_and_its_successor_goes_on_with_no_client()
    {
        var holding = false;
        var first = await cluster.AddSilo(
            Invented([0.01, 0.3], log, cancellation =>
            {
                holding = true;
                release.Wait(cancellation);
            }),
            settings => settings with { Work = settings.Work with { Workers = 1 } });
        var id = await (await cluster.Connect()).Start(StudyText(20));
        await Waiting.Until("the silo holds a unit", () => holding);

        var leaving = first.DisposeAsync().AsTask();
        Assert.NotSame(leaving, await Task.WhenAny(leaving, Task.Delay(500, Token)));
        release.Set();
        await leaving;
        Assert.Contains((0, 19), log.Replicas.Keys);
        Assert.DoesNotContain((1, 19), log.Replicas.Keys);

        await cluster.AddSilo(Invented([0], log));
        await Waiting.Until("every replica is computed", () => log.Replicas.Count == 40);
        Assert.Equal(BareCells(StudyText(20)), await (await cluster.Connect()).FinalCells(id));
        Assert.Equal(Enumerable.Repeat(1, 40), log.Replicas.Values);
    }

    [Fact]
    public async Task An_outage_of_redis_pauses_the_work_and_loses_none()
    {
        await cluster.AddSilo(Invented([0.05], log, Await(release)));
        var client = await cluster.Connect();
        var id = await client.Start(StudyText(100));
        var before = await client.Until(id, "work starts", study => study.Progress.Done > 0);

        cluster.Redis.Kill();
        var paused = await client.Until(id, "the study pauses", study => study.WaitingFor is not null);
        Assert.Equal(StudyStatus.Queued, paused.Status);
        Assert.InRange(paused.Progress.Done, before.Progress.Done, 199);
        cluster.Redis.Start();
        release.Set();

        Assert.Equal(BareCells(StudyText(100)), await client.FinalCells(id));
        Assert.Equal(Enumerable.Repeat(1, 200), log.Replicas.Values);
    }

    [Fact]
    public async Task A_silo_of_another_numerics_version_takes_no_work()
    {
        var old = await cluster.AddSilo(Invented([0]), settings => settings with { Work = settings.Work with { Workers = 0 } });
        var client = await cluster.Connect();
        var id = await client.Start(StudyText(40));
        var upgraded = await cluster.AddSilo(Invented([0]), settings => settings with { Work = settings.Work with { NumericsVersion = NumericsVersion.Current + 1 } });
        await old.DisposeAsync();

        // The upgraded silo now holds the study grain and the results grain, and must leave the computing to another.
        var waiting = await client.Until(id, "the study waits", study => study.WaitingFor is not null);
        Assert.Contains($"numerics version {NumericsVersion.Current}", waiting.WaitingFor);
        Assert.True((await client.GetStudyResult(id, Token)).Partial);
        await cluster.AddSilo(Invented([0.02]));

        Assert.Equal(BareCells(StudyText(40)), await client.FinalCells(id));
        Assert.Equal(0, TestCluster.PoolOf(upgraded).Fits);
    }

    [Fact]
    public async Task Two_silos_cannot_share_a_port()
    {
        var port = Loopback.FreePort();
        await cluster.AddSilo(change: settings => settings with { SiloPort = port });
        var refusal = await Assert.ThrowsAsync<Statistics.InputException>(() => cluster.AddSilo(change: settings => settings with { SiloPort = port }));
        Assert.Contains("--silo-port", refusal.Message);
    }
}
