using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Instruments;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Grains;

[GrainType("bootstrap-batch"), Reentrant, CollectionAgeLimit(Minutes = 2)]
internal sealed class BootstrapBatchGrain(
    EngineCache engines,
    UnitRunner runner,
    ComputePool pool,
    MemoryPlan memory,
    WorkMeter meter,
    WorkSettings settings,
    ILogger<BootstrapBatchGrain> logger)
    : UnitGrain(logger), IBootstrapBatchGrain
{
    /// <summary>Nobody can cancel a job's batch, so none may ask for much.</summary>
    public const double MaxJobBatchSeconds = 600;

    /// <summary>Our clients ask for a sixteenth of this.</summary>
    private const int MaxJobBatchBytes = 16 * MemoryPlan.PieceBytes;

    public Task<UnitReport> Run(BatchUnit unit) => Join(() => Spans.StartBatch(unit), async () =>
    {
        if (await engines.GetStudy(unit.Study) is not { Definition: var definition } study || definition.NumericsVersion != settings.NumericsVersion)
        {
            return new UnitReport(UnitOutcome.Declined);
        }

        var othersResamples = definition.BytesPerResample() * (definition.Outer - (unit.To - unit.From));
        var bytes = (definition.RoughBytes?[unit.Cell] - othersResamples) ?? 0;
        var suspect = unit.IsSuspect
            ? new Suspect(unit.Study, new WorkSpan(new(unit.Cell, unit.Replica, 1), unit.From, unit.To))
            : null;
        return await Compute(
            unit.Study,
            bytes,
            suspect,
            cancellation => study.Engine.RunBatch(unit.Cell, unit.Replica, unit.From, unit.To, cancellation));
    });

    public Task<UnitReport> RunJob(JobUnit unit) => Join(() => Spans.StartBatch(unit.From, unit.To), async () =>
    {
        if (unit.NumericsVersion != settings.NumericsVersion)
        {
            return new UnitReport(UnitOutcome.Declined);
        }

        var name = unit.Name ?? new JobName(WorkId.Of(unit.Job), unit.Job.Length);
        var lane = EngineCache.KeyOfJob(name.Id);
        var suspect = unit.SuspectIn is { } run
            ? new Suspect(run.ToString("N"), new WorkSpan(default, unit.From, unit.To))
            : null;
        var job = engines.FindJob(name.Id) ?? await Parse(unit.Job, name, lane);
        var bytes = Check(job, unit);

        // Each thread that can work on it at once leaves its refitter with the job, which keeps about half of its peak.
        job = engines.KeepJob(
            name.Id, job, EngineCache.BytesOfJob(name.Length) + (Math.Min(bytes * pool.Workers, memory.Units) / 2));
        var (from, to) = (unit.From, unit.To);
        return await Compute(lane, bytes, suspect, cancellation =>
            (job.Open(cancellation).Run(from, to, cancellation), job.Fits() / job.Count() * (to - from)));
    });

    private async Task<BatchJob> Parse(string text, JobName name, string lane)
    {
        if (text.Length == 0)
        {
            throw new ServiceException(
                ServiceError.NotFound, "This silo does not have the job. Send it with its text.");
        }

        var bytes = EngineCache.BytesOfJob(text.Length);
        var (job, _) = await runner.Run(
            lane,
            bytes,
            suspect: null,
            _ => engines.FindJob(name.Id) ?? engines.KeepJob(name.Id, BatchJob.Parse(text), bytes));
        return job;
    }

    /// <returns>The memory that the batch needs.</returns>
    private long Check(BatchJob job, JobUnit unit)
    {
        if (unit.From < 0 || unit.From >= unit.To || unit.To > job.Count())
        {
            throw new InputException($"The batch is from {unit.From} to {unit.To}, but must lie within the job's {job.Count()} items.");
        }

        var items = unit.To - unit.From;
        Limits.Check("job", job.Fits(), settings.MaxFits, "fit", "--max-fits");
        if (items * job.RoughSecondsPerItem() > MaxJobBatchSeconds)
        {
            throw new ServiceException(ServiceError.TooLarge, $"One batch would take over {MaxJobBatchSeconds} s. Ask for fewer inner resamples, or run it locally.");
        }

        if (items * job.BytesPerItem() > MaxJobBatchBytes)
        {
            throw new ServiceException(
                ServiceError.TooLarge,
                $"One batch's results would take over {Limits.Megabytes(MaxJobBatchBytes)}. Ask for fewer.");
        }

        var needed = job.MemoryOf(items);
        Limits.Check("A batch", needed, memory.LargestUnit);
        return needed.Total;
    }

    private async Task<UnitReport> Compute(
        string lane, long bytes, Suspect? suspect, Func<CancellationToken, (byte[] Bytes, long Fits)> compute)
    {
        var ((batch, fits), seconds) = await runner.Run(lane, bytes, suspect, compute);
        pool.CountFits(fits);
        meter.TimeBatch(seconds);
        return new UnitReport(UnitOutcome.Done) { Bytes = batch, Fits = fits, Seconds = seconds };
    }
}
