using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Security;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Server.Tests;

public sealed class MutualTlsTests : IDisposable
{
    private readonly TestAuthority ours = new();
    private readonly TestAuthority theirs = new();

    public void Dispose()
    {
        ours.Dispose();
        theirs.Dispose();
    }

    [Fact]
    public async Task Only_peers_with_our_certificates_get_in()
    {
        await using var cluster = new TestCluster();
        var first = await cluster.AddSilo(Invented([0.05]), settings => settings with { Tls = ours.Issue("first") });
        await cluster.AddSilo(Invented([0.05]), settings => settings with { Tls = ours.Issue("second") });
        var (friend, foreigner) = (ours.Issue("client"), theirs.Issue("foreigner"));

        var client = await cluster.Connect(friend);
        Assert.Equal(BareCells(StudyText(40)), await client.FinalCells(await client.Start(StudyText(40))));
        Assert.Equal(2, (await client.GetSilos(Token)).Count(silo => silo.Fits > 0));

        // The foreigner trusts us, so any refusal is the silo's.
        File.AppendAllText(theirs.Path, File.ReadAllText(ours.Path));
        await Task.WhenAll(Refused(ServiceError.Unavailable, () => cluster.Connect()), Refused(ServiceError.Unavailable, () => cluster.Connect(foreigner)));

        var settings = first.Services.GetRequiredService<ServerSettings>();
        Assert.True(await IsGreeted(settings.SiloPort, friend));
        Assert.False(await IsGreeted(settings.SiloPort, foreigner));
        Assert.False(await IsGreeted(settings.SiloPort, new TlsFiles(Authority: ours.Path)));
        Assert.False(await IsGreeted(settings.SiloPort, tls: null));
    }

    [Fact]
    public async Task A_client_does_not_talk_to_a_silo_with_a_foreign_certificate()
    {
        await using var cluster = new TestCluster();
        File.AppendAllText(theirs.Path, File.ReadAllText(ours.Path));
        await cluster.AddSilo(change: settings => settings with { Tls = theirs.Issue("impostor") });

        await Refused(ServiceError.Unavailable, () => cluster.Connect(ours.Issue("client")));
        Assert.Single(await (await cluster.Connect(ours.Issue("credulous") with { Authority = theirs.Path })).GetSilos(Token));
    }

    [Fact]
    public async Task Redis_takes_a_password_and_tls_and_no_secret_is_logged()
    {
        const string Password = "redis-password-4711", BearerToken = "bearer-token-0815-4711";
        await using var cluster = new TestCluster(Password, ours.Issue("redis"));
        var redis = cluster.Redis.Settings with { Password = new Secret(Password), Authority = ours.Path };
        var (tls, log) = (ours.Issue("silo"), new LogCollector());
        var silo = await cluster.AddSilo(
            Invented([0]) + (services => services.AddLogging(logging => logging.ClearProviders().AddProvider(log))),
            settings => settings with { Redis = redis, Tls = tls, Token = new Secret(BearerToken), LogLevel = LogLevel.Debug });

        await using var client = await Clients.HttpConnection.Open(silo.Urls[0], new Secret(BearerToken), new TlsFiles(), Token);
        Assert.Equal(BareCells(StudyText(5)), await client.FinalCells(await client.Start(StudyText(5))));
        Assert.Contains(log.Lines, line => line.Contains("Redis", StringComparison.Ordinal));
        Assert.DoesNotContain(log.Lines, line => line.Contains(Password) || line.Contains(BearerToken));

        await Refused(ServiceError.Unauthorised, () => cluster.Connect(tls, redis with { Password = new Secret("wrong") }));
        await Refused(ServiceError.Unauthorised, () => cluster.Connect(tls, redis with { Password = null }));
        await Refused(ServiceError.Unauthorised, () => cluster.Connect(tls, redis with { Authority = theirs.Path }));
    }

    [Fact]
    public void Renewed_files_are_used_and_wrong_ones_are_named()
    {
        var files = ours.Issue("silo");
        var certificates = new Certificates(files);
        var before = certificates.Identity!.TargetCertificate.Thumbprint;
        ours.Issue("silo");
        var renewed = certificates.Identity!.TargetCertificate.Thumbprint;
        Assert.NotEqual(before, renewed);

        var other = ours.Issue("other");
        Assert.Contains("is not the key of", Assert.Throws<InputException>(() => new Certificates(files with { Key = other.Key })).Message);
        Assert.Contains("holds no certificate", Assert.Throws<InputException>(() => new Certificates(files with { Authority = other.Key })).Message);
        Assert.Contains("would be refused", Assert.Throws<InputException>(() => new Certificates(files with { Authority = theirs.Path }).CheckForMutualTls(true)).Message);

        File.Copy(other.Key!, files.Key!, overwrite: true);
        Assert.Equal(renewed, certificates.Identity!.TargetCertificate.Thumbprint);
    }

    /// <summary>Whether the silo port sends the greeting with which Orleans opens a connection, and which names the cluster. Null is plain text.</summary>
    private static async Task<bool> IsGreeted(int port, TlsFiles? tls)
    {
        using var socket = new TcpClient();
        await socket.ConnectAsync(IPAddress.Loopback, port, Token);
        await using Stream stream = tls is null ? socket.GetStream() : new SslStream(socket.GetStream());
        try
        {
            if (stream is SslStream secured)
            {
                var certificates = new Certificates(tls!);
                await secured.AuthenticateAsClientAsync(
                    new SslClientAuthenticationOptions { TargetHost = "127.0.0.1", ClientCertificateContext = certificates.Identity, CertificateChainPolicy = certificates.Trust() },
                    Token);
            }

            using var reply = new MemoryStream();
            var buffer = new byte[256];
            while (await stream.ReadAsync(buffer, Token) is > 0 and var count)
            {
                reply.Write(buffer, 0, count);
                if (reply.ToArray().AsSpan().IndexOf("lifetime"u8) >= 0)
                {
                    return true;
                }
            }
        }
        catch (Exception error) when (error is IOException or AuthenticationException)
        {
        }

        return false;
    }

    private sealed class LogCollector : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Lines.Enqueue($"{formatter(state, exception)} {exception}");

        public void Dispose()
        {
        }
    }
}
