namespace OrleansLifetime.Contracts;

[GenerateSerializer, Alias("page-purpose")]
internal enum PagePurpose
{
    /// <summary>Fold ahead, so that little is left for the end.</summary>
    Advance = 0,

    /// <summary>Answer with the summaries so far.</summary>
    Show = 1,

    /// <summary>Every replica is in: store the summaries.</summary>
    Store = 2,
}

/// <summary>Where a study's blocks are found, and who may fold them.</summary>
/// <param name="IsAligned">No block crosses the end of a segment, so each segment starts a chain.</param>
/// <param name="NumericsVersion">That of the silo which will join the parts.</param>
[GenerateSerializer, Immutable, Alias("fold-source")]
internal sealed record FoldSource(
    [property: Id(0)] string Study,
    [property: Id(1)] string Attempt,
    [property: Id(2)] bool IsAligned,
    [property: Id(3)] int NumericsVersion);

/// <param name="Ends">For each of the page's cells, the replicas that are stored without a gap.</param>
[GenerateSerializer, Immutable, Alias("page-order")]
internal sealed record PageOrder(
    [property: Id(0)] FoldSource Source,
    [property: Id(1)] int FirstCell,
    [property: Id(2)] int[] Ends,
    [property: Id(3)] PagePurpose Purpose);

/// <summary>One segment's replicas, and the columns whose values are wanted for medians.</summary>
[GenerateSerializer, Immutable, Alias("segment-order")]
internal sealed record SegmentOrder(
    [property: Id(0)] FoldSource Source,
    [property: Id(1)] ReplicaRange Range,
    [property: Id(2)] int FromColumn,
    [property: Id(3)] int ToColumn);

/// <param name="Cells">A JSON list of cell summaries; empty unless they are to be shown.</param>
/// <param name="Totals">The JSON of their <see cref="Statistics.Studies.CellTotals"/>.</param>
[GenerateSerializer, Immutable, Alias("folded-page")]
internal sealed record FoldedPage([property: Id(0)] byte[] Cells, [property: Id(1)] string Totals);
