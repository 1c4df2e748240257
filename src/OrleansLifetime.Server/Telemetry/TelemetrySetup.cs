using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using OrleansLifetime.Grains.Instruments;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Telemetry;

/// <summary>What silos and consoles have in common: each signal goes out over OTLP if the variables say where.</summary>
internal static class TelemetrySetup
{
    /// <param name="service">The name in traces, unless OTEL_SERVICE_NAME gives another.</param>
    public static IOpenTelemetryBuilder AddTelemetry(this IServiceCollection services, string service, string instance)
    {
        OtlpVariables.Validate();
        var telemetry = services.AddOpenTelemetry()
            .ConfigureResource(resource => resource
                .AddService(service, serviceVersion: StudyResult.ProductVersion, autoGenerateServiceInstanceId: false, serviceInstanceId: instance)
                .AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics.AddMeter(WorkMeter.Name, "Microsoft.Orleans", "System.Runtime"));
        if (OtlpVariables.Exports("METRICS"))
        {
            telemetry.WithMetrics(metrics => metrics.AddOtlpExporter("metrics", options => Direct(options, "METRICS")));
        }

        if (OtlpVariables.Exports("TRACES"))
        {
            telemetry.WithTracing(tracing => tracing.AddSource(Spans.SourceName).AddOtlpExporter("traces", options => Direct(options, "TRACES")));
        }

        if (OtlpVariables.Exports("LOGS"))
        {
            telemetry.WithLogging(logging => logging.AddOtlpExporter("logs", options => Direct(options, "LOGS")), options => options.IncludeFormattedMessage = true);
        }

        return telemetry;
    }

    /// <summary>An exporter that is added for one signal reads only the common variables.</summary>
    private static void Direct(OtlpExporterOptions options, string signal)
    {
        string? Own(string setting) => OtlpVariables.Read($"OTEL_EXPORTER_OTLP_{signal}_{setting}");

        if (Own("PROTOCOL") is { } protocol)
        {
            options.Protocol = protocol == "grpc" ? OtlpExportProtocol.Grpc : OtlpExportProtocol.HttpProtobuf;
        }

        if (Own("ENDPOINT") is { } endpoint)
        {
            options.Endpoint = new Uri(endpoint);
        }

        options.Headers = Own("HEADERS") ?? options.Headers;
        options.TimeoutMilliseconds = int.TryParse(Own("TIMEOUT"), out var timeout) ? timeout : options.TimeoutMilliseconds;
    }
}
