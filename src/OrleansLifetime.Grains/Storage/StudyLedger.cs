using OrleansLifetime.Contracts;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Storage;

/// <summary>
/// Which replicas of a study are stored. Its size follows the cells and the units in flight, not the replicas.
/// A range is entered here before it is handed out, so that after any crash it is asked for again with the same limits,
/// and each cell's blocks always form one chain.
/// </summary>
internal sealed record StudyLedger
{
    /// <inheritdoc cref="ReplicaUnit.Attempt"/>
    public required string Attempt { get; init; }

    public required StudyStatus Status { get; init; }

    public string? Error { get; init; }

    /// <summary>A deletion has begun, and must be finished.</summary>
    public bool Deleting { get; init; }

    /// <summary>
    /// No range crosses the end of a segment of <see cref="CellFold"/>. Release 0.1.0 cuts ranges anywhere, and drops
    /// this field and the next whenever it writes the ledger.
    /// </summary>
    public bool IsAligned { get; init; }

    /// <summary>The study has a <see cref="StudyStore.Permit"/> unless it was cancelled.</summary>
    public bool NeedsPermit { get; init; }

    /// <summary>For each cell, how many replicas have been put in ranges. All are stored but those in <see cref="Open"/>.</summary>
    public required int[] Reserved { get; init; }

    public ReplicaRange[] Open { get; init; } = [];

    /// <summary>For each cell, the measured seconds of a replica; 0 before the first.</summary>
    public required float[] Costs { get; init; }

    public long Fits { get; init; }

    public RunFigures Run { get; init; } = new(0, 0, 0);

    public required DateTimeOffset SubmittedAt { get; init; }

    public DateTimeOffset SavedAt { get; init; }

    /// <summary>The span that last submitted it, so that its trace goes on from silo to silo.</summary>
    public string? Submitter { get; init; }

    public static StudyLedger Begin(StudyDefinition definition) => new()
    {
        Attempt = Guid.NewGuid().ToString("N")[..8],
        Status = StudyStatus.Queued,
        IsAligned = true,
        Reserved = new int[definition.RoughSeconds.Length],
        Costs = new float[definition.RoughSeconds.Length],
        SubmittedAt = DateTimeOffset.UtcNow,
    };

    public long StoredReplicas() => Reserved.Sum(count => (long)count) - Open.Sum(range => (long)range.Count);

    public bool HasEnded() => Status is not (StudyStatus.Queued or StudyStatus.Running);

    /// <summary>For each cell, how many replicas are stored before the first gap.</summary>
    public int[] Unbroken()
    {
        int[] lengths = [.. Reserved];
        foreach (var range in Open)
        {
            lengths[range.Cell] = Math.Min(lengths[range.Cell], range.From);
        }

        return lengths;
    }
}
