using Orleans.Configuration;

namespace OrleansLifetime.Server.Hosting;

/// <summary>How long a silo waits for Redis and for its peers.</summary>
internal static class MembershipTimes
{
    /// <summary>Redis and the silos of a deployment start together.</summary>
    public static readonly TimeSpan RedisPatience = TimeSpan.FromSeconds(20);

    /// <summary>Several times what it takes to outwait a cluster whose silos have all been killed.</summary>
    /// <remarks>It bounds the whole of joining, where Orleans' own limit applies to each step apart.</remarks>
    public static readonly TimeSpan Join = TimeSpan.FromSeconds(150);

    /// <summary>By then a silo serves, or has said why not. A startup probe must wait for longer.</summary>
    public static TimeSpan LongestStart => RedisPatience + Join;

    /// <summary>With Orleans' defaults a frozen silo holds its units for a minute.</summary>
    public static void Apply(ClusterMembershipOptions options)
    {
        // The timeout adapts between its two ends. The lower spares a busy silo. The upper, times the missed probes,
        // is the silence after which a frozen one is voted dead; calls to it wait until then.
        options.ProbeTimeout = options.MinProbeTimeout = TimeSpan.FromSeconds(2);
        options.MaxProbeTimeout = TimeSpan.FromSeconds(3);
        options.NumMissedProbesLimit = 3;

        // After a crash of all silos, new ones wait until the old ones' heartbeats have been missed.
        options.TableRefreshTimeout = TimeSpan.FromSeconds(3);
        options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
        options.NumMissedTableIAmAliveLimit = 2;

        options.DefunctSiloExpiration = TimeSpan.FromHours(1);
    }
}
