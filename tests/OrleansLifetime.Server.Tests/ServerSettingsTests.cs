using System.Net;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Server.Tests;

/// <summary>Validation alone: nothing here listens or connects.</summary>
public sealed class ServerSettingsTests
{
    private static readonly Secret AToken = new("0123456789abcdef");
    private static readonly TlsFiles Mutual = new("tls.crt", "tls.key", "ca.crt");

    [Theory]
    [InlineData("http://127.0.0.1:8080", false)]
    [InlineData("http://localhost:8080", false)]
    [InlineData("http://[::1]:8080", false)]
    [InlineData("http://0.0.0.0:8080", true)]
    [InlineData("http://[::]:8080", true)]
    [InlineData("http://*:8080", true)]
    [InlineData("http://+:8080", true)]
    [InlineData("http://localhost.example:8080", true)]
    public void Http_beyond_loopback_needs_a_token(string url, bool exposed)
    {
        var settings = new ServerSettings { Urls = [ServerSettings.DefaultUrl, url] };
        Assert.Equal(exposed, Complaint(settings)?.Contains("LIFETIME_TOKEN") ?? false);
        Assert.Null(Complaint(settings with { Token = AToken }));
        Assert.Null(Complaint(settings with { Insecure = true }));
    }

    [Theory]
    [InlineData("192.0.2.1", null)]
    [InlineData("127.0.0.1", "0.0.0.0")]
    public void Silo_ports_beyond_loopback_need_a_token_and_mutual_tls(string advertise, string? bind)
    {
        var settings = new ServerSettings { Advertise = IPAddress.Parse(advertise), Bind = bind is null ? null : IPAddress.Parse(bind) };
        Assert.Contains("LIFETIME_TOKEN", Complaint(settings with { Tls = Mutual }));
        Assert.Contains("mutual TLS", Complaint(settings with { Token = AToken }));
        Assert.Contains("--tls-ca", Complaint(settings with { Token = AToken, Tls = Mutual with { Authority = null } }));
        Assert.Null(Complaint(settings with { Token = AToken, Tls = Mutual }));
        Assert.Null(Complaint(settings with { Insecure = true }));
    }

    [Theory]
    [InlineData("127.0.0.1:8080")]
    [InlineData("http://127.0.0.1:80x")]
    [InlineData("http://127.0.0.1:99999")]
    [InlineData("ftp://127.0.0.1:8080")]
    public void A_mistyped_address_is_refused(string url) => Assert.Contains("no address to listen on", Complaint(new ServerSettings { Urls = [url], Token = AToken }));

    [Theory]
    [InlineData("127.0.0.1:6379,password=hunter2")]
    [InlineData("redis://:hunter2@127.0.0.1:6379")]
    public void A_password_in_the_address_of_redis_is_refused_and_not_echoed(string address) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<InputException>(() => new RedisSettings(address).ToOptions(new TlsFiles())).Message);

    private static string? Complaint(ServerSettings settings) => Record.Exception(settings.Validate) is { } error ? Assert.IsType<InputException>(error).Message : null;
}
