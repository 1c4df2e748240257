using OrleansLifetime.Contracts;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Storage;

/// <summary>
/// What a study's grain keeps in the storage, and how it ends a study when the storage takes no writes.
/// </summary>
internal sealed class StudyRecords(StudyStore store, string id)
{
    private static readonly TimeSpan SilenceMeansStopped = TimeSpan.FromSeconds(10);

    private StoredRecord<StudyLedger>? ledger;
    private StudyDefinition? definition;
    private bool isStale = true;

    /// <summary>The study is cancelled, though its stored ledger does not say so yet.</summary>
    private bool isCancelled;

    /// <summary>Without its text, which the silos that compute read for themselves.</summary>
    public StudyDefinition Definition => definition!;

    public StoredRecord<StudyLedger> LedgerRecord => ledger!;

    /// <summary>Null when there is no such study.</summary>
    public StudyLedger? Ledger => ledger?.Value is { } stored && isCancelled && !stored.HasEnded()
        ? stored with { Status = StudyStatus.Cancelled }
        : ledger?.Value;

    public async Task<StudyLedger?> Load()
    {
        if (isStale)
        {
            var record = store.Ledger(id);
            if (await record.Read() is { Deleting: false } stored)
            {
                definition ??= WithoutText(
                    await store.Definition(id).Read() ?? throw store.Definition(id).Damaged("is missing"));
                isCancelled |= stored.NeedsPermit && !stored.HasEnded() && await store.Permit(id).Read() is null;
            }

            (ledger, isStale) = (record, false);
        }

        return Ledger;
    }

    /// <summary>All that the storage knows of the study's state.</summary>
    public StudyState Describe()
    {
        var (stored, study) = (Ledger!, Definition);
        return new StudyState
        {
            Id = id,
            Name = study.Name,
            Status = stored.Status == StudyStatus.Running && DateTimeOffset.UtcNow - stored.SavedAt > SilenceMeansStopped ? StudyStatus.Queued : stored.Status,
            Error = stored.Error,
            Progress = new Tally(stored.StoredReplicas(), study.TotalReplicas()),
            Fits = new Tally(stored.Fits, study.TotalReplicas() * study.FitsPerReplica),
            SubmittedAt = stored.SubmittedAt,
            NumericsVersion = study.NumericsVersion,
            Run = stored.Run,
        };
    }

    /// <returns>The first ledger, which is not saved yet.</returns>
    public async Task<StudyLedger> Begin(StudyDefinition submitted)
    {
        await store.Definition(id).Delete();
        await store.Definition(id).Write(submitted);
        definition = WithoutText(submitted);
        return StudyLedger.Begin(submitted);
    }

    /// <returns>The ledger of a study that may run, which is not saved yet.</returns>
    public async Task<StudyLedger> Permit(StudyLedger stored)
    {
        await store.Permit(id).WriteUnlessStored("run");
        isCancelled = false;
        return stored with { Status = StudyStatus.Queued, Error = null, NeedsPermit = true };
    }

    public async Task Save(StudyLedger next)
    {
        try
        {
            await ledger!.Write(next);
        }
        catch (Exception error)
        {
            // The write may have happened all the same.
            isStale = true;
            throw error as ServiceException
                ?? new ServiceException(ServiceError.Unavailable, $"Study {id} is moving to another silo. Try again.");
        }
    }

    /// <summary>
    /// Saves the last ledger of a study that is stopped. If the storage will not have it, the permit is withdrawn; and
    /// if even that fails, only this silo knows until <see cref="SaveCancellation"/> succeeds.
    /// </summary>
    public async Task Cancel(StudyLedger last)
    {
        isCancelled = true;
        try
        {
            await ledger!.Write(last.HasEnded() ? last : last with { Status = StudyStatus.Cancelled });
        }
        catch (Exception error) when (error is RecordConflictException || Outage.OfStorage(error))
        {
            await store.Permit(id).Delete().ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }
    }

    public async Task SaveCancellation()
    {
        if (isCancelled && ledger!.Value is { } known && !known.HasEnded())
        {
            // It is read afresh, since an older ledger must never replace a newer.
            var latest = store.Ledger(id);
            if (await latest.Read() is { } stored && !stored.HasEnded())
            {
                await latest.Write(stored with { Status = StudyStatus.Cancelled });
            }

            ledger = latest;
        }
    }

    /// <summary>Removes all that the study has stored, the ledger last of all that leads to the rest.</summary>
    public async Task Erase()
    {
        isStale = true;
        if (await ReadUnlessDamaged() is { } stored)
        {
            var eraser = new StudyEraser(store, id, stored);
            await eraser.DeleteResults();
            await eraser.DeleteReplicas();
        }

        await store.Ledger(id).Delete();
        (ledger, definition, isCancelled) = (null, null, false);
        await store.Permit(id).Delete();
        await store.Definition(id).Delete();
    }

    private static StudyDefinition WithoutText(StudyDefinition whole) =>
        whole with { Specification = "", RoughBytes = null };

    private async Task<StudyLedger?> ReadUnlessDamaged()
    {
        try
        {
            return await store.Ledger(id).Read();
        }
        catch (ServiceException error) when (error.Error == ServiceError.Damaged)
        {
            return null;
        }
    }
}
