using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Server.Hosting;

namespace OrleansLifetime.Server.Api;

/// <summary>Neither probe fails while Redis is away: restarting silos, or hiding them all, would not help.</summary>
internal static class HealthEndpoints
{
    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        var health = routes.MapGroup("/health").AllowAnonymous().ExcludeFromDescription();
        health.MapGet("/live", (ISiloStatusOracle silo, MembershipWatch watch) =>
            Answer(silo.CurrentStatus != SiloStatus.Dead && !watch.Forgotten.IsCompleted));
        health.MapGet("/ready", (ISiloStatusOracle silo, MembershipWatch watch, ComputePool pool) =>
            Answer(silo.CurrentStatus == SiloStatus.Active && !watch.Forgotten.IsCompleted && !pool.IsDraining));
    }

    private static IResult Answer(bool healthy) =>
        healthy ? Results.Text("Healthy") : Results.Text("Unhealthy", statusCode: StatusCodes.Status503ServiceUnavailable);
}
