using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Serialization.Invocation;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Instruments;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Grains.Planning;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains;

/// <summary>Takes one request at a time, while a <see cref="StudyRunner"/> works between them. A reminder revives it on any silo.</summary>
[GrainType("study"), MayInterleave(nameof(MayAnswerAtOnce))]
internal sealed class StudyGrain(
    StudyStore store,
    SiloRoster roster,
    MemoryPlan memory,
    WorkMeter meter,
    WorkSettings settings,
    ILogger<StudyGrain> logger)
    : Grain, IStudyGrain, IRemindable, IDisposable
{
    public static readonly TimeSpan ReminderPeriod = TimeSpan.FromSeconds(4);
    private const string ReminderName = "resume";
    private static readonly TimeSpan CancelPatience = TimeSpan.FromSeconds(3);

    private StudyRecords? loaded;
    private StudyRunner? runner;

    /// <summary>All that is kept of a study that has ended, so that listing thousands holds little.</summary>
    private StudyState? ended;
    private long nextSettling;
    private bool isErasing;

    private string Id => this.GetPrimaryKeyString();

    private IStudyListGrain List => GrainFactory.GetGrain<IStudyListGrain>(0);

    private ICrashGrain Crashes => GrainFactory.GetGrain<ICrashGrain>(Id);

    private StudyRecords Records => loaded ??= new StudyRecords(store, Id);

    /// <summary>Erasing a large study takes minutes, for which no list may wait.</summary>
    public bool MayAnswerAtOnce(IInvokable request) => isErasing && request.GetMethodName() == nameof(GetState);

    public async Task<StudyState> Submit(StudyDefinition definition)
    {
        var stored = await Load();
        if (stored is { Deleting: true })
        {
            await Purge();
            stored = await Load();
        }

        if (runner is not null)
        {
            return Describe();
        }

        nextSettling = 0;
        if (stored?.Status != StudyStatus.Completed)
        {
            // The reminder comes first: it cleans up after a submission that gets no further.
            await StartReminder();
            await List.Admit(Id);
            await (stored?.Status == StudyStatus.Failed ? Crashes.Forget() : Task.CompletedTask);
            stored = await Records.Permit(stored ?? await Records.Begin(definition)) with { Submitter = Spans.Parent };
        }

        await Records.Save(stored with { Run = stored.Run with { ResumedReplicas = stored.StoredReplicas() } });
        logger.StudySubmitted(Id, Records.Ledger!.Run.ResumedReplicas, definition.TotalReplicas());
        Start(submitted: true);
        return Describe();
    }

    public async Task<StudyState?> GetState()
    {
        if (ended is not null || isErasing)
        {
            return ended;
        }

        if (await Load() is not { Deleting: false } stored)
        {
            return null;
        }

        Start(submitted: false);
        var state = Describe();
        if (stored.HasEnded() && (!settings.RunsStudies || await Settle()) && runner is null)
        {
            (ended, loaded) = (state, null);
        }

        return state;
    }

    public async Task<StudyState> Cancel()
    {
        if (await Load() is not { Deleting: false })
        {
            throw ServiceException.NoStudy(Id);
        }

        if (await Halt() is var last && !last.HasEnded())
        {
            await Records.Cancel(last);
            logger.StudyEnded(Id, StudyStatus.Cancelled, "");
        }

        var state = Describe();
        await Settle();
        return state;
    }

    public async Task Delete()
    {
        try
        {
            _ = await Load() ?? throw ServiceException.NoStudy(Id);
            var last = await Halt();

            // With these two, a deletion that is cut short finishes by itself. A full store may take neither.
            await PutOff(StartReminder);
            await Records.Cancel(last with { Deleting = true });
        }
        catch (ServiceException error) when (error.Error == ServiceError.Damaged)
        {
            // What can still be found is removed all the same.
        }

        await Purge();
    }

    public Task<HeldBatch?> ReadBatch(ReplicaRange range, int from) => Task.FromResult(runner?.BatchAt(range, from));

    public Task ReceiveReminder(string reminderName, TickStatus status) => PutOff(async () =>
    {
        ended = null;
        if (await GetState() is null)
        {
            await Purge();
        }
    });

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (runner is not { Completion.IsCompleted: false })
        {
            return;
        }

        try
        {
            await runner.Stop();
            if (!Records.Ledger!.HasEnded())
            {
                await Records.Save(runner.Snapshot(StudyStatus.Queued));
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

    private Task<StudyLedger?> Load()
    {
        ended = null;
        if (runner is { Completion.IsCompleted: true })
        {
            // It ended, or met another writer: either way the storage knows best.
            runner.Dispose();
            (runner, loaded) = (null, null);
        }

        return Records.Load();
    }

    private void Start(bool submitted)
    {
        if (runner is null && settings.RunsStudies && !Records.Ledger!.HasEnded())
        {
            DelayDeactivation(TimeSpan.FromDays(365));
            runner = new StudyRunner(
                Id, Records.Definition, Records.LedgerRecord, submitted, roster, GrainFactory, memory, meter, logger);
        }
    }

    /// <summary>Stops the work on every silo, and gives the ledger with all that was done by then.</summary>
    private async Task<StudyLedger> Halt()
    {
        if (runner is null)
        {
            await roster.Cancel(Id);
            return Records.Ledger!;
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

        return halted.Snapshot(Records.Ledger!.Status);
    }

    /// <summary>Frees an ended study's place in the queue. If this fails, the reminder tries again.</summary>
    private async Task<bool> Settle()
    {
        // A storage that is away takes seconds to fail, and must not hold up every look at the study.
        if (Environment.TickCount64 < nextSettling)
        {
            return false;
        }

        var settled = await PutOff(async () =>
        {
            await Records.SaveCancellation();
            await List.Settle(Id);
            await StopReminder();
        });
        nextSettling = settled ? 0 : Environment.TickCount64 + (long)ReminderPeriod.TotalMilliseconds;
        return settled;
    }

    private async Task Purge()
    {
        try
        {
            isErasing = true;
            await Records.Erase();
        }
        finally
        {
            isErasing = false;
        }

        await Crashes.Forget();

        // A full store cannot write the shorter list. Until it can, lists pass over the id, and the reminder stays.
        await PutOff(async () =>
        {
            await List.Remove(Id);
            await StopReminder();
        });
    }

    /// <returns>Whether the chore was done, and need not wait for the next reminder.</returns>
    private async Task<bool> PutOff(Func<Task> chore)
    {
        try
        {
            await chore();
            return true;
        }
        catch (Exception error) when (error is ServiceException or RecordConflictException || Outage.Is(error))
        {
            logger.HousekeepingPutOff(Id, error);
            return false;
        }
    }

    private Task StartReminder() =>
        Remind(() => this.RegisterOrUpdateReminder(ReminderName, ReminderPeriod, ReminderPeriod));

    private Task StopReminder() => Remind(async () =>
    {
        if (await this.GetReminder(ReminderName) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }

        DelayDeactivation(TimeSpan.Zero);
    });

    private StudyState Describe()
    {
        var (stored, study) = (Records.Ledger!, Records.Definition);
        var state = Records.Describe();
        if (stored.HasEnded())
        {
            return state;
        }

        if (runner is not null)
        {
            return runner.Describe(state);
        }

        using var schedule = new StudySchedule(study, stored, memory.Batches);
        return state with { CoreSecondsLeft = schedule.CoreSecondsLeft() };
    }
}
