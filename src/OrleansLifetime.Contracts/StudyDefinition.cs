using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Contracts;

/// <summary>What never changes about a study: enough to plan its work on a silo that cannot compute it. Stored as JSON.</summary>
[GenerateSerializer, Immutable, Alias("study-definition")]
internal sealed record StudyDefinition
{
    [Id(0)]
    public required string Name { get; init; }

    /// <summary>The canonical JSON.</summary>
    [Id(1)]
    public required string Specification { get; init; }

    [Id(2)]
    public required int NumericsVersion { get; init; }

    /// <summary>Replicas in each cell.</summary>
    [Id(3)]
    public required int Replicas { get; init; }

    /// <summary>The outer resamples of a replica; 0 without a bootstrap.</summary>
    [Id(4)]
    public required int Outer { get; init; }

    [Id(5)]
    public required long FitsPerReplica { get; init; }

    /// <summary>For each cell, a first guess at one core's seconds for a replica.</summary>
    [Id(6)]
    public required double[] RoughSeconds { get; init; }

    /// <summary>Null, like the two below, in a study that release 0.1.0 stored.</summary>
    [Id(7)]
    public int? Targets { get; init; }

    [Id(8)]
    public int? Methods { get; init; }

    /// <summary>For each cell, the memory that a replica needs while it is computed.</summary>
    [Id(9)]
    public long[]? RoughBytes { get; init; }

    /// <summary>The first replicas of each cell that cost more than the others; 0 where all cost the same.</summary>
    [Id(10)]
    public int CostlyReplicas { get; init; }

    /// <summary>As <see cref="RoughSeconds"/>, for those; null without any.</summary>
    [Id(11)]
    public double[]? RoughCostlySeconds { get; init; }

    /// <summary>What one replica adds to a stored block.</summary>
    public int BytesPerReplica() =>
        ReplicaResult.BytesFor(Targets ?? StudyLimits.Targets, Methods ?? IntervalMethod.All.Count);

    /// <summary>What one outer resample adds to a batch.</summary>
    public long BytesPerResample() => (long)RoughMemory.BytesPerReplicate * (Targets ?? StudyLimits.Targets);

    public long TotalReplicas() => (long)Replicas * RoughSeconds.Length;
}
