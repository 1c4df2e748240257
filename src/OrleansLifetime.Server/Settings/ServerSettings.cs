using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using OrleansLifetime.Grains;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Server.Settings;

/// <summary>Everything that <c>lifetime serve</c> can be told. The defaults keep to loopback.</summary>
internal sealed record ServerSettings
{
    public const string DefaultUrl = "http://127.0.0.1:8080";
    public const int DefaultSiloPort = 11111;
    public const int DefaultGatewayPort = 30000;
    public const int DefaultShutdownSeconds = 30;

    public IReadOnlyList<string> Urls { get; init; } = [DefaultUrl];

    /// <summary>Without it the server is one silo on SQLite, which opens no gateway.</summary>
    public RedisSettings? Redis { get; init; }

    /// <summary>Where a server without Redis keeps its studies; null for the user's data folder.</summary>
    public string? StateFolder { get; init; }

    /// <summary>The address at which other silos and Orleans clients reach this one.</summary>
    public IPAddress Advertise { get; init; } = IPAddress.Loopback;

    /// <summary>The address that the silo and gateway ports listen on; null for the advertised one.</summary>
    public IPAddress? Bind { get; init; }

    public int SiloPort { get; init; } = DefaultSiloPort;

    /// <summary>0 for no gateway.</summary>
    public int GatewayPort { get; init; } = DefaultGatewayPort;

    /// <summary>Null for the machine's name and the silo port.</summary>
    public string? SiloName { get; init; }

    public Secret? Token { get; init; }

    public TlsFiles Tls { get; init; } = new();

    public bool Insecure { get; init; }

    public TimeSpan ShutdownTimeout { get; init; } = TimeSpan.FromSeconds(DefaultShutdownSeconds);

    public LogLevel LogLevel { get; init; } = LogLevel.Information;

    public WorkSettings Work { get; init; } = new();

    public bool HttpIsExposed => Urls.Any(url => !IsLoopback(ParseUrl(url).Host));

    public bool SiloIsExposed => !IPAddress.IsLoopback(Advertise) || !IPAddress.IsLoopback(Bind ?? Advertise);

    public bool UsesHttps => Urls.Any(url => ParseUrl(url).Scheme.Equals(Uri.UriSchemeHttps, StringComparison.OrdinalIgnoreCase));

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <exception cref="InputException">The settings contradict each other, or would let strangers in.</exception>
    public void Validate()
    {
        Require(Urls.Select(ParseUrl).ToList().Count > 0, $"--urls is empty. Give one such as {DefaultUrl}.");
        Require(SiloPort is > 0 and <= IPEndPoint.MaxPort, $"--silo-port is {SiloPort}, but must be from 1 to {IPEndPoint.MaxPort}.");
        Require(GatewayPort is >= 0 and <= IPEndPoint.MaxPort, $"--gateway-port is {GatewayPort}, but must be from 0 (no gateway) to {IPEndPoint.MaxPort}.");
        Require(SiloPort != GatewayPort, $"--silo-port and --gateway-port are both {SiloPort}. Give each its own.");
        Require(
            !Advertise.Equals(IPAddress.Any) && !Advertise.Equals(IPAddress.IPv6Any),
            $"--advertise is {Advertise}, which no other silo can call. Give this machine's own address; --bind takes {Advertise}.");
        Require(Tls.IsEmpty || Tls.HasIdentity, "--tls-cert and --tls-key go together, and --tls-ca needs both.");
        Require(!UsesHttps || Tls.HasIdentity, "An https address in --urls needs --tls-cert and --tls-key.");
        Require(Tls.IsEmpty || Tls.IsMutual || UsesHttps, "Mutual TLS needs --tls-ca, the authority that signs the certificates of silos and clients.");
        Require(
            Insecure || Token is not null || !(HttpIsExposed || SiloIsExposed),
            "Beyond loopback the server needs a token for HTTP. Set LIFETIME_TOKEN or --token-file, or accept strangers with --insecure.");
        Require(
            Insecure || Tls.IsMutual || !SiloIsExposed,
            "Beyond loopback the silo and gateway ports need mutual TLS. Give --tls-cert, --tls-key and --tls-ca, or accept strangers with --insecure.");
    }

    private static void Require(bool holds, string complaint)
    {
        if (!holds)
        {
            throw new InputException(complaint);
        }
    }

    private static BindingAddress ParseUrl(string url)
    {
        try
        {
            // Kestrel listens everywhere for a host that it cannot read, so a mistyped port must not pass as part of the host.
            if (BindingAddress.Parse(url) is { PathBase: "", Port: >= 0 and <= IPEndPoint.MaxPort } address
                && address.Scheme.ToUpperInvariant() is "HTTP" or "HTTPS"
                && (address.Host is "*" or "+" || Uri.CheckHostName(address.Host) != UriHostNameType.Unknown))
            {
                return address;
            }
        }
        catch (FormatException)
        {
        }

        throw new InputException($"--urls has '{url}', which is no address to listen on. Write it as in {DefaultUrl}.");
    }
}
