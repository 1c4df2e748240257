using System.Globalization;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Server.Tests;

/// <summary>
/// Real silo processes and a real Redis, with writes that fail and units that arrive twice throughout, and each of the other faults
/// once, in an order that the seed gives. LIFETIME_FAULT_SEEDS picks the seeds, as in 17 or 1-50.
/// </summary>
public sealed class FaultTests(ITestOutputHelper output) : IDisposable
{
    private const int Workers = 3;

    // The first cell travels in blocks, and the second in batches.
    private static readonly double[] SecondsPerReplica = [0.1, 2.2];

    private readonly ScratchFolder folder = new();
    private readonly List<SiloProcess> silos = [];

    private enum Fault
    {
        KillOne,
        FreezeOne,
        TerminateOne,
        AddOne,
        RestartRedis,
        KillAll,
    }

    public static TheoryData<int> Seeds()
    {
        var ends = Array.ConvertAll((Environment.GetEnvironmentVariable("LIFETIME_FAULT_SEEDS") ?? "1-2").Split('-'), end => int.Parse(end, CultureInfo.InvariantCulture));
        return [.. Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)];
    }

    public void Dispose()
    {
        silos.ForEach(silo => silo.Dispose());
        folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_battered_cluster_gives_the_bits_of_an_embedded_run(int seed)
    {
        var (random, text) = (new Random(seed), StudyText(replicas: 90, seed));
        await using var cluster = new TestCluster();
        var plan = new SiloPlan(cluster.Redis.Address, Workers, SecondsPerReplica, ReleaseFile: folder.PathOf("release"));
        await Task.WhenAll(Add(plan, random), Add(plan, random));
        var client = await cluster.Connect();
        var id = await client.Start(text);

        var faults = Enum.GetValues<Fault>();
        random.Shuffle(faults);
        long highest = 0;
        for (var i = 0; i < faults.Length; i++)
        {
            var mark = Math.Min(150, highest + random.Next(1, 12));
            var state = await client.Until(id, $"{mark} replicas are stored", study => NeverFalls(study) >= mark || study.HasEnded());
            Assert.False(state.HasEnded(), state.ToString());
            output.WriteLine($"{DateTime.UtcNow:HH:mm:ss} {faults[i]} with {state.Progress.Done} replicas stored");
            await Inflict(faults[i], cluster.Redis, plan, random);
        }

        folder.Write("release", "");
        var ended = await client.Until(id, "the study ends", study => NeverFalls(study) == study.Progress.Total || study.HasEnded());

        await using var embedded = await EmbeddedSilo.Start(folder.PathOf("state"), StateAccess.Compute, workers: 1);
        Assert.Equal(await embedded.Service.FinalCells(await embedded.Service.Start(text)), await client.FinalCells(id));
        Assert.Equal(ended.Fits.Total, ended.Fits.Done);

        long NeverFalls(StudyState study)
        {
            Assert.InRange(study.Progress.Done, highest, study.Progress.Total);
            return highest = study.Progress.Done;
        }
    }

    private Task<string> Add(SiloPlan plan, Random random)
    {
        silos.Add(new SiloProcess(plan with { FaultSeed = random.Next() }));
        return silos[^1].Url.WaitAsync(Waiting.Limit, Token);
    }

    private async Task Inflict(Fault fault, RedisServer redis, SiloPlan plan, Random random)
    {
        var alive = silos.FindAll(silo => !silo.HasExited);
        var victim = alive[random.Next(alive.Count)];
        switch (fault)
        {
            case Fault.KillOne:
                victim.Kill();
                break;
            case Fault.FreezeOne:
                // A short freeze passes. After a long one the silo wakes to find itself declared dead, with units in hand.
                victim.Signal("STOP");
                await Task.Delay(TimeSpan.FromSeconds(random.Next(2) == 0 ? 2 : 20), Token);
                victim.Signal("CONT");
                break;
            case Fault.TerminateOne:
                victim.Signal("TERM");
                break;
            case Fault.RestartRedis:
                redis.Kill();
                await Task.Delay(TimeSpan.FromSeconds(random.Next(7)), Token);
                redis.Start();
                return;
            case Fault.KillAll:
                alive.ForEach(silo => silo.Kill());
                await Task.WhenAll(Add(plan, random), Add(plan, random));
                return;
        }

        // As an orchestrator would.
        await Add(plan, random);
    }
}
