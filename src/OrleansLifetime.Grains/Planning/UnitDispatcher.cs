using Microsoft.Extensions.Logging;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Instruments;

namespace OrleansLifetime.Grains.Planning;

/// <summary>Keeps a bounded number of one study's units on each silo, and redoes those that are lost. Runs in the study grain's turns.</summary>
/// <param name="answered">Called after each answer.</param>
internal sealed class UnitDispatcher(
    string study, string attempt, StudySchedule schedule, IGrainFactory grains, WorkMeter meter, ILogger logger, Action<PlannedUnit, UnitReport> answered)
{
    public const int MaxFailures = 3;
    private const long RestMilliseconds = 500;

    private readonly SplitSpans spans = new();
    private Dictionary<Worksite, Load> loads = [];
    private bool stopped;

    public int Silos => loads.Count;

    public int Cores { get; private set; }

    public int Slots { get; private set; }

    public int InFlight { get; private set; }

    public Pace Pace { get; } = new();

    /// <summary>Why the study cannot go on at all.</summary>
    public string? Failure { get; private set; }

    /// <summary>Why units cannot be stored, until one is again.</summary>
    public string? StorageTrouble { get; private set; }

    public void Use(List<Worksite> sites)
    {
        loads = sites.ToDictionary(site => site, site => loads.GetValueOrDefault(site) ?? new Load());
        Cores = sites.Sum(site => site.Workers);
        Slots = sites.Sum(site => site.Slots);
    }

    /// <summary>Hands out units, the least loaded silo first, until the slots are full or nothing is ready.</summary>
    public void Fill()
    {
        while (!stopped && Failure is null && LeastLoaded() is { } site && schedule.Take() is { } unit)
        {
            _ = Run(unit, site, loads[site]);
        }
    }

    public void Stop()
    {
        stopped = true;
        spans.EndAll();
    }

    private Worksite? LeastLoaded()
    {
        var now = Environment.TickCount64;
        return loads.Keys.Where(site => loads[site].Units < site.Slots && loads[site].RestsUntil <= now).MinBy(site => (double)loads[site].Units / site.Workers);
    }

    private async Task Run(PlannedUnit unit, Worksite site, Load load)
    {
        spans.Enter(unit);
        InFlight++;
        load.Units++;
        var report = await Ask(unit, site);
        InFlight--;
        load.Units--;
        if (report.Outcome == UnitOutcome.Done)
        {
            schedule.Complete(unit, report);
            spans.Complete(unit);
            StorageTrouble = unit is PlannedReplicas ? null : StorageTrouble;
            Pace.Add(report.FoundStored ? 0 : unit is PlannedReplicas { Batches: not null } ? 1 : report.Fits, report.Seconds);
        }
        else
        {
            load.RestsUntil = Environment.TickCount64 + RestMilliseconds;
            schedule.Return(unit);
            Judge(unit, report);
        }

        Fill();
        answered(unit, report);
    }

    private void Judge(PlannedUnit unit, UnitReport report)
    {
        if (!stopped)
        {
            meter.CountRetry(report);
        }

        if (report.Outcome != UnitOutcome.Failed)
        {
            return;
        }

        if (report.Error is ServiceError.Storage or ServiceError.Unavailable)
        {
            StorageTrouble = report.Message;
        }
        else if (++unit.Failures >= MaxFailures)
        {
            var (cell, from, count) = unit.Range;
            var replicas = count == 1 ? $"replica {from}" : $"replicas {from} to {from + count - 1}";
            Failure ??= $"The unit with {replicas} of cell {cell} failed {MaxFailures} times. {report.Message}";
        }
    }

    private async Task<UnitReport> Ask(PlannedUnit unit, Worksite site)
    {
        // Always a later turn, so that a call which fails at once cannot recurse through Fill.
        await Task.Yield();
        try
        {
            while (!stopped)
            {
                if (await site.Place(() => Call(unit)) is { Outcome: not UnitOutcome.Pending } report)
                {
                    return report;
                }
            }
        }
        catch (Exception error) when (Outage.Is(error))
        {
            logger.UnitLost(study, site.Address, error.GetType().Name);
        }
        catch (Exception error)
        {
            return UnitReport.Failure(ServiceError.Fault, error.Message);
        }

        return new UnitReport(UnitOutcome.Declined);
    }

    private Task<UnitReport> Call(PlannedUnit unit)
    {
        if (unit is PlannedBatch planned)
        {
            var batch = new BatchUnit(study, unit.Range.Cell, unit.Range.From, planned.From, planned.To);
            return grains.GetGrain<IBootstrapBatchGrain>(batch.Key()).Run(batch);
        }

        var replicas = new ReplicaUnit(study, attempt, unit.Range, ((PlannedReplicas)unit).Batches);
        return grains.GetGrain<IReplicaGrain>(replicas.Key()).Run(replicas);
    }

    private sealed class Load
    {
        public int Units { get; set; }

        public long RestsUntil { get; set; }
    }
}
