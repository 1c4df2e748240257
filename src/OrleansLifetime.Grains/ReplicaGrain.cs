using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Instruments;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains;

[GrainType("replica"), Reentrant, CollectionAgeLimit(Minutes = 2)]
internal sealed class ReplicaGrain(
    StudyStore store,
    EngineCache engines,
    UnitRunner runner,
    ComputePool pool,
    WorkMeter meter,
    WorkSettings settings,
    IGrainFactory grains,
    ILogger<ReplicaGrain> logger)
    : UnitGrain(logger), IReplicaGrain
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(500);

    /// <summary>Held through an outage of the storage, so that the rows need not be computed again.</summary>
    private (ReplicaBlock Block, double Seconds)? computed;
    private double setUpSeconds;

    public Task<UnitReport> Run(ReplicaUnit unit) => Join(() => computed is null ? StartSpan(unit) : null, async () =>
    {
        var record = store.Block(unit.Study, unit.Attempt, unit.Range.Cell, unit.Range.From);
        if (computed is null)
        {
            if (await record.Read() is { } found)
            {
                return new UnitReport(UnitOutcome.Done) { Fits = found.Fits, FoundStored = true };
            }

            if (await engines.GetStudy(unit.Study) is not { } study || study.Definition.NumericsVersion != settings.NumericsVersion)
            {
                return new UnitReport(UnitOutcome.Declined);
            }

            var bytes = study.Definition.RoughBytes?[unit.Range.Cell] ?? 0;
            var suspect = unit.IsSuspect ? new Suspect(unit.Study, new WorkSpan(unit.Range)) : null;
            computed = await runner.Run(unit.Study, bytes, suspect, cancellation => Compute(study, unit, cancellation));
            meter.TimeReplicas(computed.Value.Seconds);
        }

        var (block, seconds) = computed.Value;
        var trouble = await TryWrite(record, block);
        if (trouble is not null)
        {
            // One failed write is not yet worth telling.
            await Task.Delay(RetryPause);
            trouble = await TryWrite(record, block);
        }

        var done = new UnitReport(UnitOutcome.Done) { Fits = block.Fits, Seconds = seconds, SetUpSeconds = setUpSeconds };
        return trouble is null ? done
            : pool.IsDraining ? UnitReport.Failure(trouble.Error, trouble.Message)
            : new UnitReport(UnitOutcome.Pending) { Error = trouble.Error, Message = trouble.Message };
    });

    private static Activity? StartSpan(ReplicaUnit unit) =>
        Spans.StartReplicas(IsMerge(unit) ? "merge" : "replica", unit.Range);

    private static bool IsMerge(ReplicaUnit unit) => unit.Batches is not null || unit.HasHeldBatches;

    /// <returns>Why the block could not be stored, or null.</returns>
    private static async Task<ServiceException?> TryWrite(StoredRecord<ReplicaBlock> record, ReplicaBlock block)
    {
        try
        {
            await record.WriteUnlessStored(block);
        }
        catch (ServiceException error) when (Outage.OfStorage(error))
        {
            return error;
        }

        return null;
    }

    private ReplicaBlock Compute(PreparedStudy study, ReplicaUnit unit, CancellationToken cancellation)
    {
        var (engine, (cell, from, count)) = (study.Engine, unit.Range);
        var began = Stopwatch.GetTimestamp();
        engine.SetUp(cell, cancellation);
        setUpSeconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        var results = IsMerge(unit)
            ? [engine.Finish(cell, from, unit.Batches ?? FetchBatches(unit, study.Definition.Outer), cancellation)]
            : engine.RunReplicas(cell, from, count, cancellation);
        var fits = results.Sum(result => result.Fits);
        pool.CountFits(IsMerge(unit) ? 1 : fits);
        meter.CountReplicas(results);
        return new ReplicaBlock(count, fits, ReplicaResult.ToBytes(results));
    }

    /// <summary>On the compute thread, which takes in each batch before it asks for the next.</summary>
    private IEnumerable<byte[]> FetchBatches(ReplicaUnit unit, int outer)
    {
        var study = grains.GetGrain<IStudyGrain>(unit.Study);
        for (var from = 0; from < outer;)
        {
            var batch = Outage.OrDecline(study.ReadBatch(unit.Range, from)).GetAwaiter().GetResult()
                ?? throw new UnitDeclinedException();
            yield return batch.Bytes;
            from = batch.Next;
        }
    }
}
