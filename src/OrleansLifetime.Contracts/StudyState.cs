using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Contracts;

/// <summary>Where a study stands.</summary>
[GenerateSerializer, Immutable, Alias("study-state")]
internal sealed record StudyState
{
    [Id(0)]
    public required string Id { get; init; }

    [Id(1)]
    public required string Name { get; init; }

    [Id(2)]
    public required StudyStatus Status { get; init; }

    /// <summary>Why a failed study stopped.</summary>
    [Id(3)]
    public string? Error { get; init; }

    /// <summary>What keeps a queued study from running.</summary>
    [Id(4)]
    public string? WaitingFor { get; init; }

    /// <summary>Replicas whose results are stored.</summary>
    [Id(5)]
    public required Tally Progress { get; init; }

    [Id(6)]
    public required Tally Fits { get; init; }

    [Id(7)]
    public double FitsPerSecond { get; init; }

    [Id(8)]
    public double? SecondsLeft { get; init; }

    /// <summary>The work left, in one core's seconds; 0 once the study has ended.</summary>
    [Id(9)]
    public double CoreSecondsLeft { get; init; }

    /// <summary>Silos that work on the study now.</summary>
    [Id(10)]
    public int Silos { get; init; }

    [Id(11)]
    public required DateTimeOffset SubmittedAt { get; init; }

    [Id(12)]
    public required int NumericsVersion { get; init; }

    [Id(13)]
    public required RunFigures Run { get; init; }

    public bool IsPartial() => Progress.Done < Progress.Total;

    public bool HasEnded() => Status is not (StudyStatus.Queued or StudyStatus.Running);
}

[GenerateSerializer, Immutable, Alias("tally")]
internal sealed record Tally([property: Id(0)] long Done, [property: Id(1)] long Total);

/// <param name="Seconds">Time that the study has been worked on, over all its runs.</param>
/// <param name="Silos">The most silos that worked on it at once.</param>
/// <param name="ResumedReplicas">Replicas found already stored when it was last submitted.</param>
[GenerateSerializer, Immutable, Alias("run-figures")]
internal sealed record RunFigures([property: Id(0)] double Seconds, [property: Id(1)] int Silos, [property: Id(2)] long ResumedReplicas);

/// <summary>Consecutive blocks of one cell's replicas, each for <see cref="ReplicaResult.FromBytes"/>. None means that no more are stored.</summary>
/// <param name="Next">The replica at which the next page starts.</param>
[GenerateSerializer, Immutable, Alias("replica-page")]
internal sealed record ReplicaPage([property: Id(0)] byte[][] Blocks, [property: Id(1)] int Next);
