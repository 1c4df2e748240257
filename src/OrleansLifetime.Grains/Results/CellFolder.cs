using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Results;

/// <summary>
/// The leaves of the tree. A cell's whole segments are folded on all silos at once, and appended in order.
/// </summary>
internal sealed class CellFolder(StudyStore store, EngineCache engines, FoldSites sites, MemoryPlan memory)
{
    private const int Segment = CellFold.SegmentReplicas;

    // A block is held as the storage's bytes, as its own, and as objects.
    private const int CopiesOfBlock = 6;
    private const int MostSegmentsAtOnce = 32;
    private const int BytesOfSegmentsAtOnce = 8 * MemoryPlan.PieceBytes;

    /// <summary>The memory that <see cref="Extend"/> needs besides the fold.</summary>
    public static long WorkingBytes(StudyDefinition definition, int columnsKept)
    {
        var segments = definition.Replicas > Segment ? Math.Max(BytesOfSegmentsAtOnce, BytesOfSegment(columnsKept)) : 0;
        var block = Math.Min(MemoryPlan.PieceBytes, (long)definition.Replicas * definition.BytesPerReplica());
        return segments + (CopiesOfBlock * block);
    }

    /// <summary>
    /// Adds the stored replicas up to <paramref name="end"/>. If that fails, the fold is whole as far as it got.
    /// </summary>
    public async Task Extend(CellFold fold, FoldSource source, int end)
    {
        while (fold.Replicas < end)
        {
            if (source.IsAligned && fold.IsBetweenSegments && end - fold.Replicas > Segment)
            {
                await AppendSegments(fold, source, (end - fold.Replicas) / Segment);
                continue;
            }

            var block = await store.ReadBlock(source.Study, source.Attempt, fold.Cell, fold.Replicas);
            Array.ForEach(ReplicaResult.FromBytes(block.Rows), fold.Add);
        }
    }

    public async Task<byte[]> FoldSegment(SegmentOrder order)
    {
        var (source, (cell, from, count)) = (order.Source, order.Range);
        var study = await engines.GetStudy(source.Study) ?? throw ServiceException.NoStudy(source.Study);
        var bytes = (CopiesOfBlock * MemoryPlan.PieceBytes) + (3 * BytesOfSegment(order.ToColumn - order.FromColumn));
        using var loan = await memory.Segments.Borrow(bytes);
        var fold = new CellFold(study.Specification, cell, new CellMedians(order.FromColumn, order.ToColumn, count));
        while (fold.Replicas < count)
        {
            var block = await store.ReadBlock(source.Study, source.Attempt, cell, from + fold.Replicas);
            Array.ForEach(ReplicaResult.FromBytes(block.Rows), fold.Add);
        }

        return fold.Replicas == count
            ? fold.SegmentToBytes()
            : throw new InvalidDataException($"A block runs past {order.Range.Describe()}.");
    }

    private static long BytesOfSegment(int columnsKept) =>
        Math.Max(1, columnsKept * CellMedians.BytesPerColumn(Segment));

    private async Task AppendSegments(CellFold fold, FoldSource source, int count)
    {
        var (silos, first, kept) = (sites.List(), fold.Replicas / Segment, fold.Medians);
        var atOnce = (int)Math.Clamp(
            BytesOfSegmentsAtOnce / BytesOfSegment(kept.To - kept.From), 1, MostSegmentsAtOnce);
        var waiting = new Queue<Task<byte[]>>();
        for (var next = first; next < first + count || waiting.Count > 0;)
        {
            for (; next < first + count && waiting.Count < atOnce; next++)
            {
                var order = new SegmentOrder(
                    source, new ReplicaRange(fold.Cell, next * Segment, Segment), kept.From, kept.To);
                var part = fold.Cell + next;
                waiting.Enqueue(sites.Run(silos, source, part, () => FoldSegment(order), to => to.FoldSegment(order)));
            }

            fold.AppendSegment(await waiting.Dequeue());
        }
    }
}
