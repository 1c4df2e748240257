using System.Diagnostics;
using Microsoft.Extensions.Logging;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Instruments;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Grains.Results;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Planning;

/// <summary>
/// Drives one study from its ledger to its end, in the study grain's turns. The ledger is written once for however many
/// units have answered meanwhile, so its writes do not multiply with the cores.
/// </summary>
internal sealed class StudyRunner : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(4);

    private readonly string study;
    private readonly StudyDefinition definition;
    private readonly StoredRecord<StudyLedger> ledger;
    private readonly SiloRoster roster;
    private readonly IGrainFactory grains;
    private readonly ILogger logger;
    private readonly StudySchedule schedule;
    private readonly UnitDispatcher dispatcher;
    private readonly HashSet<ReplicaRange> inherited;
    private readonly CancellationTokenSource stopping = new();
    private readonly SemaphoreSlim wake = new(0);
    private readonly Stopwatch sinceCounted = Stopwatch.StartNew();
    private RunFigures figures;
    private string? ledgerTrouble;
    private bool changed;
    private bool metSilos;

    /// <param name="submitted">Whether a user began this run, so that blocks found stored count as resumed.</param>
    public StudyRunner(
        string study,
        StudyDefinition definition,
        StoredRecord<StudyLedger> ledger,
        bool submitted,
        SiloRoster roster,
        IGrainFactory grains,
        MemoryPlan memory,
        WorkMeter meter,
        ILogger logger)
    {
        (this.study, this.definition, this.ledger, this.roster, this.logger) = (study, definition, ledger, roster, logger);
        var start = ledger.Value!;
        this.grains = grains;
        schedule = new StudySchedule(definition, start, memory.Batches);
        dispatcher = new UnitDispatcher(study, start.Attempt, schedule, grains, meter, logger, Note);
        inherited = submitted ? [.. start.Open] : [];
        figures = start.Run;
        Completion = Run();
    }

    /// <summary>Ends with the study, on <see cref="Stop"/>, or when the ledger turns out to have another writer. Never faults.</summary>
    public Task Completion { get; }

    public int InFlight => dispatcher.InFlight;

    /// <inheritdoc cref="IStudyGrain.ReadBatch"/>
    public HeldBatch? BatchAt(ReplicaRange range, int from) => schedule.BatchAt(range, from);

    /// <summary>Adds what only a live run knows.</summary>
    public StudyState Describe(StudyState stored)
    {
        var noSilo = metSilos && dispatcher.Silos == 0 ? $"No silo has workers with numerics version {definition.NumericsVersion}." : null;
        var waitingFor = ledgerTrouble ?? dispatcher.StorageTrouble ?? noSilo;
        var left = schedule.CoreSecondsLeft();
        return stored with
        {
            Status = waitingFor is null ? StudyStatus.Running : StudyStatus.Queued,
            WaitingFor = waitingFor,
            FitsPerSecond = dispatcher.Pace.FitsPerSecond,
            CoreSecondsLeft = left,
            SecondsLeft = waitingFor is null && dispatcher.Cores > 0 && schedule.HasMeasurements
                ? left / Math.Min(dispatcher.Pace.Cores ?? double.MaxValue, dispatcher.Cores)
                : null,
            Silos = dispatcher.Silos,
        };
    }

    /// <summary>Hands out no more units. Those in flight are still counted as they answer.</summary>
    public async Task Stop()
    {
        dispatcher.Stop();
        await stopping.CancelAsync();
        await Completion;
    }

    /// <summary>The ledger as it would be written now.</summary>
    public StudyLedger Snapshot(StudyStatus status) => schedule.Enter(ledger.Value!) with { Status = status, Run = figures, SavedAt = DateTimeOffset.UtcNow };

    public void Dispose()
    {
        schedule.Dispose();
        stopping.Dispose();
        wake.Dispose();
    }

    private async Task Run()
    {
        RequestContext.Clear();
        using var span = Spans.StartStudy(study, definition.Name, ledger.Value!.Submitter);
        try
        {
            await Distribute();
            var failure = dispatcher.Failure ?? await Conclude();
            if (failure is not null)
            {
                span?.SetStatus(ActivityStatusCode.Error, failure);
                dispatcher.Stop();
                await roster.Cancel(study);
            }

            await Save(failure is null ? StudyStatus.Completed : StudyStatus.Failed, failure);
            logger.StudyEnded(study, ledger.Value!.Status, failure ?? "");
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
        }
        catch (Exception error)
        {
            logger.RunAbandoned(study, error is RecordConflictException ? null : error);
        }
        finally
        {
            dispatcher.Stop();
            schedule.Dispose();
        }
    }

    private async Task Distribute()
    {
        var sinceFolded = Stopwatch.StartNew();
        var folding = Task.CompletedTask;
        await roster.Meet().WaitAsync(Tick, stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        while (dispatcher.Failure is null && !schedule.IsComplete)
        {
            Survey();
            var heartbeatDue = dispatcher.Silos > 0 && DateTimeOffset.UtcNow - ledger.Value!.SavedAt > Heartbeat;
            if (schedule.Reserve(dispatcher.Slots, dispatcher.Cores) || changed || heartbeatDue)
            {
                await Save(StudyStatus.Running);
                schedule.Release();
            }

            dispatcher.Fill();
            if (folding.IsCompleted && sinceFolded.Elapsed > Heartbeat)
            {
                sinceFolded.Restart();
                folding = Fold(byTwin: false);
            }

            if (dispatcher.Slots == 0 || !schedule.IsRunningLow(dispatcher.Slots))
            {
                await wake.WaitAsync(Tick, stopping.Token);
            }

            stopping.Token.ThrowIfCancellationRequested();
        }
    }

    /// <returns>Why the results cannot be had, or null once they are stored.</returns>
    private async Task<string?> Conclude()
    {
        await Save(StudyStatus.Running);
        for (var (failures, declined) = (0, false); ;)
        {
            Survey();
            var (stored, error) = await Fold(byTwin: declined).WaitAsync(stopping.Token);
            declined |= error is null;
            ledgerTrouble = error is not null && Outage.OfStorage(error) ? error.Message : null;
            if (stored)
            {
                Survey();
                return null;
            }

            if (error is not null && ledgerTrouble is null && !Outage.Is(error) && ++failures == UnitDispatcher.MaxFailures)
            {
                return error.Message;
            }

            await Task.Delay(Tick, stopping.Token);
        }
    }

    private async Task<(bool Stored, Exception? Error)> Fold(bool byTwin)
    {
        try
        {
            var stored = roster.Capable(definition.NumericsVersion) is [var site, ..]
                && await site.Place(grains.GetGrain<IResultsGrain>(byTwin ? ResultsGrain.KeyOn(site.Address, study) : study).CatchUp);
            return (stored, null);
        }
        catch (Exception error)
        {
            return (false, error);
        }
    }

    private void Survey()
    {
        var seconds = dispatcher.Silos > 0 ? sinceCounted.Elapsed.TotalSeconds : 0;
        sinceCounted.Restart();
        dispatcher.Use(roster.Capable(definition.NumericsVersion));
        metSilos = true;
        figures = figures with { Seconds = figures.Seconds + seconds, Silos = Math.Max(figures.Silos, dispatcher.Silos) };
    }

    /// <summary>Waits out any outage of the storage.</summary>
    private async Task Save(StudyStatus status, string? error = null)
    {
        while (true)
        {
            try
            {
                changed = false;
                await ledger.Write(Snapshot(status) with { Error = error });
                ledgerTrouble = null;
                return;
            }
            catch (ServiceException trouble)
            {
                if (ledgerTrouble != trouble.Message)
                {
                    logger.StudyPaused(study, trouble.Message);
                }

                ledgerTrouble = trouble.Message;
                await Task.Delay(Tick, stopping.Token);
            }
        }
    }

    private void Note(PlannedUnit unit, UnitReport report)
    {
        if (report.Outcome == UnitOutcome.Done && unit is PlannedReplicas)
        {
            changed = true;
            if (inherited.Remove(unit.Range) && report.FoundStored)
            {
                figures = figures with { ResumedReplicas = figures.ResumedReplicas + unit.Range.Count };
            }
        }

        var needed = schedule.IsComplete || dispatcher.Failure is not null || schedule.IsRunningLow(dispatcher.Slots);
        if (needed && !Completion.IsCompleted && wake.CurrentCount == 0)
        {
            wake.Release();
        }
    }
}
