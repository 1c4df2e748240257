using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Settings;

namespace OrleansLifetime.Server.Clients;

/// <summary>Where a client's work runs: on a server, on a cluster, or else on this machine.</summary>
internal sealed record Place(int Workers)
{
    public static TimeSpan LongPatience => TimeSpan.FromMinutes(10);

    /// <summary>Null for the user's data folder.</summary>
    public string? State { get; init; }

    public string? Server { get; init; }

    public Secret? Token { get; init; }

    public RedisSettings? Cluster { get; init; }

    public TlsFiles Tls { get; init; } = new();

    /// <summary>Replaces services of this machine's silo.</summary>
    public Action<IServiceCollection>? Configure { get; init; }

    /// <summary>Told of an outage, while calls are being repeated.</summary>
    public Action<string>? Warn { get; init; }

    public bool IsRemote => Server is not null || Cluster is not null;

    private static TimeSpan ShortPatience => TimeSpan.FromSeconds(25);

    /// <exception cref="Statistics.InputException">The service refused what it was asked.</exception>
    /// <exception cref="Statistics.WorkFailedException">It failed, or did not answer.</exception>
    public Task Use(StateAccess access, Func<IStudyService, Task> action, CancellationToken cancellation) => ServiceErrors.Translate(async () =>
    {
        Task<EmbeddedSilo> StartSilo() => EmbeddedSilo.Start(State, access, Workers, Configure);
        await using IStudyConnection connection =
            Server is not null ? await HttpConnection.Open(Server, Token, Tls, cancellation)
            : Cluster is not null ? await ClusterConnection.Open(Cluster, Tls, cancellation)
            : access == StateAccess.Read ? new StateReader(State, StartSilo)
            : await StartSilo();
        var patience = access == StateAccess.Compute ? LongPatience : ShortPatience;
        await action(new PatientStudyService(connection.Service, patience, cause => Warn?.Invoke($"{cause} Trying again.")));
    });
}
