using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Security.Authentication;
using System.Text;
using System.Text.Json;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains;
using OrleansLifetime.Grains.Instruments;
using OrleansLifetime.Server.Api;
using OrleansLifetime.Server.Security;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Server.Clients;

/// <summary>The client of <see cref="StudyApi"/>.</summary>
internal sealed class HttpConnection : IStudyConnection, IStudyService
{
    // Somewhat more than the grain calls behind them may take.
    private static readonly TimeSpan Quick = TimeSpan.FromSeconds(35);
    private static readonly TimeSpan Slow = TimeSpan.FromHours(1);

    private readonly HttpClient http;

    private HttpConnection(Uri server, Secret? token, TlsFiles tls)
    {
        // New connections now and then let a load balancer spread them over silos that have joined since.
        var handler = new SocketsHttpHandler
        {
            ConnectTimeout = TimeSpan.FromSeconds(10),
            PooledConnectionLifetime = TimeSpan.FromMinutes(1),
            AllowAutoRedirect = false,
            UseProxy = !server.IsLoopback,
        };
        handler.SslOptions.CertificateChainPolicy = tls.Authority is null ? null : new Certificates(new TlsFiles(Authority: tls.Authority)).Trust();
        http = new HttpClient(handler) { BaseAddress = server, Timeout = Timeout.InfiniteTimeSpan };
        http.DefaultRequestHeaders.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token.Reveal());
        if (Spans.Parent is { } span)
        {
            http.DefaultRequestHeaders.Add(Spans.Header, span);
        }
    }

    public IStudyService Service => this;

    /// <summary>Fails at once if nothing is there, whereas a server that was reached is worth waiting for.</summary>
    public static async Task<HttpConnection> Open(string url, Secret? token, TlsFiles tls, CancellationToken cancellation)
    {
        if (!Uri.TryCreate(url.TrimEnd('/') + "/", UriKind.Absolute, out var server) || server.Scheme is not ("http" or "https") || server.UserInfo.Length > 0)
        {
            throw new InputException($"--server must be an address such as {ServerSettings.DefaultUrl}. The token goes in LIFETIME_TOKEN.");
        }

        var connection = new HttpConnection(server, token, tls);
        try
        {
            await connection.Send(HttpMethod.Get, "health/live", null, Quick, cancellation);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public Task<StudyState> Submit(string specification, CancellationToken cancellation) =>
        Ask<StudyState>(HttpMethod.Post, "api/studies", new StringContent(specification, Encoding.UTF8, "application/yaml"), Quick, cancellation);

    public Task<IReadOnlyList<StudyState>> List(int ended, CancellationToken cancellation) => Get<IReadOnlyList<StudyState>>($"api/studies?ended={ended}", cancellation);

    public Task<StudyState> GetState(string id, CancellationToken cancellation) => Get<StudyState>(PathOf(id), cancellation);

    /// <summary>The server streams all its pages as one document, so they come back as one.</summary>
    public Task<ResultPage> ReadResults(string id, ResultCursor cursor, CancellationToken cancellation) => Parse(
        Send(HttpMethod.Get, $"{PathOf(id)}/results", null, Slow, cancellation),
        json => new WholeResults(json).Page(cursor.Cell, int.MaxValue));

    public Task<ReplicaPage> ReadReplicas(string id, int cell, int from, CancellationToken cancellation) =>
        Get<ReplicaPage>($"{PathOf(id)}/replicas?cell={cell}&from={from}", cancellation);

    public Task<StudyState> Cancel(string id, CancellationToken cancellation) =>
        Ask<StudyState>(HttpMethod.Post, $"{PathOf(id)}/cancel", new StringContent("{}", Encoding.UTF8, "application/json"), Quick, cancellation);

    public Task Delete(string id, CancellationToken cancellation) => Send(HttpMethod.Delete, PathOf(id), null, Slow, cancellation);

    public Task<IReadOnlyList<SiloState>> GetSilos(CancellationToken cancellation) => Get<IReadOnlyList<SiloState>>("api/silos", cancellation);

    public Task<BatchResult> RunBatch(JobUnit unit, CancellationToken cancellation)
    {
        var body = new ByteArrayContent(JsonSerializer.SerializeToUtf8Bytes(unit, ApiJson.Options));
        body.Headers.ContentType = new("application/json");
        return Ask<BatchResult>(HttpMethod.Post, "api/batches", body, Slow, cancellation);
    }

    public ValueTask DisposeAsync()
    {
        http.Dispose();
        return ValueTask.CompletedTask;
    }

    private static string PathOf(string id) => $"api/studies/{StudyIds.Checked(id)}";

    private Task<T> Get<T>(string path, CancellationToken cancellation) => Ask<T>(HttpMethod.Get, path, null, Quick, cancellation);

    private Task<T> Ask<T>(
        HttpMethod method, string path, HttpContent? body, TimeSpan timeout, CancellationToken cancellation) =>
        Parse(
            Send(method, path, body, timeout, cancellation),
            json => JsonSerializer.Deserialize<T>(json, ApiJson.Options) ?? throw new JsonException());

    private async Task<T> Parse<T>(Task<byte[]> answer, Func<byte[], T> parse)
    {
        try
        {
            return parse(await answer);
        }
        catch (JsonException)
        {
            throw NotOurs("in a form that this release cannot read");
        }
    }

    private async Task<byte[]> Send(
        HttpMethod method, string path, HttpContent? body, TimeSpan timeout, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(timeout);
        try
        {
            using var request = new HttpRequestMessage(method, path) { Content = body };

            // A server that refuses a long body unread would look like a broken connection.
            request.Headers.ExpectContinue = body?.Headers.ContentLength > EntryGrain.MaxSpecificationLength;
            using var response = await http.SendAsync(request, limit.Token);
            return response.IsSuccessStatusCode
                ? await response.Content.ReadAsByteArrayAsync(limit.Token)
                : throw await Refusal(response, limit.Token);
        }
        catch (HttpRequestException error) when (error.InnerException is AuthenticationException)
        {
            throw new ServiceException(ServiceError.Unauthorised, $"The certificate of {http.BaseAddress} is not trusted, or not for that name. Give its authority with --tls-ca.");
        }
        catch (Exception error) when (error is HttpRequestException or IOException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            var cause = error is OperationCanceledException ? "timed out" : error.GetBaseException().Message.TrimEnd('.');
            throw new ServiceException(ServiceError.Unavailable, $"The server at {http.BaseAddress} does not answer ({cause}). Check the address, and that 'lifetime serve' runs.");
        }
    }

    private async Task<ServiceException> Refusal(HttpResponseMessage response, CancellationToken cancellation)
    {
        if (response.Content.Headers.ContentType?.MediaType == ApiErrors.ContentType
            && await response.Content.ReadFromJsonAsync<ApiProblem>(ApiJson.Options, cancellation) is { } problem)
        {
            return new ServiceException(problem.Error, problem.Detail);
        }

        // A proxy speaks for a silo that is away.
        return response.StatusCode is HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout
            ? new ServiceException(ServiceError.Unavailable, $"The server at {http.BaseAddress} is not ready (HTTP {(int)response.StatusCode}).")
            : NotOurs($"with HTTP {(int)response.StatusCode}");
    }

    private ServiceException NotOurs(string how) => new(ServiceError.Fault, $"{http.BaseAddress} answers {how}. Check that it is the address of 'lifetime serve'.");
}
