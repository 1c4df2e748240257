namespace OrleansLifetime.Contracts;

/// <summary>Consecutive replicas of one cell, which are computed and stored together.</summary>
[GenerateSerializer, Immutable, Alias("replica-range")]
internal readonly record struct ReplicaRange([property: Id(0)] int Cell, [property: Id(1)] int From, [property: Id(2)] int Count);

/// <param name="Attempt">Tells this study's blocks from those of a deleted study with the same id.</param>
/// <param name="Batches">For one costly replica, its bootstrap batches in order. Without them the grain refits everything.</param>
[GenerateSerializer, Immutable, Alias("replica-unit")]
internal sealed record ReplicaUnit(
    [property: Id(0)] string Study, [property: Id(1)] string Attempt, [property: Id(2)] ReplicaRange Range, [property: Id(3)] byte[][]? Batches = null)
{
    public string Key() => $"{Study}/{Attempt}/{Range.Cell}/{Range.From}";
}

/// <summary>The outer resamples of one replica from <paramref name="From"/> up to, but not including, <paramref name="To"/>.</summary>
[GenerateSerializer, Immutable, Alias("batch-unit")]
internal sealed record BatchUnit(
    [property: Id(0)] string Study, [property: Id(1)] int Cell, [property: Id(2)] int Replica, [property: Id(3)] int From, [property: Id(4)] int To)
{
    public string Key() => $"{Study}/{Cell}/{Replica}/{From}-{To}";
}

/// <summary>The same for a real data set.</summary>
/// <param name="Job">A <see cref="BatchJob"/> as JSON.</param>
/// <param name="NumericsVersion">That of the program which will merge the batches.</param>
[GenerateSerializer, Immutable, Alias("job-unit")]
internal sealed record JobUnit([property: Id(0)] string Job, [property: Id(1)] int NumericsVersion, [property: Id(2)] int From, [property: Id(3)] int To);

[GenerateSerializer, Alias("unit-outcome")]
internal enum UnitOutcome
{
    Done = 0,

    /// <summary>Still queued or running: ask again.</summary>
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

    public static UnitReport Failure(ServiceError error, string message) => new(UnitOutcome.Failed) { Error = error, Message = message };
}
