using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Dashboard;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Server.Api;
using OrleansLifetime.Server.Dashboard;
using OrleansLifetime.Server.Security;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Server.Storage;
using OrleansLifetime.Server.Telemetry;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Server.Hosting;

/// <summary>What <c>lifetime serve</c> runs: a silo, and the HTTP API in front of it.</summary>
internal sealed partial class ServerHost : IAsyncDisposable
{
    // Orleans spends minutes trying to record a silo's leaving, in a Redis that may be why it did not start.
    private static readonly TimeSpan FailedStartPatience = TimeSpan.FromSeconds(5);

    private readonly ServerSettings settings;
    private StateFolder? folder;
    private SqliteGrainStorage? storage;
    private WebApplication? app;

    private ServerHost(ServerSettings settings) => this.settings = settings;

    public IServiceProvider Services => app!.Services;

    /// <summary>The addresses listened on, with any port 0 filled in.</summary>
    public IReadOnlyList<string> Urls => [.. app!.Urls];

    private Task Forgotten => Services.GetRequiredService<MembershipWatch>().Forgotten;

    /// <summary>Returns once the silo has joined and HTTP is served.</summary>
    /// <param name="configure">Replaces services, for tests and benchmarks.</param>
    public static async Task<ServerHost> Start(ServerSettings settings, Action<IServiceCollection>? configure, CancellationToken cancellation)
    {
        settings.Validate();
        var server = new ServerHost(settings);
        try
        {
            await server.Open(configure, cancellation);
            return server;
        }
        catch
        {
            var disposal = server.DisposeAsync().AsTask().WaitAsync(FailedStartPatience, CancellationToken.None);
            await disposal.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
    }

    /// <summary>Returns when cancelled.</summary>
    /// <exception cref="ServiceException">Redis has forgotten this silo, and the process must end.</exception>
    public async Task Serve(CancellationToken cancellation)
    {
        await Forgotten.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (Forgotten.IsCompleted)
        {
            throw new ServiceException(
                ServiceError.Storage,
                $"Redis at {settings.Redis!.Address} has forgotten this silo: it was emptied, or went back to an "
                + "earlier state. The silo stops, so as not to form a second cluster. Start it again, and submit "
                + "again any study that 'lifetime study list' no longer shows.");
        }
    }

    /// <summary>Takes no more work, finishes what it holds, and leaves the cluster.</summary>
    public async ValueTask DisposeAsync()
    {
        if (app is not null && Forgotten.IsCompleted)
        {
            // Leaving in good order would write this silo, and what its grains remember, into another cluster.
            app.Services.GetRequiredService<ComputePool>().Dispose();
        }
        else if (app is not null)
        {
            app.Services.GetRequiredService<ComputePool>().Drain();
            await app.StopAsync();
            await app.DisposeAsync();
            app = null;
        }

        storage?.Dispose();
        folder?.Dispose();
    }

    /// <summary>Orleans listens with address reuse, so two silos on one port would both start, and split its connections.</summary>
    private static void CheckFree(IPAddress address, int port, string option)
    {
        try
        {
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(address, port));
        }
        catch (SocketException error)
        {
            throw new InputException($"Cannot listen on {new IPEndPoint(address, port)}: {error.Message}. Choose another with {option} or --bind.", error);
        }
    }

    [LoggerMessage(LogLevel.Information, "Serving {Urls} with {Workers}; studies are kept in {Storage}.")]
    private static partial void LogReady(ILogger logger, IReadOnlyList<string> urls, string workers, string storage);

    [LoggerMessage(LogLevel.Warning, "Started with --insecure: anybody who can reach this server may be able to use it.")]
    private static partial void LogInsecure(ILogger logger);

    private async Task Open(Action<IServiceCollection>? configure, CancellationToken cancellation)
    {
        if (settings.Redis is null)
        {
            folder = new StateFolder(settings.StateFolder, writes: true);
            storage = new SqliteGrainStorage(folder.DatabasePath);
        }
        else
        {
            CheckFree(settings.Bind ?? settings.Advertise, settings.SiloPort, "--silo-port");
            CheckFree(settings.Bind ?? settings.Advertise, settings.GatewayPort, "--gateway-port");
        }

        var builder = CreateBuilder();
        configure?.Invoke(builder.Services);
        await AwaitRedis(cancellation);
        app = builder.Build();
        MapEndpoints(app);
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception error) when (error is not InputException && !cancellation.IsCancellationRequested)
        {
            throw StartFailure.Explain(error, settings.Redis);
        }

        if (settings.Redis is null)
        {
            // Without Redis no reminder outlives the process. Asking after the unfinished studies sets them going.
            await Services.GetRequiredService<IStudyService>().List(ended: 0, cancellation);
        }

        var logger = Services.GetRequiredService<ILogger<ServerHost>>();
        var (urls, workers, place) = (Urls, NumberText.Count(settings.Work.Workers, "worker"), folder?.Root ?? $"Redis at {settings.Redis!.Address}");
        LogReady(logger, urls, workers, place);
        if (settings.Insecure)
        {
            LogInsecure(logger);
        }
    }

    private async Task AwaitRedis(CancellationToken cancellation)
    {
        var deadline = DateTime.UtcNow + MembershipTimes.RedisPatience;
        while (settings.Redis is { } redis)
        {
            try
            {
                await redis.CheckConnection(settings.Tls, cancellation);
                return;
            }
            catch (ServiceException error) when (error.Error == ServiceError.Unavailable && DateTime.UtcNow < deadline)
            {
                await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
            }
        }
    }

    // An empty builder reads no appsettings.json and no ASPNETCORE_ variable, so nothing can widen the addresses that were validated.
    private WebApplicationBuilder CreateBuilder()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(ConfigureKestrel).UseUrls([.. settings.Urls]);
        ConfigureLogging(builder.Logging);
        var name = settings.SiloName ?? $"{Environment.MachineName}:{settings.SiloPort}";
        builder.AddServerTelemetry(name);
        builder.UseOrleans(silo =>
        {
            silo.Configure<SiloOptions>(options => options.SiloName = name)
                .AddDashboard()
                .Configure<GrainCollectionOptions>(options => options.DeactivationTimeout = settings.ShutdownTimeout);
            if (storage is null)
            {
                silo.UseRedis(settings);
            }
            else
            {
                silo.UseStateFolder(storage);
            }
        });
        builder.Services.IgnoreSignals()
            .Configure<HostOptions>(options => options.ShutdownTimeout = settings.ShutdownTimeout)
            .Configure<HostOptions>(options => options.StartupTimeout = MembershipTimes.Join)
            .AddSingleton(settings)
            .AddSingleton<MembershipWatch>()
            .AddStudyGrains(settings.Work)
            .AddStudyApi()
            .AddCallApi();
        if (storage is null)
        {
            // Services start in order, so by this one's turn the silo has joined.
            builder.Services.AddHostedService(services => services.GetRequiredService<MembershipWatch>());
        }

        return builder;
    }

    private static void MapEndpoints(WebApplication app)
    {
        app.UseRouting();
        app.UseMiddleware<RequestGuard>();
        app.Use(ApiErrors.Translate);
        app.UseTelemetry();
        app.MapHealth();
        app.MapDashboard();
        app.MapStudyApi();
    }

    private void ConfigureKestrel(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = EntryGrain.MaxSpecificationLength;
        if (settings.UsesHttps)
        {
            var certificates = new Certificates(settings.Tls);
            kestrel.ConfigureHttpsDefaults(https =>
            {
                https.ServerCertificate = certificates.Identity!.TargetCertificate;
                https.OnAuthenticate = (_, ssl) => Present(ssl, certificates.Identity!);
            });
        }

        static void Present(SslServerAuthenticationOptions ssl, SslStreamCertificateContext identity) =>
            (ssl.ServerCertificate, ssl.ServerCertificateContext) = (null, identity);
    }

    private void ConfigureLogging(ILoggingBuilder logging)
    {
        // At the usual level only our own news is told; the frameworks' is for debugging.
        var others = settings.LogLevel == LogLevel.Information ? LogLevel.Warning : settings.LogLevel;
        logging.AddFilter("OrleansLifetime", settings.LogLevel)
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical) // The console reports a failed start.
            .AddFilter("Orleans.Runtime.Watchdog", LogLevel.Error) // It mistakes every start for a stall.
            .AddFilter("Orleans.Hosting.ReminderOptionsValidator", LogLevel.Error) // Few reminders exist, so they may be frequent.
            .AddFilter((category, level) => level >= (category == "Orleans.Runtime.Silo" ? LogLevel.Error : others)) // It asks for the server GC.
            .AddConsole(options => options.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddSimpleConsole(options => (options.SingleLine, options.UseUtcTimestamp, options.TimestampFormat) = (true, true, "yyyy-MM-ddTHH:mm:ssZ "));
    }
}
