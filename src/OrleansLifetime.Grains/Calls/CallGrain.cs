using Microsoft.Extensions.Logging;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Calls;

/// <summary>
/// The request is stored before it is acknowledged. Whoever asks after an unfinished call sets it going, so one whose
/// silo was lost starts again elsewhere, and gives the same answer.
/// </summary>
[GrainType("call"), CollectionAgeLimit(Minutes = 2)]
internal sealed class CallGrain(StudyStore store, ICallWorker worker, ComputePool pool, MemoryPlan memory, ILogger<CallGrain> logger)
    : Grain, ICallGrain, IDisposable
{
    private static readonly TimeSpan StoragePause = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource stop = new();
    private StoredRecord<CallRecord>? record;
    private Task work = Task.CompletedTask;
    private volatile WorkProgress? progress;

    private string Id => this.GetPrimaryKeyString();

    private ICallListGrain List => GrainFactory.GetGrain<ICallListGrain>(0);

    public async Task<CallStanding> Submit(CallOrder order)
    {
        if (await Load() is null)
        {
            await store.CallRequest(Id).WriteUnlessStored(order.Json);
            await Save(new CallRecord(order.Route, StudyStatus.Queued, order.RoughBytes));
        }

        return (await GetStanding())!;
    }

    public async Task<CallStanding?> GetStanding()
    {
        // Whoever is told that it has ended may count on its place in the list being free.
        await (record?.Value?.HasEnded() is true ? work : Task.CompletedTask);

        // While it works, only the work reads and writes the record.
        if ((work.IsCompleted ? await Load() : record?.Value ?? throw Moving()) is not { } call)
        {
            DeactivateOnIdle();
            return null;
        }

        if (work.IsCompleted && !stop.IsCancellationRequested)
        {
            work = Work(call);
        }

        // There is no progress until it has a worker.
        var sofar = call.HasEnded() ? null : progress;
        var status = call.HasEnded() ? call.Status : sofar is null ? StudyStatus.Queued : StudyStatus.Running;
        return new CallStanding(call.Route, status) { Progress = new(sofar?.Done ?? 0, sofar?.Total ?? 0), Unit = sofar?.Unit, Error = call.Error };
    }

    public Task<byte[]?> GetAnswer() => store.CallAnswer(Id).Read();

    public async Task Delete()
    {
        DeactivateOnIdle();
        await Halt();
        await store.Call(Id).Delete();
        record = null;
        await store.CallRequest(Id).Delete();
        await store.CallAnswer(Id).Delete();
        await List.Remove(Id);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => Halt().WaitAsync(cancellationToken);

    public void Dispose() => stop.Dispose();

    private static ServiceException Moving() => new(ServiceError.Unavailable, "The request is moving to another silo. Try again.");

    private async Task Halt()
    {
        await stop.CancelAsync();
        await work;
    }

    /// <summary>It never throws: whatever is left undone is taken up when the call is next asked after.</summary>
    private async Task Work(CallRecord call)
    {
        try
        {
            if (!call.HasEnded())
            {
                call = await Attempt(call);
                await Save(call);
            }

            if (call.HasEnded())
            {
                await store.CallRequest(Id).Delete();
                await List.Settle(Id, call.Bytes);
            }
        }
        catch (Exception error)
        {
            logger.CallPutOff(Id, error);
        }

        if (!call.HasEnded())
        {
            // It may wake on a silo that can do it.
            DeactivateOnIdle();
        }
    }

    private async Task<CallRecord> Attempt(CallRecord call)
    {
        call = call with { Status = StudyStatus.Queued, LostSilos = call.LostSilos + (call.Status == StudyStatus.Running ? 1 : 0) };
        CallRecord Failed(string cause) => call with { Status = StudyStatus.Failed, Bytes = 0, Error = cause };
        if (call.LostSilos >= UnitRunner.MaxRounds)
        {
            return Failed($"{call.LostSilos} silos in a row died while they computed it. See their logs and memory limits, or run it locally.");
        }

        try
        {
            return pool.Workers == 0 || pool.IsDraining ? call : call with { Status = StudyStatus.Completed, Bytes = await Compute(call) };
        }
        catch (Exception error) when (error is not OutOfMemoryException && (error is RecordConflictException || Outage.Is(error)))
        {
            return call;
        }
        catch (OutOfMemoryException)
        {
            return Failed("It needs more memory than its silo has. Use less data or fewer resamples, or run it locally.");
        }
        catch (Exception error) when (ErrorFilter.Explain(error) is { } explained)
        {
            return Failed(explained.Message);
        }
        catch (Exception error)
        {
            logger.UnitThrew(Id, error);
            return Failed($"{error.Message} This is a fault in lifetime ({error.GetType().Name}).");
        }
    }

    /// <returns>The length of the answer, which is stored.</returns>
    private async Task<long> Compute(CallRecord call)
    {
        using var loan = await memory.Calls.Borrow(call.Bytes, stop.Token);
        var request = store.CallRequest(Id);
        var order = new CallOrder(call.Route, await request.Read() ?? throw request.Damaged("is missing"), call.Bytes);
        await Save(call with { Status = StudyStatus.Running });
        var answer = await worker.Run(Id, order, sofar => progress = sofar, stop.Token).WaitAsync(stop.Token);
        if (answer.Length > memory.LongestText)
        {
            throw new ServiceException(
                ServiceError.TooLarge, $"Its answer takes over {Limits.Megabytes(memory.LongestText)}. Ask for fewer groups or no figures, or run it locally.");
        }

        while (true)
        {
            try
            {
                await store.CallAnswer(Id).WriteUnlessStored(answer);
                return answer.Length;
            }
            catch (ServiceException error) when (Outage.OfStorage(error))
            {
                await Task.Delay(StoragePause, stop.Token);
            }
        }
    }

    private async Task<CallRecord?> Load()
    {
        if (record is null)
        {
            var fresh = store.Call(Id);
            await fresh.Read();
            record = fresh;
        }

        return record.Value;
    }

    private async Task Save(CallRecord call)
    {
        try
        {
            await (record ?? throw Moving()).Write(call);
        }
        catch
        {
            // The write may have happened all the same.
            record = null;
            throw;
        }
    }
}
