using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>All that is kept of one simulated sample. Cells and replicas count from 0.</summary>
/// <param name="Censored">How many of the sample's units were censored.</param>
/// <param name="Targets">In the order of the study's targets; without an estimate, empty or the point reached on a spike.</param>
internal sealed record ReplicaResult(
    int Cell, int Replica, FitStatus Status, double LogLikelihood, int Censored, RefitTally Refits, TargetResult[] Targets)
{
    /// <summary>Where estimators are compared, the same sample by the next one.</summary>
    public ReplicaResult? Next { get; init; }

    /// <summary>By each estimator in turn.</summary>
    public IEnumerable<ReplicaResult> Arms => Next is null ? [this] : Next.Arms.Prepend(this);

    /// <summary>Samples fitted, by all estimators: the original, the outer and inner resamples, and those of a calibration.</summary>
    public long Fits => 1 + Refits.Refits + (Next?.Fits ?? 0);

    public bool Failed => Status == FitStatus.NoMaximum;

    public bool IsSpike => Failed && Targets.Length > 0;

    public static ReplicaResult Of(int cell, int replica, AnalysisResult result)
    {
        var status = result.Fit.IsSpike ? FitStatus.NoMaximum : result.Fit.Status;
        var refits = (result.Bootstrap?.Refits ?? default) + (result.Calibration ?? default);
        return new(cell, replica, status, result.Fit.LogLikelihood, (int)result.Data.RightCensored, refits, result.Targets);
    }

    public static ReplicaResult Joining(ReplicaResult[] arms) => Enumerable.Reverse(arms).Aggregate((next, arm) => arm with { Next = next });

    /// <summary>About the most that <see cref="ToBytes"/> takes for one replica.</summary>
    public static int BytesFor(int targets, int methods) => 32 + (targets * (26 + (17 * methods)));

    /// <summary>Packs a block of results.</summary>
    public static byte[] ToBytes(ReadOnlySpan<ReplicaResult> results) => ReplicaBytes.Write(results);

    /// <exception cref="InvalidDataException">The bytes are damaged, or of a later format.</exception>
    public static ReplicaResult[] FromBytes(byte[] bytes) => ReplicaBytes.Read(bytes);
}
