using Microsoft.Extensions.Logging;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Instruments;
using OrleansLifetime.Grains.Memory;

namespace OrleansLifetime.Grains.Planning;

/// <summary>Keeps a bounded number of one study's units on each silo, and redoes those that are lost. Runs in the study grain's turns.</summary>
/// <param name="answered">Called after each answer.</param>
internal sealed class UnitDispatcher(
    string study, string attempt, StudySchedule schedule, IGrainFactory grains, WorkMeter meter, ILogger logger, Action<PlannedUnit, UnitReport> answered)
{
    public const int MaxFailures = 3;
    private const long RestMilliseconds = 500;

    private readonly SplitSpans spans = new();
    private readonly Dictionary<PlannedUnit, string> unstored = [];
    private Dictionary<Worksite, Load> loads = [];
    private bool stopped;

    public int Silos => loads.Count;

    public int Cores { get; private set; }

    public int Slots { get; private set; }

    public int InFlight { get; private set; }

    public Pace Pace { get; } = new();

    /// <summary>Why the study cannot go on at all.</summary>
    public string? Failure { get; private set; }

    /// <summary>Why some unit cannot be stored, until it is. Smaller ones may be stored meanwhile.</summary>
    public string? StorageTrouble => unstored.Values.FirstOrDefault();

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
            unstored.Remove(unit);
            Pace.Add(
                report.FoundStored ? 0 : unit is PlannedReplicas { Split: not null } ? 1 : report.Fits, report.Seconds);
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
            unstored[unit] = report.Message;
        }
        else if (report.Error == ServiceError.TooLarge)
        {
            // It has had all its tries on the silo.
            Failure ??= $"The unit with {unit.Range.Describe()} cannot be done. {report.Message}";
        }
        else if (++unit.Failures >= MaxFailures)
        {
            Failure ??= $"The unit with {unit.Range.Describe()} failed {MaxFailures} times. {report.Message}";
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
                var report = await site.Place(() => Call(unit));
                if (report.Outcome != UnitOutcome.Pending)
                {
                    return report;
                }

                if (report.Message.Length > 0)
                {
                    unstored[unit] = report.Message;
                    meter.CountRetry(report with { Outcome = UnitOutcome.Failed });
                }
            }
        }
        catch (Exception error) when (Outage.Is(error))
        {
            unit.IsSuspect = true;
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
            var (cell, replica, _) = unit.Range;
            var batch = new BatchUnit(study, cell, replica, planned.From, planned.To) { IsSuspect = unit.IsSuspect };
            return grains.GetGrain<IBootstrapBatchGrain>(batch.Key()).Run(batch);
        }

        var split = ((PlannedReplicas)unit).Split;
        var batches = split?.AllBatches(MemoryPlan.PieceBytes);
        var replicas = new ReplicaUnit(study, attempt, unit.Range, batches)
        {
            HasHeldBatches = split is not null && batches is null,
            IsSuspect = unit.IsSuspect,
        };
        return grains.GetGrain<IReplicaGrain>(replicas.Key()).Run(replicas);
    }

    private sealed class Load
    {
        public int Units { get; set; }

        public long RestsUntil { get; set; }
    }
}
