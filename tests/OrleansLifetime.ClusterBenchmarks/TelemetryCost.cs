using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.TestSilo;
using static OrleansLifetime.ClusterBenchmarks.Workloads;

namespace OrleansLifetime.ClusterBenchmarks;

/// <summary>
/// The processor time that telemetry adds to a silo, against the time of its workers. Nothing is measured inside a unit, so the
/// units only sleep, and the difference is not lost in their noise. The collector and the scraper are in this process, and count too.
/// </summary>
internal static class TelemetryCost
{
    private const int Workers = 2;
    private const int Seconds = 45;
    private const double SecondsPerReplica = 0.25;
    private static readonly TimeSpan ScrapePeriod = TimeSpan.FromSeconds(15);

    public static async Task Run()
    {
        var port = Loopback.FreePort();
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        await using var collector = builder.Build();
        collector.Run(context => context.Request.Body.CopyToAsync(Stream.Null));
        await collector.StartAsync();
        Environment.SetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT", $"http://127.0.0.1:{port}");
        Environment.SetEnvironmentVariable("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf");
        Environment.SetEnvironmentVariable("OTEL_METRIC_EXPORT_INTERVAL", $"{ScrapePeriod.TotalMilliseconds}");

        // The first round compiles the code. Any that is left to compile counts against telemetry, which goes next.
        await Measure(telemetry: true);
        var (with, without) = (await Measure(telemetry: true), await Measure(telemetry: false));
        Show(
            "Telemetry's processor time over that of two workers",
            $"{(with - without) / (Workers * Seconds):0.00%} ({with:F2} s against {without:F2} s besides {Workers * Seconds} s of work)",
            "under 2%");
        Environment.SetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT", null);
        Environment.SetEnvironmentVariable("OTEL_SDK_DISABLED", null);
    }

    private static async Task<double> Measure(bool telemetry)
    {
        Environment.SetEnvironmentVariable("OTEL_SDK_DISABLED", telemetry ? "false" : "true");
        var folder = Directory.CreateTempSubdirectory("lifetime-benchmark-");
        try
        {
            await using var server = await ServerHost.Start(
                Loopback.Settings(redis: null, Workers) with { StateFolder = folder.FullName },
                services => services.UseEngine(study => new PacedEngine(study, new InventedEngine(study), [SecondsPerReplica])),
                CancellationToken.None);
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(server.Urls[0]) };
            var (service, path) = (server.Services.GetRequiredService<IStudyService>(), telemetry ? "metrics" : "health/live");
            await service.Submit(DoubleBootstrap.WithReplicas(10_000).CanonicalJson, CancellationToken.None);
            await http.GetStringAsync(path);
            await Task.Delay(TimeSpan.FromSeconds(5));

            var before = Environment.CpuUsage.TotalTime;
            for (var round = 0; round < Seconds / ScrapePeriod.TotalSeconds; round++)
            {
                await Task.WhenAll(http.GetStringAsync(path), Task.Delay(ScrapePeriod));
            }

            return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
