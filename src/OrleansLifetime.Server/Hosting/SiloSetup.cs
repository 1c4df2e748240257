using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Runtime.Hosting;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Server.Security;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Server.Storage;

namespace OrleansLifetime.Server.Hosting;

/// <summary>The two kinds of silo. The grains are the same in both.</summary>
internal static class SiloSetup
{
    public static void UseStateFolder(this ISiloBuilder silo, SqliteGrainStorage storage)
    {
        // A lone silo calls nobody, so its advertised port is only a name. Listening on any free port lets many run at once.
        silo.UseLocalhostClustering(gatewayPort: 0)
            .Configure<EndpointOptions>(options => options.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0))
            .UseInMemoryReminderService()
            .Services.AddGrainStorage("Default", (_, _) => storage);
    }

    public static void UseRedis(this ISiloBuilder silo, ServerSettings settings)
    {
        var (redis, bind) = (settings.Redis!, settings.Bind ?? settings.Advertise);
        silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = redis.ClusterId)
            .Configure<EndpointOptions>(options =>
            {
                (options.AdvertisedIPAddress, options.SiloPort, options.GatewayPort) = (settings.Advertise, settings.SiloPort, settings.GatewayPort);
                options.SiloListeningEndpoint = new IPEndPoint(bind, settings.SiloPort);
                options.GatewayListeningEndpoint = settings.GatewayPort == 0 ? null : new IPEndPoint(bind, settings.GatewayPort);
            })
            .ConfigureServices(FatalErrorWhileJoining.AddTo)
            .ConfigureServices(SiloGrainPlacement.AddTo)
            .Configure<ClusterMembershipOptions>(MembershipTimes.Apply)
            .UseRedisClustering(MembershipConnection.To(redis, settings.Tls))
            .UseRedisReminderService(options => options.ConfigurationOptions = redis.ToOptions(settings.Tls))
            .AddRedisGrainStorageAsDefault(options =>
            {
                options.ConfigurationOptions = redis.ToOptions(settings.Tls);
                options.GrainStorageSerializer = new RecordBytesSerializer();
                options.DeleteStateOnClear = true;
            });
        if (settings.Tls.IsMutual)
        {
            var certificates = new Certificates(settings.Tls);
            certificates.CheckForMutualTls(asServer: true);
            silo.UseTls(certificates.RequireOfBothEnds);
        }
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to the console, which stops the host in its own time.</summary>
    public static IServiceCollection IgnoreSignals(this IServiceCollection services) => services.AddSingleton<IHostLifetime, PassiveLifetime>();

    private sealed class PassiveLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
