using System.Diagnostics;
using OrleansLifetime.Contracts;

namespace OrleansLifetime.Server.Clients;

/// <summary>Asks again while a cluster heals.</summary>
/// <param name="patience">How long one call may go on failing.</param>
/// <param name="onOutage">Told the cause, once for each outage that outlasts a moment.</param>
internal sealed class PatientStudyService(IStudyService inner, TimeSpan patience, Action<string>? onOutage = null) : IStudyService
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(2);

    private readonly Guid run = Guid.NewGuid();
    private int told;
    private bool hasLostBatch;

    public Task<StudyState> Submit(string specification, CancellationToken cancellation) => Retry(() => inner.Submit(specification, cancellation), cancellation);

    public Task<IReadOnlyList<StudyState>> List(int ended, CancellationToken cancellation) => Retry(() => inner.List(ended, cancellation), cancellation);

    public Task<StudyState> GetState(string id, CancellationToken cancellation) => Retry(() => inner.GetState(id, cancellation), cancellation);

    public Task<ResultPage> ReadResults(string id, ResultCursor cursor, CancellationToken cancellation) =>
        Retry(() => inner.ReadResults(id, cursor, cancellation), cancellation);

    public Task<ReplicaPage> ReadReplicas(string id, int cell, int from, CancellationToken cancellation) =>
        Retry(() => inner.ReadReplicas(id, cell, from, cancellation), cancellation);

    public Task<StudyState> Cancel(string id, CancellationToken cancellation) => Retry(() => inner.Cancel(id, cancellation), cancellation);

    public Task Delete(string id, CancellationToken cancellation)
    {
        var tries = 0;
        return Retry(
            async () =>
            {
                try
                {
                    tries++;
                    await inner.Delete(id, cancellation);
                }
                catch (ServiceException error) when (error.Error == ServiceError.NotFound && tries > 1)
                {
                    // The try whose answer was lost has done it.
                }

                return id;
            },
            cancellation);
    }

    public Task<IReadOnlyList<SiloState>> GetSilos(CancellationToken cancellation) => Retry(() => inner.GetSilos(cancellation), cancellation);

    public Task<BatchResult> RunBatch(JobUnit unit, CancellationToken cancellation) => Retry(
        () =>
        {
            // The batch may be why a silo did not answer.
            var sent = hasLostBatch ? unit with { SuspectIn = run } : unit;
            return NoteLoss(inner.RunBatch(sent, cancellation));
        },
        cancellation);

    private async Task<BatchResult> NoteLoss(Task<BatchResult> call)
    {
        try
        {
            return await call;
        }
        catch (ServiceException error) when (error.Error == ServiceError.Unavailable)
        {
            hasLostBatch = true;
            throw;
        }
    }

    private async Task<T> Retry<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                var value = await call();
                told = 0;
                return value;
            }
            catch (ServiceException error) when (error.Error == ServiceError.Unavailable && waited.Elapsed < patience)
            {
                if (waited.Elapsed > Moment && Interlocked.Exchange(ref told, 1) == 0)
                {
                    onOutage?.Invoke(error.Message);
                }

                await Task.Delay(Pause, cancellation);
            }
        }
    }
}
