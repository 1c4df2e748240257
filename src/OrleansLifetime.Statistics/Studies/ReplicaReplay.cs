using System.Text.Json;
using OrleansLifetime.Numerics;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>One replica run again alone, with the sample and the fits that a study does not keep.</summary>
internal sealed record ReplicaReplay
{
    public required string Id { get; init; }

    public required int Cell { get; init; }

    public required int Replica { get; init; }

    public required int SampleSize { get; init; }

    public required IReadOnlyDictionary<string, double> Truth { get; init; }

    public required IReadOnlyList<SampleRow> Sample { get; init; }

    public required ReplicaStatus Status { get; init; }

    public required double LogLikelihood { get; init; }

    public required long Fits { get; init; }

    public required IReadOnlyList<ReplayedEstimate> Estimates { get; init; }

    public required IReadOnlyList<ReplayedInterval> Intervals { get; init; }

    /// <summary>Each target at each outer refit; empty without a bootstrap.</summary>
    public required IReadOnlyList<TargetReplicates> Resamples { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public required JsonElement Specification { get; init; }

    public required long Seed { get; init; }

    public string Version { get; init; } = StudyResult.ProductVersion;

    public int NumericsVersion { get; init; } = Numerics.NumericsVersion.Current;
}

internal sealed record SampleRow(double Time, bool Censored, int Count);

internal sealed record ReplayedEstimate(string Target, double Truth, double Estimate, double WaldSe, double BootstrapSe);

internal sealed record ReplayedInterval(string Target, string Method, double Lower, double Upper, bool? Covers);
