using System.Net;
using System.Net.Security;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Security;
using OrleansLifetime.Statistics;
using StackExchange.Redis;

namespace OrleansLifetime.Server.Settings;

/// <summary>The Redis that holds a cluster's membership, state and reminders.</summary>
/// <param name="Address">HOST:PORT.</param>
internal sealed record RedisSettings(string Address)
{
    public const string DefaultClusterId = "lifetime";
    private const int DefaultPort = 6379;

    /// <summary>Starts every key, so that clusters can share one Redis.</summary>
    public string ClusterId { get; init; } = DefaultClusterId;

    public string? User { get; init; }

    public Secret? Password { get; init; }

    public bool UseTls { get; init; }

    /// <summary>A PEM file with the authority of Redis' certificate, if the system does not trust it. Implies TLS.</summary>
    public string? Authority { get; init; }

    /// <summary>Whether Redis or its client threw it. Their exceptions share no base.</summary>
    public static bool IsFailure(Exception error) =>
        error is RedisException or RedisTimeoutException or RedisCommandException;

    /// <param name="identity">Offered to a Redis that asks its clients for a certificate.</param>
    public ConfigurationOptions ToOptions(TlsFiles identity)
    {
        var endpoint = ParseAddress();
        var options = new ConfigurationOptions
        {
            EndPoints = { endpoint },
            User = User,
            Password = Password?.Reveal(),
            Ssl = UseTls || Authority is not null,
            AbortOnConnectFail = false,
            ReconnectRetryPolicy = new LinearRetry(1000),
            KeepAlive = 5,
        };
        if (options.Ssl)
        {
            var certificates = new Certificates(identity with { Authority = Authority });
            options.SslClientAuthenticationOptions = _ => new SslClientAuthenticationOptions
            {
                TargetHost = endpoint is DnsEndPoint named ? named.Host : ((IPEndPoint)endpoint).Address.ToString(),
                ClientCertificateContext = certificates.Identity,
                CertificateChainPolicy = certificates.Trust(),
            };
        }

        return options;
    }

    /// <summary>Fails with the cause in plain words, where Orleans' providers would retry for minutes.</summary>
    public async Task CheckConnection(TlsFiles identity, CancellationToken cancellation)
    {
        var options = ToOptions(identity);
        (options.AbortOnConnectFail, options.ConnectRetry) = (true, 1);
        try
        {
            await using var connection = await ConnectionMultiplexer.ConnectAsync(options).WaitAsync(cancellation);
            await connection.GetDatabase().KeyExistsAsync(ClusterId);
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Explain(error);
        }
    }

    /// <param name="error">One for which <see cref="IsFailure"/> holds.</param>
    public ServiceException Explain(Exception error)
    {
        var text = error.ToString();
        if (text.Contains("NOAUTH", StringComparison.Ordinal)
            || text.Contains("authentication", StringComparison.OrdinalIgnoreCase))
        {
            return new ServiceException(
                ServiceError.Unauthorised,
                $"Redis at {Address} and this program do not accept each other. "
                + "Check LIFETIME_REDIS_PASSWORD or --redis-password-file, --redis-user and --redis-ca.");
        }

        return new ServiceException(ServiceError.Unavailable, error is RedisServerException or RedisCommandException
            ? $"Redis at {Address} refuses this program: {error.Message.TrimEnd('.')}. "
                + "It must be a primary that can write, and let this user run scripts."
            : $"Redis does not answer at {Address}. "
                + "Check the address, that it runs, and whether it needs --redis-tls.");
    }

    // The text is never echoed: somebody may have pasted a connection string with its password.
    private EndPoint ParseAddress()
    {
        if (Address.Any("@/,=?# ".Contains) || !Uri.TryCreate($"tcp://{Address}", UriKind.Absolute, out var uri) || uri.Host.Length == 0)
        {
            throw new InputException("Redis' address must be HOST:PORT and nothing more, as in 127.0.0.1:6379. A password goes in LIFETIME_REDIS_PASSWORD.");
        }

        var port = uri.Port < 0 ? DefaultPort : uri.Port;
        return IPAddress.TryParse(uri.DnsSafeHost, out var address) ? new IPEndPoint(address, port) : new DnsEndPoint(uri.DnsSafeHost, port);
    }
}
