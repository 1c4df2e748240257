using System.Net;
using System.Text.Json;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Server.Tests;

/// <summary>Two silos with so little memory that modest studies take every path of large ones.</summary>
public sealed class LargeResultTests : IAsyncDisposable
{
    private const long Heap = 32 << 20;

    private readonly TestCluster cluster = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly ManualResetEventSlim release = new();

    public async ValueTask DisposeAsync()
    {
        release.Set();
        await cluster.DisposeAsync();
        http.Dispose();
        release.Dispose();
    }

    [Fact]
    public async Task Pages_and_segments_from_several_silos_give_the_results_of_a_bare_loop()
    {
        var (first, second) = (await AddSilo(), await AddSilo());
        var client = await cluster.Connect();
        await Waiting.Until("both silos answer", async () => (await client.GetSilos(Token)).Count == 2);

        // 20 cells of 300 rows make seven pages.
        var wide = Study("sampleSizes: 10..29\nreplicas: 3", targets: 99);
        var id = await client.Start(wide);
        await client.Until(id, "all but one block is stored", study => study.Progress.Done >= 57);
        var partial = await Get<StudyResult>(second, $"api/studies/{id}/results");
        Assert.Equal((true, 20), (partial.Partial, partial.Cells.Count));
        Assert.Equal(partial.Cells.Sum(cell => cell.Replicas), partial.Progress.Done);

        release.Set();
        Assert.Equal(BareCells(wide), await client.FinalCells(id));
        var whole = await Get<StudyResult>(first, $"api/studies/{id}/results");
        Assert.Equal(BareCells(wide), JsonSerializer.Serialize(whole.Cells, ResultJson.Options));
        Assert.Equal((StudyStatus.Completed, false), (whole.Status, whole.Partial));
        Assert.Equal(
            1 + (20 * 3 * 200),
            (await http.GetStringAsync($"{first.Urls[0]}/api/studies/{id}/rows", Token)).Count('\n'));

        // Release 0.1.0 stored such a document whole, and it is cut into pages as it is read.
        var json = await http.GetByteArrayAsync($"{first.Urls[0]}/api/studies/{id}/results", Token);
        var document = new WholeResults(json);
        Assert.Equal([18, 19], document.Page(18, 3).Parse().Cells.Select(cell => cell.Cell));
        Assert.Equal((6, null), (document.Page(3, 3).Next?.Cell, document.Page(18, 3).Next));

        var later = await Get<JsonElement>(second, $"dashboard/studies/{id}?from=15");
        Assert.Equal(
            [15, 16, 17, 18, 19],
            later.GetProperty("result")
                .GetProperty("cells")
                .EnumerateArray()
                .Select(cell => cell.GetProperty("cell").GetInt32()));
        using var tables = await http.GetAsync($"{first.Urls[0]}/dashboard/studies/{id}/download/csv", Token);
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, tables.StatusCode);

        // 35 segments and a half, whose 30 columns of values need five passes.
        var deep = Study("sampleSizes: 10\nreplicas: 71000", targets: 9);
        var deepId = await client.Start(deep);
        Assert.Equal(BareCells(deep), await client.FinalCells(deepId));

        foreach (var each in (string[])[id, deepId])
        {
            await client.Delete(each, Token);
            Assert.Empty(await cluster.Redis.Keys($"*{each}*"));
        }
    }

    [Fact]
    public async Task A_long_job_goes_by_its_name_and_gives_the_bits_of_one_machine()
    {
        var (first, _) = (await AddSilo(), await AddSilo());
        var study = StudySpecification.Parse(Study("sampleSizes: 9000", targets: 1, "percentile"), "test");
        var request = new StudyEngine(study).Fit(0, 0, 1, CancellationToken.None).Single().Request;
        var bootstrap = request.BootstrapOf(new Analyser(null, Token).Fit(request))!;
        await using var client = await HttpConnection.Open(first.Urls[0], null, new TlsFiles(), Token);
        var text = BatchJob.Write(request, bootstrap);
        var name = new JobName(WorkId.Of(text), text.Length);
        var byName = new JobUnit("", Numerics.NumericsVersion.Current, 0, 1) { Name = name };
        await Refused(ServiceError.NotFound, () => client.RunBatch(byName, Token));

        using var sender = new JobSender(client, text);
        var batches = await Task.WhenAll(Enumerable.Range(0, 6).Select(i => sender.Run(5 * i, 5 * (i + 1), Token)));

        var joined = OuterBatch.Join(batches.Select(batch => batch.Bytes), targets: 2, outer: 30);
        Assert.Equal(bootstrap.Run(0, 30, Token), joined.ToBytes());
    }

    [Fact]
    public async Task What_is_too_large_for_the_memory_is_refused_alike_over_http_and_by_the_gateway()
    {
        var silo = await AddSilo();
        await using var overHttp = await HttpConnection.Open(silo.Urls[0], null, new TlsFiles(), Token);
        var name = new JobName("0123456789abcdef", Length: 2 << 20);
        var longJob = new JobUnit("", Numerics.NumericsVersion.Current, 0, 1) { Name = name };
        var largeSample = Study("sampleSizes: [10, 500000]", targets: 1);
        var manyResamples = Study("sampleSizes: 10\nbootstrap: { outer: 27000 }", targets: 99, "percentile");
        foreach (var client in (IStudyService[])[overHttp, await cluster.Connect()])
        {
            Assert.Contains("a smaller sample", await TooLarge(() => client.Submit(largeSample, Token)));
            Assert.Contains("fewer resamples", await TooLarge(() => client.Submit(manyResamples, Token)));
            Assert.Contains("accepts at most", await TooLarge(() => client.RunBatch(longJob, Token)));
            await TooLarge(() => client.Submit(StudyText(1) + new string(' ', 1 << 20), Token));
        }

        Assert.Empty(await overHttp.List(10, Token));

        static Task<string> TooLarge(Func<Task> call) => Refused(ServiceError.TooLarge, call);
    }

    private static string Study(string design, int targets, string methods = "wald, log-wald") =>
        $"model: exponential\ntruth: {{ rate: 1 }}\nintervals: [{methods}]\ntargets: [{Survivals(targets)}]\n{design}";

    private Task<ServerHost> AddSilo() => cluster.AddSilo(
        services => services.UseEngine(study => study.Replicas > 3
            ? new InventedEngine(study)
            : new PacedEngine(study, new InventedEngine(study), [0]) { BeforeLastReplica = Await(release) }),
        settings => settings with { Work = settings.Work with { MemoryBytes = Heap } });

    private async Task<T> Get<T>(ServerHost silo, string path) =>
        JsonSerializer.Deserialize<T>(await http.GetStringAsync($"{silo.Urls[0]}/{path}", Token), ResultJson.Options)!;
}
