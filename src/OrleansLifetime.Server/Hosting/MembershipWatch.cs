using Microsoft.Extensions.Hosting;
using Orleans.Clustering.Redis;

namespace OrleansLifetime.Server.Hosting;

/// <summary>
/// Notices that Redis has forgotten this silo: it came back empty, or from a backup. Orleans would go on with the
/// members that it remembers, while new silos formed a second cluster on the same keys.
/// </summary>
internal sealed class MembershipWatch(
    IMembershipTable table,
    IClusterMembershipService membership,
    ILocalSiloDetails local) : BackgroundService
{
    // Less than a new silo takes to start.
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource forgotten = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Once this completes the silo must end: what its grains remember is no longer what is stored.</summary>
    public Task Forgotten => forgotten.Task;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!await IsForgotten(stoppingToken))
        {
            await Task.Delay(Period, stoppingToken);
        }

        forgotten.SetResult();
    }

    private async Task<bool> IsForgotten(CancellationToken cancellation)
    {
        // Taken before the read, so that only a table that has gone back in time can be older.
        var known = membership.CurrentSnapshot.Version.Value;
        try
        {
            var row = await table.ReadRowAsync(local.SiloAddress, cancellation);
            return row.Members.Count == 0 || row.Version.Version < known;
        }
        catch (RedisClusteringException)
        {
            // Redis has answered, and holds no table.
            return true;
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            // A Redis that is away, or still loading, may yet come back whole.
            return false;
        }
    }
}
