namespace OrleansLifetime.Contracts;

/// <summary>Consecutive replicas of one cell, which are computed and stored together.</summary>
[GenerateSerializer, Immutable, Alias("replica-range")]
internal readonly record struct ReplicaRange(
    [property: Id(0)] int Cell, [property: Id(1)] int From, [property: Id(2)] int Count)
{
    public string Describe() =>
        $"{(Count == 1 ? $"replica {From}" : $"replicas {From} to {From + Count - 1}")} of cell {Cell}";
}

/// <param name="Attempt">Tells this study's blocks from those of a deleted study with the same id.</param>
/// <param name="Batches">For one costly replica, its bootstrap batches in order. Without them the grain refits everything.</param>
[GenerateSerializer, Immutable, Alias("replica-unit")]
internal sealed record ReplicaUnit(
    [property: Id(0)] string Study, [property: Id(1)] string Attempt, [property: Id(2)] ReplicaRange Range, [property: Id(3)] byte[][]? Batches = null)
{
    /// <summary>
    /// The batches are too large for one message, and must be fetched with <see cref="IStudyGrain.ReadBatch"/>.
    /// </summary>
    [Id(4)]
    public bool HasHeldBatches { get; init; }

    /// <summary>It may have been at work on a silo that died, so a death under it now is counted.</summary>
    [Id(5)]
    public bool IsSuspect { get; init; }

    public string Key() => $"{Study}/{Attempt}/{Range.Cell}/{Range.From}";
}

/// <summary>The outer resamples of one replica from <paramref name="From"/> up to, but not including, <paramref name="To"/>.</summary>
[GenerateSerializer, Immutable, Alias("batch-unit")]
internal sealed record BatchUnit(
    [property: Id(0)] string Study, [property: Id(1)] int Cell, [property: Id(2)] int Replica, [property: Id(3)] int From, [property: Id(4)] int To)
{
    /// <inheritdoc cref="ReplicaUnit.IsSuspect"/>
    [Id(5)]
    public bool IsSuspect { get; init; }

    public string Key() => $"{Study}/{Cell}/{Replica}/{From}-{To}";
}

/// <summary>The same for a real data set.</summary>
/// <param name="Job">A <see cref="BatchJob"/> as JSON; or empty, for a silo that has it already.</param>
/// <param name="NumericsVersion">That of the program which will merge the batches.</param>
[GenerateSerializer, Immutable, Alias("job-unit")]
internal sealed record JobUnit(
    [property: Id(0)] string Job,
    [property: Id(1)] int NumericsVersion,
    [property: Id(2)] int From,
    [property: Id(3)] int To)
{
    /// <summary>No job is longer, so that it fits Orleans' message of 100 MiB.</summary>
    public const int MaxLength = 96 << 20;

    /// <summary>
    /// Stands for an empty <see cref="Job"/>. A silo that does not have it answers <see
    /// cref="ServiceError.NotFound"/>.
    /// </summary>
    [Id(4)]
    public JobName? Name { get; init; }

    /// <summary>
    /// Set once a batch has been lost: it names the run of the client, under which deaths of silos are counted.
    /// </summary>
    [Id(5)]
    public Guid? SuspectIn { get; init; }
}

/// <param name="Id">The <see cref="Statistics.WorkId"/> of a job's text.</param>
[GenerateSerializer, Immutable, Alias("job-name")]
internal sealed record JobName([property: Id(0)] string Id, [property: Id(1)] int Length);

/// <summary>
/// Some replicas, or the outer resamples of one from <paramref name="From"/> up to, but not including, <paramref
/// name="To"/>.
/// </summary>
[GenerateSerializer, Immutable, Alias("work-span")]
internal sealed record WorkSpan(
    [property: Id(0)] ReplicaRange Range, [property: Id(1)] int From = 0, [property: Id(2)] int To = int.MaxValue);

/// <summary>
/// A silo has begun a suspect unit and not finished it. If that silo is dead, it died at this work. Stored as JSON.
/// </summary>
/// <param name="Round">1, or one more than that of the death which came before.</param>
[GenerateSerializer, Immutable, Alias("work-mark")]
internal sealed record WorkMark(
    [property: Id(0)] WorkSpan Work, [property: Id(1)] string Silo, [property: Id(2)] int Round);

/// <summary>A batch's result, and the outer resample at which the next starts.</summary>
[GenerateSerializer, Immutable, Alias("held-batch")]
internal sealed record HeldBatch([property: Id(0)] byte[] Bytes, [property: Id(1)] int Next);

[GenerateSerializer, Alias("unit-outcome")]
internal enum UnitOutcome
{
    Done = 0,

    /// <summary>
    /// Still queued or running, or waiting for the storage with a <see cref="UnitReport.Message"/>: ask again.
    /// </summary>
    Pending = 1,

    /// <summary>The silo is leaving, has another numerics version or was told to cancel. Another may do it.</summary>
    Declined = 2,

    /// <summary>See <see cref="UnitReport.Error"/>.</summary>
    Failed = 3,
}

/// <summary>A unit's answer.</summary>
[GenerateSerializer, Immutable, Alias("unit-report")]
internal sealed record UnitReport([property: Id(0)] UnitOutcome Outcome)
{
    /// <summary>Time on a compute thread; 0 when the result was found stored.</summary>
    [Id(1)]
    public double Seconds { get; init; }

    [Id(2)]
    public long Fits { get; init; }

    /// <summary>A batch's result.</summary>
    [Id(3)]
    public byte[]? Bytes { get; init; }

    [Id(4)]
    public bool FoundStored { get; init; }

    [Id(5)]
    public ServiceError Error { get; init; }

    [Id(6)]
    public string Message { get; init; } = "";

    /// <summary>The part of <see cref="Seconds"/> that went to the cell's survey, or to waiting for it.</summary>
    [Id(7)]
    public double SetUpSeconds { get; init; }

    public static UnitReport Failure(ServiceError error, string message) => new(UnitOutcome.Failed) { Error = error, Message = message };
}
