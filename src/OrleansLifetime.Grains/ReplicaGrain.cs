using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Instruments;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains;

[GrainType("replica"), Reentrant]
internal sealed class ReplicaGrain(StudyStore store, EngineCache engines, ComputePool pool, WorkMeter meter, WorkSettings settings, ILogger<ReplicaGrain> logger)
    : UnitGrain(logger), IReplicaGrain
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(500);

    public Task<UnitReport> Run(ReplicaUnit unit) => Join(() => Spans.StartReplicas(unit.Batches is null ? "replica" : "merge", unit.Range), async () =>
    {
        var record = store.Block(unit.Study, unit.Attempt, unit.Range.Cell, unit.Range.From);
        if (await record.Read() is { } found)
        {
            return new UnitReport(UnitOutcome.Done) { Fits = found.Fits, FoundStored = true };
        }

        if (await engines.GetStudy(unit.Study) is not { } study || study.Definition.NumericsVersion != settings.NumericsVersion)
        {
            return new UnitReport(UnitOutcome.Declined);
        }

        var (block, seconds) = await pool.Run(unit.Study, cancellation => Compute(study, unit, cancellation));
        meter.TimeReplicas(seconds);
        await Keep(record, block);
        return new UnitReport(UnitOutcome.Done) { Fits = block.Fits, Seconds = seconds };
    });

    private ReplicaBlock Compute(PreparedStudy study, ReplicaUnit unit, CancellationToken cancellation)
    {
        var (engine, (cell, from, count)) = (study.Engine.Value, unit.Range);
        var results = new ReplicaResult[count];
        for (var i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            results[i] = unit.Batches is null ? engine.RunReplica(cell, from + i, cancellation) : engine.Finish(cell, from, unit.Batches, cancellation);
        }

        var fits = results.Sum(result => result.Fits);
        pool.CountFits(unit.Batches is null ? fits : 1);
        meter.CountReplicas(results);
        return new ReplicaBlock(count, fits, ReplicaResult.ToBytes(results));
    }

    /// <summary>Holds the rows through an outage of the storage, so that they need not be computed again.</summary>
    private async Task Keep(StoredRecord<ReplicaBlock> record, ReplicaBlock block)
    {
        while (true)
        {
            try
            {
                await record.Write(block);
                return;
            }
            catch (RecordConflictException)
            {
                // An earlier try, or a twin of this unit, has stored the same bits.
                return;
            }
            catch (ServiceException error) when (error.Error == ServiceError.Unavailable && !pool.IsDraining)
            {
                await Task.Delay(RetryPause);
            }
        }
    }
}
