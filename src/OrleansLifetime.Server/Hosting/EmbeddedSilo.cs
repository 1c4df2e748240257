using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Storage;

namespace OrleansLifetime.Server.Hosting;

/// <summary>What a console wants of its state folder.</summary>
internal enum StateAccess
{
    /// <summary>Possible while another console runs a study there.</summary>
    Read,
    Edit,
    Compute,
}

/// <summary>One silo inside the console's process. It runs only the studies that it is asked about.</summary>
internal sealed class EmbeddedSilo : IStudyConnection
{
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(5);

    private readonly IHost host;
    private readonly StateFolder folder;
    private readonly SqliteGrainStorage storage;

    private EmbeddedSilo(IHost host, StateFolder folder, SqliteGrainStorage storage) => (this.host, this.folder, this.storage) = (host, folder, storage);

    public IStudyService Service => host.Services.GetRequiredService<IStudyService>();

    /// <param name="path">Null for the user's data folder.</param>
    /// <param name="configure">Replaces services, for tests and benchmarks.</param>
    public static async Task<EmbeddedSilo> Start(string? path, StateAccess access, int workers, Action<IServiceCollection>? configure = null)
    {
        var folder = new StateFolder(path, writes: access != StateAccess.Read);
        SqliteGrainStorage? storage = null;
        try
        {
            storage = new SqliteGrainStorage(folder.DatabasePath);
            var builder = Host.CreateEmptyApplicationBuilder(null);
            builder.UseOrleans(silo => silo.UseStateFolder(storage));
            builder.Services.IgnoreSignals().AddStudyGrains(Unlimited(access == StateAccess.Compute ? workers : 0));
            configure?.Invoke(builder.Services);
            var host = builder.Build();
            await host.StartAsync();
            return new EmbeddedSilo(host, folder, storage);
        }
        catch
        {
            storage?.Dispose();
            folder.Dispose();
            throw;
        }
    }

    /// <summary>Drops the units at work, and saves the count of those that are stored.</summary>
    public async ValueTask DisposeAsync()
    {
        host.Services.GetRequiredService<ComputePool>().Dispose();
        await host.StopAsync(StopPatience);
        host.Dispose();
        storage.Dispose();
        folder.Dispose();
    }

    /// <summary>Limits guard a shared server; one's own machine has none.</summary>
    private static WorkSettings Unlimited(int workers) => new()
    {
        Workers = workers,
        RunsStudies = workers > 0,
        RefusesLargeUnits = false,
        MaxFits = long.MaxValue,
        MaxReplicas = long.MaxValue,
        MaxQueuedStudies = int.MaxValue,
        MaxStoredStudies = int.MaxValue,
    };
}
