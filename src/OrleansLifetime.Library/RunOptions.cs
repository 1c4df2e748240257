using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Requests;

namespace OrleansLifetime;

/// <summary>Where work runs, and who hears of it. Nothing here changes a result. Each property is the console's option of that name.</summary>
public sealed class RunOptions
{
    /// <summary>How many threads compute; by default the cores available.</summary>
    public int? Workers { get; init; }

    /// <summary>Told how far the work has come, from any thread.</summary>
    public IProgress<WorkProgress>? Progress { get; init; }

    /// <summary>Told what remote work is waiting for, such as a silo that does not answer.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>The folder that keeps this machine's studies; by default the console's. One study runs in it at a time.</summary>
    public string? State { get; init; }

    /// <summary>The address of a <c>lifetime serve</c> that takes the studies and the simulations.</summary>
    public string? Server { get; init; }

    /// <summary>That server's token.</summary>
    public string? Token { get; init; }

    /// <summary>The HOST:PORT of a cluster's Redis, to work there as an Orleans client.</summary>
    public string? Cluster { get; init; }

    /// <summary>Tells apart clusters that share one Redis.</summary>
    public string? ClusterId { get; init; }

    /// <summary>The Redis user, if not the default one.</summary>
    public string? RedisUser { get; init; }

    /// <summary>That user's password.</summary>
    public string? RedisPassword { get; init; }

    /// <summary>Whether to speak TLS to Redis.</summary>
    public bool RedisTls { get; init; }

    /// <summary>A PEM file with the authority of Redis' certificate.</summary>
    public string? RedisCa { get; init; }

    /// <summary>A PEM file with this program's certificate, for mutual TLS.</summary>
    public string? TlsCert { get; init; }

    /// <summary>A PEM file with its private key.</summary>
    public string? TlsKey { get; init; }

    /// <summary>A PEM file with the authority that signs the cluster's certificates.</summary>
    public string? TlsCa { get; init; }

    internal void Report(WorkProgress progress) => Progress?.Report(progress);

    internal Place ToPlace() => new[] { Server, Cluster, State }.OfType<string>().Count() > 1
        ? throw new InputException("Server, Cluster and State each say where the work runs. Give only one.")
        : new Place(Workshop.CountWorkers(Workers))
        {
            State = State,
            Server = Server,
            Token = Token is null ? null : new Secret(Token),
            Cluster = Cluster is null ? null : new RedisSettings(Cluster)
            {
                ClusterId = ClusterId ?? RedisSettings.DefaultClusterId,
                User = RedisUser,
                Password = RedisPassword is null ? null : new Secret(RedisPassword),
                UseTls = RedisTls,
                Authority = RedisCa,
            },
            Tls = new TlsFiles(TlsCert, TlsKey, TlsCa),
            Warn = Warn,
        };
}
