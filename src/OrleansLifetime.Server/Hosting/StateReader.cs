using System.Text.Json;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Storage;

namespace OrleansLifetime.Server.Hosting;

/// <summary>
/// Looks at a state folder. What an ended study has stored is read as it lies; only a question that takes work, such as
/// folding partial results, starts a silo.
/// </summary>
internal sealed class StateReader : IStudyConnection, IStudyService
{
    private readonly SqliteGrainStorage storage;
    private readonly StudyStore store;
    private readonly Lazy<Task<EmbeddedSilo>> silo;

    /// <param name="path">Null for the user's data folder.</param>
    public StateReader(string? path, Func<Task<EmbeddedSilo>> startSilo)
    {
        using var folder = new StateFolder(path, writes: false);
        storage = new SqliteGrainStorage(folder.DatabasePath);
        (store, silo) = (new StudyStore(storage), new(startSilo));
    }

    public IStudyService Service => this;

    public async Task<IReadOnlyList<StudyState>> List(int ended, CancellationToken cancellation)
    {
        var states = new List<StudyState>();
        foreach (var id in (await store.List().Read())?.NewestFirst(ended) ?? [])
        {
            if (await Ended(id) is not { } study)
            {
                return await (await Silo()).List(ended, cancellation);
            }

            states.Add(study.State);
        }

        return states;
    }

    public async Task<StudyState> GetState(string id, CancellationToken cancellation) =>
        (await Ended(id))?.State ?? await (await Silo()).GetState(id, cancellation);

    public async Task<ResultPage> ReadResults(string id, ResultCursor cursor, CancellationToken cancellation)
    {
        if (cursor.Totals is null
            && await Ended(id) is var (state, ledger)
            && await store.Frame(id, ledger.Attempt).Read() is { } frame
            && await store.Page(id, ledger.Attempt, cursor.Cell).Read() is { } cells)
        {
            var next = cursor.Cell + JsonElement.Parse(cells).GetArrayLength();
            return new ResultPage(frame, cells, next < ledger.Reserved.Length ? new ResultCursor(next) : null).With(state);
        }

        return await (await Silo()).ReadResults(id, cursor, cancellation);
    }

    public async Task<ReplicaPage> ReadReplicas(string id, int cell, int from, CancellationToken cancellation) =>
        await (await Silo()).ReadReplicas(id, cell, from, cancellation);

    public async Task<StudyState> Submit(string specification, CancellationToken cancellation) =>
        await (await Silo()).Submit(specification, cancellation);

    public async Task<StudyState> Cancel(string id, CancellationToken cancellation) => await (await Silo()).Cancel(id, cancellation);

    public async Task Delete(string id, CancellationToken cancellation) => await (await Silo()).Delete(id, cancellation);

    public async Task<IReadOnlyList<SiloState>> GetSilos(CancellationToken cancellation) => await (await Silo()).GetSilos(cancellation);

    public async Task<BatchResult> RunBatch(JobUnit unit, CancellationToken cancellation) => await (await Silo()).RunBatch(unit, cancellation);

    public async ValueTask DisposeAsync()
    {
        if (silo is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await silo.Value).DisposeAsync();
        }

        storage.Dispose();
    }

    private async Task<IStudyService> Silo() => (await silo.Value).Service;

    /// <summary>Null for a study that is missing, unfinished or damaged: its grain knows what to say of those.</summary>
    private async Task<(StudyState State, StudyLedger Ledger)?> Ended(string id)
    {
        try
        {
            var records = new StudyRecords(store, StudyIds.Checked(id));
            return await records.Load() is { Deleting: false } ledger && ledger.HasEnded() ? (records.Describe(), ledger) : null;
        }
        catch (ServiceException error) when (error.Error == ServiceError.Damaged)
        {
            return null;
        }
    }
}
