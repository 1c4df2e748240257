using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using OrleansLifetime.Grains.Computing;

namespace OrleansLifetime.Server.Api;

/// <summary>Both probes look at this process alone: restarting silos, or hiding them all, would not bring Redis back.</summary>
internal static class HealthEndpoints
{
    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        var health = routes.MapGroup("/health").AllowAnonymous().ExcludeFromDescription();
        health.MapGet("/live", (ISiloStatusOracle silo) => Answer(silo.CurrentStatus != SiloStatus.Dead));
        health.MapGet("/ready", (ISiloStatusOracle silo, ComputePool pool) => Answer(silo.CurrentStatus == SiloStatus.Active && !pool.IsDraining));
    }

    private static IResult Answer(bool healthy) =>
        healthy ? Results.Text("Healthy") : Results.Text("Unhealthy", statusCode: StatusCodes.Status503ServiceUnavailable);
}
