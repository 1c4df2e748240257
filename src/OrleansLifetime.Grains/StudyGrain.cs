using System.Diagnostics;
using Microsoft.Extensions.Logging;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Instruments;
using OrleansLifetime.Grains.Planning;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains;

/// <summary>Takes one request at a time, while a <see cref="StudyRunner"/> works between them. A reminder revives it on any silo.</summary>
[GrainType("study")]
internal sealed class StudyGrain(StudyStore store, SiloRoster roster, WorkMeter meter, WorkSettings settings, ILogger<StudyGrain> logger)
    : Grain, IStudyGrain, IRemindable, IDisposable
{
    public static readonly TimeSpan ReminderPeriod = TimeSpan.FromSeconds(4);
    private const string ReminderName = "resume";
    private static readonly TimeSpan SilenceMeansStopped = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan CancelPatience = TimeSpan.FromSeconds(3);

    private StoredRecord<StudyLedger>? ledger;
    private StudyDefinition? definition;
    private StudyRunner? runner;
    private bool settled;

    private string Id => this.GetPrimaryKeyString();

    private IStudyListGrain List => GrainFactory.GetGrain<IStudyListGrain>(0);

    public async Task<StudyState> Submit(StudyDefinition definition)
    {
        var stored = await Load();
        if (stored is { Deleting: true })
        {
            await Purge(stored);
            stored = await Load();
        }

        if (runner is not null)
        {
            return Describe();
        }

        if (stored?.Status != StudyStatus.Completed)
        {
            // The reminder comes first: it cleans up after a submission that gets no further.
            settled = false;
            await Remind(() => this.RegisterOrUpdateReminder(ReminderName, ReminderPeriod, ReminderPeriod));
            await List.Admit(Id);
            stored = (stored ?? await Begin(definition)) with { Status = StudyStatus.Queued, Error = null, Submitter = Spans.Parent };
        }

        await Save(stored with { Run = stored.Run with { ResumedReplicas = stored.StoredReplicas() } });
        logger.StudySubmitted(Id, ledger!.Value!.Run.ResumedReplicas, definition.TotalReplicas());
        Start(submitted: true);
        return Describe();
    }

    public async Task<StudyState?> GetState()
    {
        if (await Load() is not { Deleting: false } stored)
        {
            return null;
        }

        Start(submitted: false);
        if (stored.HasEnded() && settings.RunsStudies)
        {
            await Settle();
        }

        return Describe();
    }

    public async Task<StudyState> Cancel()
    {
        if (await Load() is not { Deleting: false })
        {
            throw ServiceException.NoStudy(Id);
        }

        if (await Halt() is var last && !last.HasEnded())
        {
            await Save(last with { Status = StudyStatus.Cancelled });
            logger.StudyEnded(Id, StudyStatus.Cancelled, "");
        }

        await Settle();
        return Describe();
    }

    public async Task Delete()
    {
        try
        {
            _ = await Load() ?? throw ServiceException.NoStudy(Id);
        }
        catch (ServiceException error) when (error.Error == ServiceError.Damaged)
        {
            await Purge(stored: null);
            return;
        }

        var last = await Halt() with { Deleting = true };
        await Remind(() => this.RegisterOrUpdateReminder(ReminderName, ReminderPeriod, ReminderPeriod));
        await Save(last);
        await Purge(last);
    }

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        try
        {
            settled = false;
            if (await GetState() is null)
            {
                await Purge(ledger!.Value);
            }
        }
        catch (Exception error) when (error is ServiceException || Outage.Is(error))
        {
            logger.HousekeepingPutOff(Id, error);
        }
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (runner is not { Completion.IsCompleted: false })
        {
            return;
        }

        try
        {
            await runner.Stop();
            if (!ledger!.Value!.HasEnded())
            {
                await Save(runner.Snapshot(StudyStatus.Queued));
            }
        }
        catch (ServiceException error)
        {
            // The next run finds the blocks that this write would have counted.
            logger.HousekeepingPutOff(Id, error);
        }
    }

    public void Dispose() => runner?.Dispose();

    /// <summary>The reminder table throws its provider's own exceptions, which a client may not know.</summary>
    private static async Task Remind(Func<Task> change)
    {
        try
        {
            await change();
        }
        catch (Exception error) when (error is not ServiceException)
        {
            throw new ServiceException(ServiceError.Unavailable, "The reminder table does not answer. Try again when Redis is back.");
        }
    }

    private async Task<StudyLedger?> Load()
    {
        if (runner is { Completion.IsCompleted: true })
        {
            // It ended, or met another writer: either way the storage knows best.
            runner.Dispose();
            (runner, ledger) = (null, null);
        }

        if (ledger is null)
        {
            var record = store.Ledger(Id);
            if (await record.Read() is { Deleting: false })
            {
                definition ??= await store.Definition(Id).Read() ?? throw store.Definition(Id).Damaged("is missing");
            }

            ledger = record;
        }

        return ledger.Value;
    }

    private async Task<StudyLedger> Begin(StudyDefinition submitted)
    {
        await store.Definition(Id).Delete();
        await store.Definition(Id).Write(submitted);
        definition = submitted;
        return StudyLedger.Begin(submitted);
    }

    private async Task Save(StudyLedger next)
    {
        try
        {
            await ledger!.Write(next);
        }
        catch (Exception error)
        {
            // The write may have happened all the same.
            ledger = null;
            throw error as ServiceException ?? new ServiceException(ServiceError.Unavailable, $"Study {Id} is moving to another silo. Try again.");
        }
    }

    private void Start(bool submitted)
    {
        if (runner is null && settings.RunsStudies && !ledger!.Value!.HasEnded())
        {
            DelayDeactivation(TimeSpan.FromDays(365));
            runner = new StudyRunner(Id, definition!, ledger, submitted, roster, GrainFactory, meter, logger);
        }
    }

    /// <summary>Stops the work on every silo, and gives the ledger with all that was done by then.</summary>
    private async Task<StudyLedger> Halt()
    {
        if (runner is null)
        {
            await roster.Cancel(Id);
            return ledger!.Value!;
        }

        using var halted = runner;
        runner = null;
        var stopped = halted.Stop();
        await roster.Cancel(Id);
        await stopped;

        // A unit that was on its way has missed the order.
        for (var waited = Stopwatch.StartNew(); halted.InFlight > 0 && waited.Elapsed < CancelPatience;)
        {
            await Task.WhenAll(roster.Cancel(Id), Task.Delay(100));
        }

        return halted.Snapshot(ledger!.Value!.Status);
    }

    /// <summary>Frees an ended study's place in the queue. If this fails, the reminder tries again.</summary>
    private async Task Settle()
    {
        try
        {
            if (!settled)
            {
                await List.Settle(Id);
                await StopReminder();
            }
        }
        catch (Exception error) when (error is ServiceException || Outage.Is(error))
        {
            logger.HousekeepingPutOff(Id, error);
        }
    }

    private async Task Purge(StudyLedger? stored)
    {
        if (stored is not null)
        {
            await Task.Run(() => store.DeleteReplicas(Id, stored));
        }

        (ledger, definition) = (null, null);
        await store.Ledger(Id).Delete();
        await store.Definition(Id).Delete();
        await List.Remove(Id);
        await StopReminder();
    }

    private Task StopReminder() => Remind(async () =>
    {
        if (await this.GetReminder(ReminderName) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }

        DelayDeactivation(TimeSpan.Zero);
        settled = true;
    });

    private StudyState Describe()
    {
        var (stored, study) = (ledger!.Value!, definition!);
        var state = new StudyState
        {
            Id = Id,
            Name = study.Name,
            Status = stored.Status == StudyStatus.Running && DateTimeOffset.UtcNow - stored.SavedAt > SilenceMeansStopped ? StudyStatus.Queued : stored.Status,
            Error = stored.Error,
            Progress = new Tally(stored.StoredReplicas(), study.TotalReplicas()),
            Fits = new Tally(stored.Fits, study.TotalReplicas() * study.FitsPerReplica),
            SubmittedAt = stored.SubmittedAt,
            NumericsVersion = study.NumericsVersion,
            Run = stored.Run,
        };
        return stored.HasEnded() ? state : runner?.Describe(state) ?? state with { CoreSecondsLeft = new StudySchedule(study, stored).CoreSecondsLeft() };
    }
}
