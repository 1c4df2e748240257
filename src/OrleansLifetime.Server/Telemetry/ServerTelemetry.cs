using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Instruments;

namespace OrleansLifetime.Server.Telemetry;

/// <summary>A served silo's telemetry: OTLP like the console's, and Prometheus' page.</summary>
internal static class ServerTelemetry
{
    public static void AddServerTelemetry(this WebApplicationBuilder builder, string siloName)
    {
        builder.Configuration.AddInMemoryCollection(OtlpVariables.All());
        builder.Services
            .AddSingleton(services => new StudyGauges(new StudySurvey(services.GetRequiredService<IStudyService>()), () => IsOldestSilo(services)))
            .AddTelemetry("lifetime-silo", siloName)
            .WithMetrics(metrics => metrics
                .AddView(StudyGauges.MakeRoom)
                .AddPrometheusExporter(options => (options.ScopeInfoEnabled, options.ScrapeResponseCacheDurationMilliseconds) = (false, 0)));
    }

    public static void UseTelemetry(this WebApplication app)
    {
        app.Services.GetRequiredService<WorkMeter>();
        app.Services.GetRequiredService<StudyGauges>();
        app.Use(async (context, next) =>
        {
            Spans.Parent = context.Request.Headers[Spans.Header];
            await next(context);
        });
        if (!OtlpVariables.IsDisabled)
        {
            app.MapPrometheusScrapingEndpoint("/metrics");
        }
    }

    /// <summary>One silo speaks for the cluster, so that each of its figures is one series however many silos there are.</summary>
    private static bool IsOldestSilo(IServiceProvider services) => services.GetRequiredService<ILocalSiloDetails>().SiloAddress.Equals(
        services.GetRequiredService<IClusterMembershipService>().CurrentSnapshot.Members.Values
            .Where(member => member.Status == SiloStatus.Active)
            .Select(member => member.SiloAddress)
            .OrderBy(silo => silo.Generation)
            .ThenBy(silo => silo.ToParsableString(), StringComparer.Ordinal)
            .FirstOrDefault());
}
