using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains.Computing;

/// <param name="Owner">The study, or the run of a job, that counts the deaths.</param>
internal sealed record Suspect(string Owner, WorkSpan Work);

/// <summary>
/// Runs units so that none can go on killing silos. A unit that was lost once leaves a mark while it computes. If that
/// silo dies too, the unit runs alone from then on, so that the blame cannot fall on a neighbour; and in the end it is
/// refused.
/// </summary>
internal sealed class UnitRunner(ComputePool pool, EngineCache engines, IGrainFactory grains, ILocalSiloDetails local)
{
    /// <summary>The marked deaths in a row that are no longer taken for chance. The first loss had no mark.</summary>
    public const int MaxRounds = 3;

    /// <inheritdoc cref="ComputePool.Run"/>
    public async Task<(T Value, double Seconds)> Run<T>(
        string lane, long bytes, Suspect? suspect, Func<CancellationToken, T> compute)
    {
        var alone = false;
        if (suspect is not null)
        {
            var crashes = grains.GetGrain<ICrashGrain>(suspect.Owner);
            var death = await Outage.OrDecline(crashes.LastDeath(suspect.Work));
            if (death is { Round: >= MaxRounds })
            {
                throw Refusal(death);
            }

            var mark = new WorkMark(suspect.Work, local.SiloAddress.ToParsableString(), Round: 1 + (death?.Round ?? 0));
            (compute, alone) = (Marked(compute, crashes, mark), death is not null);
        }

        try
        {
            return await Run(lane, new Demand(bytes, alone), compute);
        }
        catch (OutOfMemoryException) when (!alone)
        {
            // Its neighbours may have had the memory.
            return await Run(lane, new Demand(bytes, Alone: true), compute);
        }
    }

    private static ServiceException Refusal(WorkMark death)
    {
        var work = death.Work.Range.Count > 0
            ? death.Work.Range.Describe()
            : $"resamples {death.Work.From} to {death.Work.To - 1}";
        return new ServiceException(
            ServiceError.TooLarge,
            $"Its work keeps killing silos: {death.Round + 1} died in a row, "
            + $"the last while it computed nothing but {work}. "
            + $"See the log and the memory limit of that silo, {death.Silo}.");
    }

    private Task<(T Value, double Seconds)> Run<T>(
        string lane, Demand demand, Func<CancellationToken, T> compute) => pool.Run(
        lane,
        cancellation =>
        {
            engines.MakeRoom();
            return compute(cancellation);
        },
        demand);

    /// <summary>
    /// The mark is made on the compute thread, so a unit that was only queued when its silo died has none.
    /// </summary>
    private Func<CancellationToken, T> Marked<T>(
        Func<CancellationToken, T> compute, ICrashGrain crashes, WorkMark mark) => cancellation =>
    {
        var done = false;
        try
        {
            Outage.OrDecline(crashes.Begin(mark)).GetAwaiter().GetResult();

            // A silo that was asked to leave has not been killed, even if it cannot wait for this unit.
            using var leaving = pool.Draining.Register(() => crashes.End(mark, done: false).Ignore());
            var value = compute(cancellation);
            done = true;
            return value;
        }
        finally
        {
            crashes.End(mark, done).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    };
}
