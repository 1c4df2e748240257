using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Instruments;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Grains;

[GrainType("bootstrap-batch"), Reentrant]
internal sealed class BootstrapBatchGrain(EngineCache engines, ComputePool pool, WorkMeter meter, WorkSettings settings, ILogger<BootstrapBatchGrain> logger)
    : UnitGrain(logger), IBootstrapBatchGrain
{
    /// <summary>Nobody can cancel a job's batch, so none may ask for much.</summary>
    public const double MaxJobBatchSeconds = 600;

    public Task<UnitReport> Run(BatchUnit unit) => Join(() => Spans.StartBatch(unit), async () =>
    {
        if (await engines.GetStudy(unit.Study) is not { Definition: var definition } study || definition.NumericsVersion != settings.NumericsVersion)
        {
            return new UnitReport(UnitOutcome.Declined);
        }

        return await Compute(unit.Study, cancellation => study.Engine.Value.RunBatch(unit.Cell, unit.Replica, unit.From, unit.To, cancellation));
    });

    public Task<UnitReport> RunJob(JobUnit unit) => Join(() => Spans.StartBatch(unit.From, unit.To), async () =>
    {
        if (unit.NumericsVersion != settings.NumericsVersion)
        {
            return new UnitReport(UnitOutcome.Declined);
        }

        var id = WorkId.Of(unit.Job);
        return await Compute(id, cancellation =>
        {
            var job = engines.GetJob(id, unit.Job);
            Check(job, unit);
            return (job.Open(cancellation).Run(unit.From, unit.To, cancellation), job.Fits() / job.Count() * (unit.To - unit.From));
        });
    });

    private void Check(BatchJob job, JobUnit unit)
    {
        if (unit.From < 0 || unit.From >= unit.To || unit.To > job.Count())
        {
            throw new InputException($"The batch is from {unit.From} to {unit.To}, but must lie within the job's {job.Count()} items.");
        }

        Limits.Check("job", job.Fits(), settings.MaxFits, "fit", "--max-fits");
        if ((unit.To - unit.From) * job.RoughSecondsPerItem() > MaxJobBatchSeconds)
        {
            throw new ServiceException(ServiceError.TooLarge, $"One batch would take over {MaxJobBatchSeconds} s. Ask for fewer inner resamples, or run it locally.");
        }
    }

    private async Task<UnitReport> Compute(string lane, Func<CancellationToken, (byte[] Bytes, long Fits)> compute)
    {
        var ((bytes, fits), seconds) = await pool.Run(lane, compute);
        pool.CountFits(fits);
        meter.TimeBatch(seconds);
        return new UnitReport(UnitOutcome.Done) { Bytes = bytes, Fits = fits, Seconds = seconds };
    }
}
