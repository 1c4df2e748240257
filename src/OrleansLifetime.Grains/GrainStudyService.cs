using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains;

/// <summary>The service as grain calls, from inside a silo or from an Orleans client.</summary>
internal sealed class GrainStudyService(IGrainFactory grains) : IStudyService
{
    // A study that wakes for the list reads its definition, which may have megabytes.
    private const int StudiesReadAtOnce = 16;

    private IEntryGrain Entry => grains.GetGrain<IEntryGrain>(0);

    public Task<StudyState> Submit(string specification, CancellationToken cancellation) => Call(() => Entry.Submit(specification), cancellation);

    public Task<IReadOnlyList<StudyState>> List(int ended, CancellationToken cancellation) => Call<IReadOnlyList<StudyState>>(
        async () =>
        {
            var states = new List<StudyState?>();
            foreach (var ids in (await grains.GetGrain<IStudyListGrain>(0).GetIds(ended)).Chunk(StudiesReadAtOnce))
            {
                states.AddRange(await Task.WhenAll(ids.Select(StateEvenIfDamaged)));
            }

            return [.. states.OfType<StudyState>()];
        },
        cancellation);

    public async Task<StudyState> GetState(string id, CancellationToken cancellation) =>
        await Call(() => Study(id).GetState(), cancellation) ?? throw ServiceException.NoStudy(id);

    public async Task<ResultPage> ReadResults(string id, ResultCursor cursor, CancellationToken cancellation)
    {
        var state = await GetState(id, cancellation);
        return (await Call(() => grains.GetGrain<IResultPagesGrain>(0).Read(id, cursor), cancellation)).With(state);
    }

    public Task<ReplicaPage> ReadReplicas(string id, int cell, int from, CancellationToken cancellation) => Call(() => Results(id).Read(cell, from), cancellation);

    public Task<StudyState> Cancel(string id, CancellationToken cancellation) => Call(() => Study(id).Cancel(), cancellation);

    public Task Delete(string id, CancellationToken cancellation) => Call(
        async () =>
        {
            await Study(id).Delete();
            return id;
        },
        cancellation);

    public async Task<IReadOnlyList<SiloState>> GetSilos(CancellationToken cancellation) => await Call(() => Entry.GetSilos(), cancellation);

    public async Task<BatchResult> RunBatch(JobUnit unit, CancellationToken cancellation) => await Call(() => Entry.RunBatch(unit), cancellation) switch
    {
        { Outcome: UnitOutcome.Done } report => new BatchResult(report.Bytes!, report.Seconds),
        { Outcome: UnitOutcome.Failed } report => throw new ServiceException(report.Error, report.Message),
        { Outcome: UnitOutcome.Pending or UnitOutcome.Declined } =>
            throw new ServiceException(ServiceError.Unavailable, "The silo is busy or leaving, and did not take the batch."),
    };

    /// <summary>Fails only with <see cref="ServiceException"/> or by cancellation.</summary>
    public static async Task<T> Call<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        try
        {
            return await call().WaitAsync(cancellation);
        }
        catch (Exception error) when (error is not ServiceException && !cancellation.IsCancellationRequested)
        {
            throw Outage.Is(error)
                ? new ServiceException(ServiceError.Unavailable, $"A silo did not answer ({error.GetType().Name}).")
                : ErrorFilter.Explain(error)
                ?? new ServiceException(
                    ServiceError.Fault, $"{error.Message} This is a fault in lifetime ({error.GetType().Name}).");
        }
    }

    private IStudyGrain Study(string id) => grains.GetGrain<IStudyGrain>(StudyIds.Checked(id));

    private IResultsGrain Results(string id) => grains.GetGrain<IResultsGrain>(StudyIds.Checked(id));

    /// <summary>One damaged study must not hide the others.</summary>
    private async Task<StudyState?> StateEvenIfDamaged(string id)
    {
        try
        {
            return await Study(id).GetState();
        }
        catch (ServiceException error) when (error.Error == ServiceError.Damaged)
        {
            return new StudyState
            {
                Id = id,
                Name = "",
                Status = Statistics.Studies.StudyStatus.Failed,
                Error = error.Message,
                Progress = new Tally(0, 0),
                Fits = new Tally(0, 0),
                SubmittedAt = default,
                NumericsVersion = 0,
                Run = new RunFigures(0, 0, 0),
            };
        }
    }
}
