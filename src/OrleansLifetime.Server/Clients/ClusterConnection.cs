using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Security;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Server.Clients;

/// <summary>An Orleans client, which finds the silos' gateways in Redis.</summary>
internal sealed class ClusterConnection : IStudyConnection
{
    private const int ConnectAttempts = 4;

    private readonly IHost host;

    private ClusterConnection(IHost host)
    {
        this.host = host;
        Service = new GrainStudyService(host.Services.GetRequiredService<IClusterClient>());
    }

    public IStudyService Service { get; }

    public static async Task<ClusterConnection> Open(RedisSettings redis, TlsFiles tls, CancellationToken cancellation)
    {
        if (!tls.IsEmpty && !tls.IsMutual)
        {
            throw new InputException("Mutual TLS with a cluster needs all of --tls-cert, --tls-key and --tls-ca.");
        }

        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.IgnoreSignals();
        builder.UseOrleansClient(client => Configure(client, redis, tls));
        await redis.CheckConnection(tls, cancellation);
        var host = builder.Build();
        try
        {
            await host.StartAsync(cancellation);
            return new ClusterConnection(host);
        }
        catch (Exception error)
        {
            host.Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw new ServiceException(
                ServiceError.Unavailable,
                $"No silo of the cluster '{redis.ClusterId}' at {redis.Address} lets this client in ({error.GetType().Name}). Check that 'lifetime serve' runs, "
                + "that its gateway port can be reached from here, and that --tls-cert, --tls-key and --tls-ca suit it; from outside its network use --server.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync(TimeSpan.FromSeconds(2));
        host.Dispose();
    }

    private static void Configure(IClientBuilder client, RedisSettings redis, TlsFiles tls)
    {
        var attempts = 0;
        client.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = redis.ClusterId)
            .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
            .UseRedisClustering(MembershipConnection.To(redis, tls))
            .UseConnectionRetryFilter(async (_, cancellation) =>
            {
                await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
                return ++attempts < ConnectAttempts;
            });
        if (tls.IsMutual)
        {
            var certificates = new Certificates(tls);
            certificates.CheckForMutualTls(asServer: false);
            client.UseTls(certificates.RequireOfBothEnds);
        }
    }
}
