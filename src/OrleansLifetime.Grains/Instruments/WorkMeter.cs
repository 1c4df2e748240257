using System.Diagnostics.Metrics;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Instruments;

/// <summary>
/// What this silo has computed. It is told once a unit, never once a fit. The counters are observed, so that each is
/// exported from the start: a series that is born at 1 has no rate to alert on.
/// </summary>
internal sealed class WorkMeter
{
    public const string Name = "OrleansLifetime";

    private static readonly InstrumentAdvice<double> AroundOneSecond = new() { HistogramBucketBoundaries = [0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5, 10, 30, 120] };

    private readonly Histogram<double> durations;
    private long replicas;
    private long failedSamples;
    private long failedResamples;
    private long audits;
    private long auditMisses;
    private long unitsLost;
    private long unitsUnstored;
    private long unitsFailed;

    public WorkMeter(IMeterFactory meters, ComputePool pool)
    {
        var meter = meters.Create(Name);
        meter.CreateObservableCounter("lifetime.fits", () => pool.Fits, "{fit}", "Samples fitted: original, outer and inner.");
        meter.CreateObservableCounter("lifetime.replicas", () => replicas, "{replica}", "Replicas computed.");
        meter.CreateObservableCounter<long>(
            "lifetime.failed_fits", () => [Of(failedSamples, "sample", "original"), Of(failedResamples, "sample", "resample")], "{fit}", "Fits of studies that found no estimate.");
        meter.CreateObservableCounter("lifetime.audits", () => audits, "{fit}", "Refits of studies that were repeated with a much wider search.");
        meter.CreateObservableCounter("lifetime.audit.misses", () => auditMisses, "{fit}", "Audits that found a higher maximum than the refit.");
        meter.CreateObservableCounter<long>(
            "lifetime.unit.retries",
            () => [Of(unitsLost, "cause", "lost"), Of(unitsUnstored, "cause", "storage"), Of(unitsFailed, "cause", "error")],
            "{unit}",
            "Units that came back undone to the studies that this silo coordinates.");
        meter.CreateObservableGauge("lifetime.workers", () => pool.Workers, "{thread}", "Compute threads.");
        meter.CreateObservableGauge("lifetime.workers.busy", () => pool.BusyWorkers, "{thread}", "Compute threads at work.");
        durations = meter.CreateHistogram("lifetime.unit.duration", "s", "A unit's time on its compute thread.", tags: null, AroundOneSecond);
    }

    /// <summary>A split replica's refits are counted here too, when its batches have been merged.</summary>
    public void CountReplicas(ReplicaResult[] results)
    {
        var (failed, refits) = (0, default(RefitTally));
        foreach (var result in results)
        {
            (failed, refits) = (failed + (result.Failed ? 1 : 0), refits + result.Refits);
        }

        Interlocked.Add(ref replicas, results.Length);
        Interlocked.Add(ref failedSamples, failed);
        Interlocked.Add(ref failedResamples, refits.WithoutEstimate);
        Interlocked.Add(ref audits, refits.Audited);
        Interlocked.Add(ref auditMisses, refits.Improved);
    }

    public void TimeReplicas(double seconds) => durations.Record(seconds, new KeyValuePair<string, object?>("kind", "replicas"));

    public void TimeBatch(double seconds) => durations.Record(seconds, new KeyValuePair<string, object?>("kind", "batch"));

    public void CountRetry(UnitReport report) => Interlocked.Increment(
        ref report.Outcome != UnitOutcome.Failed ? ref unitsLost
        : ref report.Error is ServiceError.Storage or ServiceError.Unavailable ? ref unitsUnstored
        : ref unitsFailed);

    private static Measurement<long> Of(long count, string label, string value) => new(count, new KeyValuePair<string, object?>(label, value));
}
