using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Storage;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Instruments;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Grains.Results;
using OrleansLifetime.Grains.Storage;

namespace OrleansLifetime.Grains;

internal static class GrainServices
{
    /// <summary>Adds what the grains need, apart from a default grain storage and a reminder table.</summary>
    public static IServiceCollection AddStudyGrains(this IServiceCollection services, WorkSettings settings)
    {
        services.TryAddSingleton<ReplicaEngineFactory>(study => new ReplicaEngine(study));
        services.TryAddSingleton(provider => new StudyStore(provider.GetRequiredKeyedService<IGrainStorage>("Default")));
        return services
            .AddSingleton(settings)
            .AddSingleton<MemoryPlan>()
            .AddSingleton<ComputePool>()
            .AddSingleton<UnitRunner>()
            .AddSingleton<IIncomingGrainCallFilter, ErrorFilter>()
            .AddSingleton<FoldSites>()
            .AddSingleton<CellFolder>()
            .AddSingleton<PageFolder>()
            .AddSingleton<ResultTree>()
            .AddSingleton<WorkMeter>()
            .AddSingleton<EngineCache>()
            .AddSingleton<SiloRoster>()
            .AddSingleton<IStudyService, GrainStudyService>()
            .Configure<ReminderOptions>(options => options.MinimumReminderPeriod = StudyGrain.ReminderPeriod);
    }
}
