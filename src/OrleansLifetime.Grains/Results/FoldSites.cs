using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;

namespace OrleansLifetime.Grains.Results;

/// <summary>Spreads the folding over the silos of this one's numerics version.</summary>
internal sealed class FoldSites(SiloRoster roster, IGrainFactory grains, ILocalSiloDetails local, WorkSettings settings)
{
    /// <summary>
    /// The same order on every silo, so that each page finds the folds that were kept for it. Empty means this silo
    /// alone.
    /// </summary>
    public List<SiloAddress> List() =>
        [.. roster.Capable(settings.NumericsVersion).Select(site => site.Address).Order()];

    /// <summary>Has the part of this number done on its silo.</summary>
    /// <param name="here">Does it without a message.</param>
    public Task<T> Run<T>(
        List<SiloAddress> sites, FoldSource source, int part, Func<Task<T>> here, Func<IFoldGrain, Task<T>> there)
    {
        // An id is a hash, so different studies start on different silos.
        var turn = Convert.ToInt32(source.Study[..4], 16) + part;
        return sites.Count > 0 && sites[turn % sites.Count] is var site && !site.Equals(local.SiloAddress)
            ? Worksite.PlaceOn(site, () => there(grains.GetGrain<IFoldGrain>(site.ToParsableString())))
            : Task.Run(here);
    }
}
