using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Storage;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Server.Tests;

public sealed class EmbeddedSiloTests : IDisposable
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
    public async Task Blocks_and_batches_give_the_bits_of_a_bare_loop()
    {
        await using var silo = await Open(services => services.UseEngine(study => new PacedEngine(study, new ReplicaEngine(study), [0, 2.5], log)), workers: 8);
        var id = await silo.Service.Start(StudyText(6));

        Assert.Equal(BareCells(StudyText(6), study => new ReplicaEngine(study)), await silo.Service.FinalCells(id));
        Assert.InRange(log.Batches, 12, 6 * 39);
        Assert.Equal(Enumerable.Repeat(1, 12), log.Replicas.Values);
        Assert.Equal(12 * (1 + 39 + (39 * 5)), (await silo.Service.GetSilos(Token)).Single().Fits);
    }

    [Fact]
    public async Task An_ended_study_is_read_without_a_silo_as_it_is_with_one()
    {
        // Three pages of results.
        const string Text = "model: weibull\ntruth: { shape: 2, scale: 1 }\nsampleSizes: { from: 5, to: 1204 }\nreplicas: 1\nintervals: []";
        static async Task<string> AllOf(IStudyService service, string id) => JsonSerializer.Serialize((
            await service.List(10, Token),
            await service.GetState(id, Token),
            await service.ReadResultPages(id, Token).ToListAsync(Token)).ToTuple());

        string id, expected;
        await using (var silo = await Open(services => services.UseEngine(study => new InventedEngine(study)), workers: 1))
        {
            id = await silo.Service.Start(Text);
            await silo.Service.FinalCells(id);
            expected = await AllOf(silo.Service, id);
        }

        await using var reader = new StateReader(state.Root, () => throw new InvalidOperationException("A silo was started."));
        Assert.Equal(expected, await AllOf(reader, id));
        Assert.Equal(3, await reader.ReadResultPages(id, Token).CountAsync(Token));
    }

    [Fact]
    public async Task Batches_too_large_for_one_message_are_fetched_one_by_one()
    {
        // 700 resamples of 100 targets are 2.8 MB.
        var text = $$"""
            { model: exponential, truth: { rate: 1 }, sampleSizes: 10, replicas: 1, intervals: [percentile],
              bootstrap: { outer: 700 }, targets: [{{Survivals(99)}}] }
            """;
        await using var silo = await Open(
            services => services.UseEngine(study => new PacedEngine(study, new ReplicaEngine(study), [1.1], log)),
            workers: 4);

        Assert.Equal(
            BareCells(text, study => new ReplicaEngine(study)),
            await silo.Service.FinalCells(await silo.Service.Start(text)));
        Assert.InRange(log.Batches, 3, 700);
        Assert.Equal(1 + 700, (await silo.Service.GetSilos(Token)).Single().Fits);
    }

    [Fact]
    public async Task A_unit_that_runs_out_of_memory_is_tried_alone_and_then_fails_its_study_with_that_reason()
    {
        var tries = 0;
        await using var silo = await Open(
            Invented([0], beforeLastReplica: _ => throw new InsufficientMemoryException($"Try {++tries}.")));

        var ended = await silo.Service.UntilEnded(await silo.Service.Start(StudyText(20)));

        Assert.Contains("It needs more memory than its silo has.", ended.Error);
        Assert.Equal(2, tries);
    }

    [Fact]
    public async Task A_stopped_study_resumes_and_a_changed_one_starts_afresh()
    {
        var stored = await RunMostOf(StudyText(200));
        await using var silo = await Open(Invented([0], log));

        var other = await silo.Service.Submit(StudyText(200, seed: 2), Token);
        Assert.Equal(0, other.Run.ResumedReplicas);
        Assert.Equal(BareCells(StudyText(200, seed: 2)), await silo.Service.FinalCells(other.Id));
        Assert.Equal(400, log.Replicas.Count);

        log.Replicas.Clear();
        var id = await silo.Service.Start(StudyText(200));
        Assert.Equal(BareCells(StudyText(200)), await silo.Service.FinalCells(id));
        var resumed = (await silo.Service.GetState(id, Token)).Run.ResumedReplicas;
        Assert.InRange(resumed, stored.Progress.Done, 399);
        Assert.Equal(400 - resumed, log.Replicas.Count);
        Assert.Equal(400, (await silo.Service.Submit(StudyText(200), Token)).Run.ResumedReplicas);
    }

    [Fact]
    public async Task A_second_console_may_read_partial_results_but_not_write()
    {
        await using var first = await Open(Invented([0.005], beforeLastReplica: Await(release)));
        var id = await first.Service.Start(StudyText(200));
        await first.Service.Until(id, "half is stored", study => study.Progress.Done > 200);

        var refusal = await Assert.ThrowsAsync<InputException>(() => Open(Invented([0])));
        Assert.Contains("in use by another lifetime", refusal.Message);

        await using var reader = await EmbeddedSilo.Start(state.Root, StateAccess.Read, workers: 1);
        var partial = await reader.Service.GetStudyResult(id, Token);
        Assert.True(partial.Partial);
        Assert.InRange(partial.Progress.Done, 1, 399);
        var replicas = await reader.Service.ReadAllReplicas(partial, Token).SelectMany(block => block).ToListAsync(Token);
        Assert.Equal(partial.Cells.SelectMany(cell => Enumerable.Range(0, cell.Replicas)), replicas.Select(replica => replica.Replica));

        release.Set();
        Assert.Equal(BareCells(StudyText(200)), await first.Service.FinalCells(id));
    }

    [Fact]
    public async Task A_unit_that_always_throws_fails_its_study_with_the_reason()
    {
        var tries = 0;
        await using var silo = await Open(Invented([0], beforeLastReplica: _ => throw new ArithmeticException($"Broken, try {++tries}.")));

        var ended = await silo.Service.UntilEnded(await silo.Service.Start(StudyText(20)));

        Assert.Equal(StudyStatus.Failed, ended.Status);
        Assert.Contains("19 of cell 0 failed 3 times. ArithmeticException: Broken, try 3.", ended.Error);
        Assert.Equal(3, tries);
        Assert.Equal(ended.Error, (await silo.Service.GetStudyResult(ended.Id, Token)).Error);
    }

    [Fact]
    public async Task Cancel_frees_the_workers_and_submitting_again_resumes()
    {
        var waiting = false;
        await using var silo = await Open(Invented([0], beforeLastReplica: cancellation =>
        {
            waiting = true;
            release.Wait(cancellation);
        }));
        var id = await silo.Service.Start(StudyText(20));
        await Waiting.Until("a unit hangs", () => waiting);

        Assert.Equal(StudyStatus.Cancelled, (await silo.Service.Cancel(id, Token)).Status);
        await Waiting.Until("the workers are free", async () => (await silo.Service.GetSilos(Token)).Single().BusyWorkers == 0);
        Assert.Equal(0, await silo.Service.GetBacklogSeconds(Token));

        release.Set();
        Assert.Equal(BareCells(StudyText(20)), await silo.Service.FinalCells(await silo.Service.Start(StudyText(20))));
    }

    [Fact]
    public async Task A_small_study_ends_while_a_large_one_has_hardly_begun()
    {
        await using var silo = await Open(Invented([0.05]), workers: 1);
        var large = await silo.Service.Start(StudyText(100_000));
        await silo.Service.Until(large, "the large study runs", study => study.Progress.Done > 0);

        await silo.Service.FinalCells(await silo.Service.Start(StudyText(5)));

        var behind = await silo.Service.GetState(large, Token);
        Assert.InRange(behind.Progress.Done, 1, 2000);
        Assert.InRange(await silo.Service.GetBacklogSeconds(Token), 9000, double.MaxValue);
    }

    [Fact]
    public async Task Delete_leaves_nothing_of_a_finished_or_a_running_study()
    {
        await using (var silo = await Open(Invented([0.002], beforeLastReplica: Await(release))))
        {
            var running = await silo.Service.Start(StudyText(200));
            await silo.Service.Until(running, "half is stored", study => study.Progress.Done > 200);
            await silo.Service.Delete(running, Token);
            release.Set();
            var finished = await silo.Service.Start(StudyText(100));
            await silo.Service.UntilEnded(finished);
            await silo.Service.Delete(finished, Token);

            await Refused(ServiceError.NotFound, () => silo.Service.GetState(finished, Token));
            Assert.Empty(await silo.Service.List(10, Token));
        }

        using var storage = OpenDatabase();
        Assert.Equal("studies/all", storage.Execute("SELECT group_concat(key) FROM records"));
    }

    [Fact]
    public async Task A_damaged_block_is_named_and_its_study_can_be_deleted()
    {
        var id = (await RunMostOf(StudyText(200))).Id;
        using (var storage = OpenDatabase())
        {
            storage.Execute("UPDATE records SET bytes = substr(bytes, 1, 30) WHERE key LIKE 'replicas/%/1/0'");
        }

        await using var silo = await Open(Invented([0]));
        var ended = await silo.Service.UntilEnded(id);
        Assert.Equal(StudyStatus.Failed, ended.Status);
        Assert.Contains("/1/0 is damaged", ended.Error);

        await silo.Service.Delete(id, Token);
        Assert.Equal(BareCells(StudyText(200)), await silo.Service.FinalCells(await silo.Service.Start(StudyText(200))));
    }

    [Fact]
    public async Task A_damaged_state_file_is_named()
    {
        var path = state.Write("studies.db", new string('x', 5000));
        Assert.Contains($"{path} is damaged", await Refused(ServiceError.Damaged, () => Open(Invented([0]))));
    }

    [Fact]
    public async Task A_full_disk_pauses_the_study_with_the_cause_and_loses_nothing()
    {
        SqliteGrainStorage? storage = null;
        await using var silo = await Open(services =>
        {
            Invented([0])(services);
            services.AddSingleton(provider => new Grains.Storage.StudyStore(
                storage = (SqliteGrainStorage)provider.GetRequiredKeyedService<Orleans.Storage.IGrainStorage>("Default")));
        });
        await silo.Service.List(0, Token);
        storage!.Execute("PRAGMA max_page_count = 30");

        var id = await silo.Service.Start(StudyText(2000));
        var paused = await silo.Service.Until(id, "the study pauses", study => study.WaitingFor is not null);
        Assert.Contains("is full", paused.WaitingFor);

        storage.Execute("PRAGMA max_page_count = 1000000");
        Assert.Equal(BareCells(StudyText(2000)), await silo.Service.FinalCells(id));
    }

    [Fact]
    public async Task A_study_too_large_to_keep_its_widths_still_gets_exact_medians()
    {
        await using var silo = await Open(services => services.UseEngine(study => new InventedEngine(study)));
        Assert.Equal(BareCells(StudyText(251_000)), await silo.Service.FinalCells(await silo.Service.Start(StudyText(251_000))));
    }

    private Task<EmbeddedSilo> Open(Action<IServiceCollection> configure, int workers = 2) => EmbeddedSilo.Start(state.Root, StateAccess.Compute, workers, configure);

    private SqliteGrainStorage OpenDatabase() => new(state.PathOf("studies.db"));

    private async Task<StudyState> RunMostOf(string text)
    {
        await using var silo = await Open(Invented([0.005], beforeLastReplica: Await(release)));
        return await silo.Service.Until(await silo.Service.Start(text), "most is stored", study => 4 * study.Progress.Done > 3 * study.Progress.Total);
    }
}
