namespace OrleansLifetime.Statistics.Data;

/// <summary>What a file held.</summary>
/// <param name="Groups">In order of first appearance; without a group column, one group with no name.</param>
/// <param name="Echo">Sentences that say how the file was read.</param>
/// <param name="NonPositiveTime">Why models of positive times cannot take these data, with the line; null if they can.</param>
internal sealed record DataSet(string Source, IReadOnlyList<DataGroup> Groups, IReadOnlyList<string> Echo, string? NonPositiveTime)
{
    /// <summary>Doubts about how the file was read, which unlike the echo stand among the results.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether an interval or an entry at 0 was taken as open, which matters only to a model on the real line.</summary>
    public bool HasOpenedZero { get; init; }

    /// <summary>What each column that was used was read as, by its position from 0.</summary>
    public IReadOnlyList<(string Role, int Column)> Roles { get; init; } = [];

    public void RequirePositiveTimes()
    {
        if (NonPositiveTime is not null)
        {
            throw new InputException(NonPositiveTime);
        }
    }
}

internal sealed record DataGroup(string? Name, LifetimeData Data);
