using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;

namespace OrleansLifetime.Grains;

[GrainType("silo")]
internal sealed class SiloGrain(ComputePool pool, WorkSettings settings, ILocalSiloDetails local) : Grain, ISiloGrain
{
    public Task<SiloState> Describe()
    {
        CheckPlace();
        return Task.FromResult(new SiloState
        {
            Name = local.Name,
            Address = local.SiloAddress.ToParsableString(),
            Workers = pool.Workers,
            BusyWorkers = pool.BusyWorkers,
            Fits = pool.Fits,
            NumericsVersion = settings.NumericsVersion,
            Leaving = pool.IsDraining,
            StartedAt = pool.StartedAt,
        });
    }

    public Task Cancel(string study)
    {
        CheckPlace();
        pool.Cancel(study);
        return Task.CompletedTask;
    }

    /// <summary>Placement ignores the hint while the silo is joining or leaving.</summary>
    private void CheckPlace()
    {
        if (this.GetPrimaryKeyString() != local.SiloAddress.ToParsableString())
        {
            DeactivateOnIdle();
            throw new ServiceException(ServiceError.Unavailable, $"Silo {this.GetPrimaryKeyString()} takes no calls now.");
        }
    }
}
