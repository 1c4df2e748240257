using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Server.Tests;

/// <summary>One server, restarted whenever it dies: the study's own grain dies with every unit.</summary>
public sealed class DeadlyUnitTests : IDisposable
{
    private const string Deadly =
        "{ name: deadly, model: exponential, truth: { rate: 1 }, sampleSizes: [10], replicas: 3 }";

    private readonly ScratchFolder folder = new();
    private readonly List<SiloProcess> silos = [];

    public void Dispose()
    {
        silos.ForEach(silo => silo.Dispose());
        folder.Dispose();
    }

    [Fact]
    public async Task A_unit_that_keeps_killing_its_silo_fails_its_study_and_no_other()
    {
        var plan = new SiloPlan(null, Workers: 2, [0.05], ReleaseFile: folder.PathOf("release"))
        {
            StateFolder = folder.PathOf("state"),
            DeadlyStudy = "deadly",
        };
        silos.Add(new SiloProcess(plan with { Workers = 0 }));
        string deadly, innocent;
        await using (var first = await Connect())
        {
            (deadly, innocent) = (await first.Start(Deadly), await first.Start(StudyText(5)));
        }

        silos[0].Kill();
        folder.Write("release", "");
        var ended = await RestartUntilEnded(plan, deadly);

        Assert.Equal(StudyStatus.Failed, ended.Status);
        Assert.Matches("keeps killing silos.* 2 of cell 0", ended.Error);

        // The first silo computed nothing, and the last has survived.
        Assert.InRange(silos.Count - 2, 3, 4);
        await using var client = await Connect();
        Assert.Equal(
            BareCells(StudyText(5), study => new Grains.Computing.ReplicaEngine(study)),
            await client.FinalCells(innocent));
    }

    private async Task<HttpConnection> Connect() =>
        await HttpConnection.Open(await silos[^1].Url, null, new TlsFiles(), Token);

    private async Task<StudyState> RestartUntilEnded(SiloPlan plan, string id)
    {
        const int HopelessAfter = 10;
        while (true)
        {
            silos.Add(new SiloProcess(plan));
            try
            {
                await using var client = await Connect();
                return await client.UntilEnded(id);
            }
            catch (Exception error)
                when (error is ServiceException or InvalidOperationException && silos.Count < HopelessAfter)
            {
                await Waiting.Until("the silo is gone", () => silos[^1].HasExited);
            }
        }
    }
}
