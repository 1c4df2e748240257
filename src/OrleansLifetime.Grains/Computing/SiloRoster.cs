using System.Collections.Concurrent;
using Orleans.Runtime.Placement;
using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains.Computing;

/// <summary>A silo that can be given work.</summary>
internal sealed class Worksite(SiloAddress address, int workers, int numericsVersion)
{
    public SiloAddress Address => address;

    public int Workers => workers;

    public int NumericsVersion => numericsVersion;

    /// <summary>Units of one study to keep there: one a worker, and spares that hide the round trip.</summary>
    public int Slots => workers + 1 + (workers / 4);

    /// <summary>Makes a call whose grain, unless it is active already, is placed on this silo.</summary>
    public Task<T> Place<T>(Func<Task<T>> call) => PlaceOn(address, call);

    // Being async confines the hint to this call. The default placement would put a whole burst on the caller's silo.
    public static async Task<T> PlaceOn<T>(SiloAddress silo, Func<Task<T>> call)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        return await call();
    }
}

/// <summary>What this silo knows of the cluster's compute threads.</summary>
internal sealed class SiloRoster(IClusterMembershipService membership, ILocalSiloDetails local, IGrainFactory grains, WorkSettings settings)
{
    private readonly Worksite self = new(local.SiloAddress, settings.Workers, settings.NumericsVersion);
    private readonly ConcurrentDictionary<SiloAddress, Lazy<Task<Worksite?>>> others = new();

    /// <summary>The active silos with workers of this version, this one first. Never waits: a new silo appears once it has answered.</summary>
    public List<Worksite> Capable(int numericsVersion) =>
        [.. Introductions().Where(task => task.IsCompleted).Select(task => task.Result).OfType<Worksite>()
            .Where(site => site.Workers > 0 && site.NumericsVersion == numericsVersion)];

    /// <summary>Waits until every active silo has described itself or failed to.</summary>
    public Task Meet() => Task.WhenAll(Introductions());

    /// <summary>Every silo that answers.</summary>
    public async Task<SiloState[]> DescribeAll() =>
        [.. (await Task.WhenAll(Members(SiloStatus.Stopping).Select(Describe))).OfType<SiloState>().OrderBy(silo => silo.StartedAt)];

    /// <summary>Tells every silo that answers to stop the study's units.</summary>
    public Task Cancel(string study) => Task.WhenAll(Members(SiloStatus.Stopping).Select(silo => Ask(silo, async grain =>
    {
        await grain.Cancel(study);
        return study;
    })));

    private List<SiloAddress> Members(SiloStatus latest) =>
        [.. membership.CurrentSnapshot.Members.Values
            .Where(member => member.Status >= SiloStatus.Active && member.Status <= latest)
            .Select(member => member.SiloAddress)
            .OrderByDescending(local.SiloAddress.Equals)];

    private List<Task<Worksite?>> Introductions()
    {
        var active = Members(SiloStatus.Active);
        foreach (var gone in others.Keys.Except(active))
        {
            others.TryRemove(gone, out _);
        }

        return active.ConvertAll(silo => silo.Equals(local.SiloAddress)
            ? Task.FromResult<Worksite?>(self)
            : others.GetOrAdd(silo, _ => new(() => Task.Run(() => Introduce(silo)))).Value);
    }

    private async Task<Worksite?> Introduce(SiloAddress silo)
    {
        if (await Describe(silo) is { } state)
        {
            return new Worksite(silo, state.Workers, state.NumericsVersion);
        }

        others.TryRemove(silo, out _);
        return null;
    }

    private Task<SiloState?> Describe(SiloAddress silo) => Ask(silo, grain => grain.Describe());

    private async Task<T?> Ask<T>(SiloAddress silo, Func<ISiloGrain, Task<T>> call)
        where T : class
    {
        try
        {
            return await Worksite.PlaceOn(silo, () => call(grains.GetGrain<ISiloGrain>(silo.ToParsableString())));
        }
        catch (Exception error) when (Outage.Is(error))
        {
            return null;
        }
    }
}
