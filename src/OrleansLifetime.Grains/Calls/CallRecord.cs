using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Calls;

/// <summary>What is stored of a call, besides its request and its answer.</summary>
/// <param name="Status">Running only while a silo holds it in memory, so a call that wakes as running has lost one.</param>
/// <param name="Bytes">The memory that it needs; once it has ended, the length of its answer.</param>
internal sealed record CallRecord(string Route, StudyStatus Status, long Bytes, int LostSilos = 0, string? Error = null)
{
    public bool HasEnded() => Status is StudyStatus.Completed or StudyStatus.Failed;
}

/// <param name="Since">When it was submitted, or else when it ended.</param>
internal sealed record CallEntry(string Id, bool HasEnded, DateTimeOffset Since, long Bytes);
