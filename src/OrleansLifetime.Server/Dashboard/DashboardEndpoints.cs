using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Orleans.Dashboard;
using OrleansLifetime.Contracts;
using OrleansLifetime.Reports.Calls;
using OrleansLifetime.Server.Api;
using OrleansLifetime.Server.Calls;
using OrleansLifetime.Server.Security;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Dashboard;

/// <summary>The web dashboard. Its files hold no data and are open to all; what they fetch is behind the token.</summary>
internal static class DashboardEndpoints
{
    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static readonly Dictionary<string, string> ContentTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    public static void MapDashboard(this IEndpointRouteBuilder routes)
    {
        var open = routes.MapGroup("").AllowAnonymous().ExcludeFromDescription();
        open.MapGet("/", context => SendAsset(context, "index.html"));
        open.MapGet("/assets/{name}", context => SendAsset(context, (string)context.GetRouteValue("name")!));

        var guarded = routes.MapGroup("/dashboard").ExcludeFromDescription();
        guarded.MapGet("/session", (ServerSettings settings) => new Session(settings.Token is not null, StudyResult.ProductVersion));
        guarded.MapPost("/session", (HttpContext context, ServerSettings settings) => SessionCookie.Issue(context, settings.Token));
        guarded.MapDelete("/session", (HttpContext context) => SessionCookie.Remove(context));
        guarded.MapGet("/studies/{id}", ViewStudy).AsReading();
        guarded.MapGet("/studies/{id}/tallies", CoverageTallies.Read).AsReading();
        guarded.MapGet("/studies/{id}/download/{extension}", StudyDownloads.Create).AsReading();
        guarded.MapPost("/reading", (HttpContext context, CallLimits limits) =>
            CallApi.WithData(context, json => DataView.Of(limits.Parse(CallKind.Comparisons, json).Request)));
        guarded.MapGet("/choices", Choices.Of);

        routes.MapOrleansDashboard("/orleans").ExcludeFromDescription();
    }

    private static async Task<IResult> ViewStudy(
        IStudyService studies, string id, CancellationToken cancellation, int from = 0) =>
        Results.Json(await StudyView.Read(studies, id, from, cancellation), ResultJson.Options);

    private static async Task SendAsset(HttpContext context, string name)
    {
        await using var asset = Assembly.GetExecutingAssembly().GetManifestResourceStream($"dashboard/{name}");
        var response = context.Response;
        if (asset is null)
        {
            response.StatusCode = StatusCodes.Status404NotFound;
            return;
        }

        (response.ContentType, response.ContentLength) = (ContentTypes[Path.GetExtension(name)], asset.Length);
        (response.Headers.ContentSecurityPolicy, response.Headers.CacheControl) = (ContentPolicy, "no-cache");
        await asset.CopyToAsync(response.Body, context.RequestAborted);
    }

    private sealed record Session(bool HasToken, string Version);
}
