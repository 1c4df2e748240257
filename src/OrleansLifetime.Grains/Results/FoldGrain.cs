using Orleans.Concurrency;
using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains.Results;

[GrainType("fold"), Reentrant]
internal sealed class FoldGrain(PageFolder pages, CellFolder cells, WorkSettings settings) : Grain, IFoldGrain
{
    public Task<FoldedPage> FoldPage(PageOrder order) => Run(order.Source, () => pages.Fold(order));

    public Task<byte[]> FoldSegment(SegmentOrder order) => Run(order.Source, () => cells.FoldSegment(order));

    /// <summary>
    /// Placement ignores the hint while a silo is joining or leaving, so this may be a silo of another version.
    /// </summary>
    private Task<T> Run<T>(FoldSource source, Func<Task<T>> fold)
    {
        if (source.NumericsVersion == settings.NumericsVersion)
        {
            return Task.Run(fold);
        }

        DeactivateOnIdle();
        throw new ServiceException(ServiceError.Unavailable, $"Silo {this.GetPrimaryKeyString()} takes no calls now.");
    }
}
