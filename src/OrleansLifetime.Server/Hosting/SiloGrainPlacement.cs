using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Metadata;
using Orleans.Runtime.Placement;

namespace OrleansLifetime.Server.Hosting;

/// <summary>
/// Places the grain that speaks for a silo on the silo that its key names. A mere hint is ignored just after that silo
/// has joined, and the caller then keeps the wrong address in its cache: the new silo is never listed or given work.
/// </summary>
/// <remarks>An attribute on the grain would be published to silos of earlier releases, which do not know it.</remarks>
internal sealed class SiloGrainPlacement : PlacementStrategy, IPlacementStrategyResolver, IPlacementDirector
{
    private static readonly GrainType SiloGrainType = GrainType.Create("silo");

    public static void AddTo(IServiceCollection services) => services
        .AddSingleton<IPlacementStrategyResolver, SiloGrainPlacement>()
        .AddKeyedSingleton<IPlacementDirector, SiloGrainPlacement>(typeof(SiloGrainPlacement));

    public bool TryResolvePlacementStrategy(
        GrainType grainType, GrainProperties? properties, [MaybeNullWhen(false)] out PlacementStrategy result)
    {
        result = grainType == SiloGrainType ? this : null;
        return result is not null;
    }

    public Task<SiloAddress> OnAddActivation(
        PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        Task.FromResult(SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString()));
}
