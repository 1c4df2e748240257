using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Grains;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Server.Calls;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Statistics.Requests;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Server.Tests;

public sealed class CallApiTests : IAsyncDisposable
{
    private static readonly string Times = string.Concat(Enumerable.Range(1, 30).Select(i => $"{i * i}\n"));
    private static readonly object Quick = new { data = Times, model = "exponential" };
    private static readonly object Endless = new { data = Times, model = "weibull", interval = "double-percentile", outer = 1_000_000, inner = 1000 };

    private readonly ScratchFolder state = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private ServerHost? server;

    private string Url => server!.Urls[0];

    public async ValueTask DisposeAsync()
    {
        await (server?.DisposeAsync() ?? ValueTask.CompletedTask);
        http.Dispose();
        state.Dispose();
    }

    [Fact]
    public async Task One_worker_serves_a_quick_fit_beside_an_endless_one_which_deleting_stops()
    {
        await Serve(work => work);
        var endless = await Submit(Url, "fits", Endless);
        await Until(Url, endless, state => state.GetProperty("progress").GetProperty("done").GetInt32() > 0);

        var fit = await Ended(Url, await Submit(Url, "fits", Quick));
        var comparison = await Ended(Url, await Submit(Url, "comparisons", new { data = Times, model = "exponential,weibull", gofBootstrap = 19 }));

        Assert.Equal(30.0 / 9455, fit.GetProperty("result").GetProperty("estimates").GetProperty("rate").GetDouble(), 1e-9);
        Assert.Equal(2, comparison.GetProperty("result").GetProperty("fits").GetArrayLength());
        Assert.Equal(HttpStatusCode.NotFound, await StatusOf(endless.Replace("fits", "comparisons", StringComparison.Ordinal)));
        Assert.Equal(HttpStatusCode.NoContent, (await http.DeleteAsync($"{Url}/{endless}", Token)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, await StatusOf(endless));
        await Waiting.Until("the worker is idle", () => TestCluster.PoolOf(server!).BusyWorkers == 0);
    }

    [Fact]
    public async Task A_thread_that_cannot_pause_gives_up_its_worker_to_one_that_waits()
    {
        await Serve(work => work);
        var pool = TestCluster.PoolOf(server!);
        using var overtime = new SemaphoreSlim(1);
        using var seat = new Seat(pool, overtime, "long", Token);
        seat.Take();

        Assert.True((await pool.Run("short", _ => true).WaitAsync(Waiting.Limit, Token)).Value);

        Assert.Equal(0, overtime.CurrentCount);
        seat.Leave();
        await Waiting.Until("its overtime ends", () => overtime.CurrentCount == 1);
    }

    [Fact]
    public async Task A_mistake_that_shows_only_in_the_work_fails_the_call()
    {
        await Serve(work => work);

        var state = await Ended(Url, await Submit(Url, "comparisons", new { data = "3\n5+\n8\n9", model = "weibull", rank = "wStar" }));

        Assert.Equal("failed", state.GetProperty("status").GetString());
        Assert.Contains("--rank wStar", state.GetProperty("error").GetString());
    }

    [Fact]
    public async Task What_is_wrong_or_too_large_is_refused_before_any_work()
    {
        await Serve(work => work with { MaxFits = 1000, MemoryBytes = 96 << 20 });
        var groups = "group,time\n" + string.Concat(Enumerable.Range(0, 300).Select(i => $"g{i / 3},{i + 1}\n"));

        await Refused(400, "line 3", new { data = "time\n1\nsoon\n", model = "weibull" });
        await Refused(400, "line 1", new { data = Times, model = "weibull", define = Repository.PathOf("examples/models/burr.yaml") });
        await Refused(413, "--max-fits", Endless);
        await Refused(413, "no figures", new { data = groups, model = "weibull", plots = true });
        await Refused(400, "limit of", new { data = string.Concat(Enumerable.Repeat("1\n", 300_000)), model = "weibull" });
        await Refused(400, "too long", new { data = string.Concat(Enumerable.Repeat("1,", 300_000)), model = "weibull" });
        await Refused(400, "too large to unpack", new { dataBase64 = ZipOfZeros(20 << 20), model = "weibull" });
    }

    [Fact]
    public async Task Their_number_is_limited_and_the_oldest_answers_make_room()
    {
        await Serve(work => work with { MaxQueuedCalls = 1, MaxStoredCalls = 2 });
        var (older, newer) = (await Settled(), await Settled());

        await Submit(Url, "fits", Endless);

        await Refused(429, "--max-requests", Quick);
        Assert.Equal((HttpStatusCode.NotFound, HttpStatusCode.OK), (await StatusOf(older), await StatusOf(newer)));
    }

    [Fact]
    public async Task An_old_answer_leaves_nothing_in_the_store()
    {
        await Serve(work => work with { AnswerLife = TimeSpan.Zero });
        var id = (await Submit(Url, "fits", Quick))[^16..];
        var store = server!.Services.GetRequiredService<StudyStore>();

        await Waiting.Until("it is swept away", async () =>
        {
            await server.Services.GetRequiredService<CallService>().Sweep();
            return await store.Calls().Read() is [];
        });

        Assert.Equal([null, null, null], new object?[] { await store.Call(id).Read(), await store.CallRequest(id).Read(), await store.CallAnswer(id).Read() });
    }

    [Fact]
    public async Task Answers_and_unfinished_work_outlive_a_restart()
    {
        await Serve(work => work);
        var (quick, endless) = (await Settled(), await Submit(Url, "fits", Endless));
        for (var restart = 0; restart < 4; restart++)
        {
            await Until(Url, endless, state => state.GetProperty("status").GetString() != "queued");
            await server!.DisposeAsync();
            await Serve(work => work);
        }

        // A silo that is asked to stop has not died under the work.
        var state = await Until(Url, endless, state => state.GetProperty("status").GetString() != "queued");
        Assert.Equal("running", state.GetProperty("status").GetString());
        Assert.Equal("completed", (await Ended(Url, quick)).GetProperty("status").GetString());
    }

    [Fact]
    public async Task A_fit_whose_silo_is_killed_ends_on_another_with_the_same_bits()
    {
        await using var cluster = new TestCluster();
        using var doomed = new SiloProcess(new SiloPlan(cluster.Redis.Address, Workers: 1));
        await doomed.Url;
        var front = (await cluster.AddSilo(change: settings => settings with { Work = new WorkSettings { Workers = 0 } })).Urls[0];
        var request = new FitRequest(DataSource.FromText(Times), "weibull") { Interval = ["double-percentile"], Outer = 8000 };

        var path = await Submit(front, "fits", new { data = Times, model = "weibull", interval = request.Interval, outer = request.Outer });
        await Until(front, path, state => state.GetProperty("status").GetString() != "queued");
        doomed.Kill();
        var heir = await cluster.AddSilo();

        var local = Answer.Of(request, new Remarks(), new Workshop(Workers: 2, Token));
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(local.ToText("json")), (await Ended(front, path)).GetProperty("result")));
        Assert.True(TestCluster.PoolOf(heir).Fits > 0);
    }

    private static string ZipOfZeros(int length)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        using (var entry = archive.CreateEntry("xl/workbook.xml").Open())
        {
            entry.Write(new byte[length]);
        }

        return Convert.ToBase64String(bytes.ToArray());
    }

    private async Task Serve(Func<WorkSettings, WorkSettings> change)
    {
        var settings = Loopback.Settings(redis: null, workers: 1);
        server = await ServerHost.Start(settings with { StateFolder = state.Root, Work = change(settings.Work) }, null, Token);
    }

    /// <returns>The path of the call.</returns>
    private async Task<string> Submit(string url, string route, object request)
    {
        var reply = await http.PostAsJsonAsync($"{url}/api/{route}", request, Token);
        Assert.True(reply.StatusCode == HttpStatusCode.Accepted, await reply.Content.ReadAsStringAsync(Token));
        return $"api/{reply.Headers.Location}";
    }

    private async Task<string> Settled()
    {
        var path = await Submit(Url, "fits", Quick);
        await Ended(Url, path);
        return path;
    }

    private async Task Refused(int status, string cause, object request)
    {
        var reply = await http.PostAsJsonAsync($"{Url}/api/fits", request, Token);
        Assert.Contains(cause, await reply.Content.ReadAsStringAsync(Token));
        Assert.Equal(status, (int)reply.StatusCode);
    }

    private async Task<HttpStatusCode> StatusOf(string path) => (await http.GetAsync($"{Url}/{path}", Token)).StatusCode;

    private Task<JsonElement> Ended(string url, string path) => Until(url, path, state => state.GetProperty("status").GetString() is "completed" or "failed");

    private async Task<JsonElement> Until(string url, string path, Func<JsonElement, bool> holds)
    {
        JsonElement state = default;
        await Waiting.Until($"{path} gets there", async () =>
        {
            var reply = await http.GetAsync($"{url}/{path}", Token);
            return reply.StatusCode != HttpStatusCode.ServiceUnavailable && holds(state = await reply.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>(Token));
        });
        return state;
    }
}
