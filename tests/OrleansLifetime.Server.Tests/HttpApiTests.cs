using System.Net;
using System.Text;
using System.Text.Json;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Server.Tests;

public sealed class HttpApiTests : IAsyncDisposable
{
    private const string RightToken = "0123456789abcdef0123456789abcdef";

    private readonly ScratchFolder state = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private ServerHost? server;

    public async ValueTask DisposeAsync()
    {
        await (server?.DisposeAsync() ?? ValueTask.CompletedTask);
        http.Dispose();
        state.Dispose();
    }

    [Fact]
    public async Task A_study_goes_from_submission_to_deletion()
    {
        await Serve(settings => settings with { Token = new Secret(RightToken) });
        await using var client = await Connect(RightToken);

        var id = await client.Start(StudyText(30));
        Assert.Equal(id, await client.Start("# The same study.\n" + StudyText(30)));
        Assert.Equal(BareCells(StudyText(30)), await client.FinalCells(id));
        Assert.Equal(id, Assert.Single(await client.List(10, Token)).Id);

        var rows = await Send(HttpMethod.Get, $"api/studies/{id}/rows", ("Authorization", $"Bearer {RightToken}"));
        Assert.Equal(1 + (2 * 30 * 2 * 2), rows.Body.Count(letter => letter == '\n'));
        var pages = client.ReadResultPages(id, Token).Select(page => page.Parse());
        Assert.Equal(rows.Body, string.Concat(await client.ReadRows(pages, Token).ToListAsync(Token)));

        Assert.Equal(StudyStatus.Completed, (await client.Cancel(id, Token)).Status);
        await client.Delete(id, Token);
        await Refused(ServiceError.NotFound, () => client.GetStudyResult(id, Token));
    }

    [Fact]
    public async Task With_a_token_only_the_probes_are_open()
    {
        await Serve(settings => settings with { Token = new Secret(RightToken) });
        foreach (var path in (string[])["api/studies", "api/studies/0123456789abcdef", "api/fits/0123456789abcdef", "dashboard/choices", "api/silos", "api/backlog", "openapi/v1.json", "no/such/page"])
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await Send(HttpMethod.Get, path)).Status);
            Assert.Equal(HttpStatusCode.Unauthorized, (await Send(HttpMethod.Get, path, ("Authorization", $"Bearer {RightToken[1..]}"))).Status);
        }

        Assert.Equal(HttpStatusCode.OK, (await Send(HttpMethod.Get, "health/live")).Status);
        Assert.Equal(HttpStatusCode.OK, (await Send(HttpMethod.Get, "health/ready")).Status);
        await using var stranger = await Connect("wrong");
        await Refused(ServiceError.Unauthorised, () => stranger.Submit(StudyText(1), Token));
    }

    [Fact]
    public async Task Without_a_token_a_web_page_cannot_drive_it()
    {
        await Serve(settings => settings);
        Assert.Equal(HttpStatusCode.Forbidden, (await Send(HttpMethod.Get, "api/studies", ("Host", "rebound.example"))).Status);
        Assert.Equal(HttpStatusCode.Forbidden, (await Send(HttpMethod.Post, "api/studies", ("Origin", "https://site.example"), StudyText(1))).Status);
        foreach (var type in (string[])["text/plain", "application/x-www-form-urlencoded", "multipart/form-data"])
        {
            Assert.Equal(HttpStatusCode.UnsupportedMediaType, (await Send(HttpMethod.Post, "api/studies", body: StudyText(1), type: type)).Status);
            Assert.Equal(HttpStatusCode.UnsupportedMediaType, (await Send(HttpMethod.Post, "api/studies/0123456789abcdef/cancel", body: "", type: type)).Status);
        }

        Assert.Equal("[]", (await Send(HttpMethod.Get, "api/studies")).Body);
        Assert.Equal(HttpStatusCode.OK, (await Send(HttpMethod.Post, "api/studies", ("Origin", server!.Urls[0]), StudyText(1))).Status);
    }

    [Fact]
    public async Task Requests_past_the_limits_or_naming_files_are_refused()
    {
        await Serve(settings => settings with { Work = settings.Work with { Workers = 0, MaxFits = 1_000_000, MaxQueuedStudies = 1 } });
        await using var client = await Connect(null);
        var definition = state.Write("model.yaml", "name: mine\nparameters: { a: positive }\nsurvival: exp(-a * x)\n");

        Assert.Contains("define", await Refused(ServiceError.BadInput, () => client.Submit($"{StudyText(1)}\ndefine: {definition}", Token)));
        Assert.Contains("line 9", await Refused(ServiceError.BadInput, () => client.Submit($"{StudyText(1)}\ncolour: red", Token)));
        Assert.Contains("--max-fits", await Refused(ServiceError.TooLarge, () => client.Submit(StudyText(10_000), Token)));
        var huge = await Send(HttpMethod.Post, "api/studies", ("Expect", "100-continue"), StudyText(1) + new string(' ', 1 << 20));
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, huge.Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await Send(HttpMethod.Post, "api/batches", body: "{\"job\":null}", type: "application/json")).Status);

        var first = await client.Start(StudyText(1));
        Assert.Contains("No silo has workers", (await client.Until(first, "it says why it waits", study => study.WaitingFor is not null)).WaitingFor);
        Assert.Contains("--max-studies", await Refused(ServiceError.Full, () => client.Submit(StudyText(2), Token)));
        await client.Cancel(first, Token);
        Assert.NotEqual(first, await client.Start(StudyText(2)));
    }

    [Fact]
    public async Task A_restarted_server_goes_on_unasked()
    {
        await Serve(settings => settings with { Work = settings.Work with { Workers = 0 } });
        await Send(HttpMethod.Post, "api/studies", body: StudyText(10));
        await server!.DisposeAsync();

        await Serve(settings => settings);
        await Waiting.Until("every replica is computed", () => TestCluster.PoolOf(server).Fits == 20 * (1 + 39 + (39 * 5)));
        await using var client = await Connect(null);
        Assert.Equal(BareCells(StudyText(10)), await client.FinalCells(Assert.Single(await client.List(10, Token)).Id));
    }

    [Fact]
    public async Task The_description_covers_the_public_routes_and_their_replies()
    {
        await Serve(settings => settings);
        var description = JsonElement.Parse((await Send(HttpMethod.Get, "openapi/v1.json")).Body);
        var operations = description.GetProperty("paths").EnumerateObject().SelectMany(path => path.Value.EnumerateObject().Select(method => $"{method.Name} {path.Name}"));
        Assert.Equal(
            [
                "delete /api/comparisons/{id}", "delete /api/fits/{id}", "delete /api/studies/{id}",
                "get /api/backlog", "get /api/comparisons/{id}", "get /api/fits/{id}", "get /api/silos", "get /api/studies", "get /api/studies/{id}",
                "get /api/studies/{id}/results", "get /api/studies/{id}/rows",
                "post /api/comparisons", "post /api/fits", "post /api/studies", "post /api/studies/{id}/cancel",
            ],
            operations.Order(StringComparer.Ordinal));

        // Only a study of several estimators has every field.
        var submitted = JsonElement.Parse((await Send(HttpMethod.Post, "api/studies", body: StudyText(1) + "\nestimators: [mle, mps]")).Body);
        var results = JsonElement.Parse((await Send(HttpMethod.Get, $"api/studies/{submitted.GetProperty("id")}/results")).Body);
        var schemas = description.GetProperty("components").GetProperty("schemas");
        Assert.Equal(Names(submitted), Names(schemas.GetProperty(nameof(StudyState)).GetProperty("properties")));
        Assert.Equal(Names(results), Names(schemas.GetProperty(nameof(StudyResult)).GetProperty("properties")));

        static string[] Names(JsonElement json) => [.. json.EnumerateObject().Select(property => property.Name)];
    }

    [Fact]
    public async Task Https_is_trusted_only_by_way_of_its_authority()
    {
        using var authority = new TestAuthority();
        await Serve(settings => settings with { Urls = ["https://127.0.0.1:0"], Tls = authority.Issue("server") });

        await Refused(ServiceError.Unauthorised, () => Connect(null));
        await using var client = await HttpConnection.Open(server!.Urls[0], null, new TlsFiles(Authority: authority.Path), Token);
        Assert.Single(await client.GetSilos(Token));
    }

    private async Task Serve(Func<ServerSettings, ServerSettings> change) =>
        server = await ServerHost.Start(change(Loopback.Settings(null, workers: 2) with { StateFolder = state.Root }), Invented([0]), Token);

    private Task<HttpConnection> Connect(string? token) => HttpConnection.Open(server!.Urls[0], token is null ? null : new Secret(token), new TlsFiles(), Token);

    private async Task<(HttpStatusCode Status, string Body)> Send(
        HttpMethod method, string path, (string Name, string Value)? header = null, string? body = null, string type = "application/yaml")
    {
        using var request = new HttpRequestMessage(method, $"{server!.Urls[0]}/{path}") { Content = body is null ? null : new StringContent(body, Encoding.UTF8, type) };
        if (header is var (name, value))
        {
            request.Headers.Add(name, value);
        }

        using var response = await http.SendAsync(request, Token);
        return (response.StatusCode, await response.Content.ReadAsStringAsync(Token));
    }
}
