using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;
using OrleansLifetime.Grains.Instruments;

namespace OrleansLifetime.Server.Telemetry;

/// <summary>Exports one console command, with its embedded silo if it has one. The command's span is the root of the trace.</summary>
internal sealed partial class ConsoleTelemetry : IDisposable
{
    // A collector that is away must not hold up the results for long.
    private const int FlushMilliseconds = 5000;

    private readonly ServiceProvider services;
    private readonly MeterProvider metrics;
    private readonly TracerProvider? traces;
    private readonly Activity? span;

    private ConsoleTelemetry(string command)
    {
        var collection = new ServiceCollection().AddLogging(logging => logging.SetMinimumLevel(LogLevel.Error).AddFilter("OrleansLifetime", LogLevel.Information));
        collection.AddMetrics().AddTelemetry("lifetime-console", $"{Environment.MachineName}:{Environment.ProcessId}");
        services = collection.BuildServiceProvider();
        (metrics, traces) = (services.GetRequiredService<MeterProvider>(), services.GetService<TracerProvider>());
        var logger = services.GetRequiredService<ILogger<ConsoleTelemetry>>();
        span = Spans.Source.StartActivity(command, ActivityKind.Client);
        Spans.Parent = span?.Id;
        LogStarted(logger, command);
    }

    /// <returns>Null, at no cost, unless the variables name a collector.</returns>
    public static ConsoleTelemetry? Start(string command) => OtlpVariables.ExportsAny ? new ConsoleTelemetry(command) : null;

    /// <summary>Lends an embedded silo its logs and meters, which must outlive it to be exported at the end.</summary>
    public void Attach(IServiceCollection silo) => silo.AddSingleton(services.GetRequiredService<ILoggerFactory>()).AddSingleton(services.GetRequiredService<IMeterFactory>());

    public void Dispose()
    {
        span?.Dispose();
        var logs = services.GetService<LoggerProvider>();

        // Disposing waits for each exporter in turn, for as long as it takes.
        Task.Run(() =>
        {
            Parallel.Invoke(() => traces?.Shutdown(), () => metrics.Shutdown(), () => logs?.Shutdown());
            services.Dispose();
        }).Wait(FlushMilliseconds);
    }

    [LoggerMessage(LogLevel.Information, "{Command} has started.")]
    private static partial void LogStarted(ILogger logger, string command);
}
