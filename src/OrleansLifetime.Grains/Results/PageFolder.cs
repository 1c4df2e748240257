using System.Text.Json;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Numerics.Summaries;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Results;

/// <summary>
/// The branches of the tree: each folds a page of cells. It works from the storage alone, and its cache only saves
/// reading again.
/// </summary>
internal sealed class PageFolder(StudyStore store, EngineCache engines, CellFolder folder, MemoryPlan memory)
{
    public static readonly JsonSerializerOptions Json = new(ResultJson.Options) { WriteIndented = false };

    // Enough to hide the round trips to the storage.
    private static readonly ParallelOptions CellsAtOnce = new() { MaxDegreeOfParallelism = 8 };

    public async Task<FoldedPage> Fold(PageOrder order)
    {
        var source = order.Source;
        var study = await engines.GetStudy(source.Study) ?? throw ServiceException.NoStudy(source.Study);
        var layout = new ResultLayout(study.Specification, memory);
        var key = $"{source.Study}/{source.Attempt}/{order.FirstCell}";
        var record = store.Page(source.Study, source.Attempt, order.FirstCell);
        if (order.Purpose == PagePurpose.Store && await record.Read() is { } stored)
        {
            return new FoldedPage([], TotalsOf(JsonSerializer.Deserialize<CellSummary[]>(stored, Json)!));
        }

        var waiting = order.Purpose == PagePurpose.Store
            ? memory.Folds.Find<WaitingFolds>(key)
            : memory.Folds.GetOrAdd(
                key,
                layout.BytesOfCells(order.Ends.Length, layout.ColumnsKept),
                () => new WaitingFolds(order.Ends.Length));
        var cells = await FoldCells(new Job(study, layout, order), waiting);
        if (order.Purpose == PagePurpose.Advance)
        {
            return new FoldedPage([], TotalsOf([]));
        }

        var json = JsonSerializer.SerializeToUtf8Bytes(cells, Json);
        if (order.Purpose == PagePurpose.Show)
        {
            return new FoldedPage(json, TotalsOf(cells));
        }

        await record.WriteUnlessStored(json);
        memory.Folds.Remove(key);
        return new FoldedPage([], TotalsOf(cells));
    }

    private static string TotalsOf(CellSummary[] cells) => JsonSerializer.Serialize(CellTotals.Of(cells), Json);

    private async Task<CellSummary[]> FoldCells(Job job, WaitingFolds? waiting)
    {
        await (waiting?.Turn.WaitAsync() ?? Task.CompletedTask);
        try
        {
            var cells = new CellSummary[job.Order.Ends.Length];
            await Parallel.ForAsync(0, cells.Length, CellsAtOnce, async (i, _) =>
            {
                var cell = job.Order.FirstCell + i;
                var fold = waiting is null ? null : waiting.Folds[i] ??= job.NewFold(cell, 0, job.Layout.ColumnsKept);
                if (await FoldCell(job, cell, fold, job.Order.Ends[i]) is { } summary)
                {
                    cells[i] = summary;
                }
            });
            return cells;
        }
        finally
        {
            waiting?.Turn.Release();
        }
    }

    /// <param name="fold">The one that has waited, if any.</param>
    private async Task<CellSummary?> FoldCell(Job job, int cell, CellFold? fold, int end)
    {
        var (source, layout, columns) = (job.Order.Source, job.Layout, job.Study.Specification.Columns);
        var isFinal = job.Order.Purpose == PagePurpose.Store;
        var newColumns = isFinal && fold?.Medians.To != columns ? layout.ColumnsPerPass : 0;
        var working = CellFolder.WorkingBytes(job.Study.Definition, Math.Max(newColumns, layout.ColumnsKept));
        using var loan = await memory.Cells.Borrow(working + layout.BytesOfCells(1, newColumns));

        fold ??= job.NewFold(cell, 0, newColumns);
        await folder.Extend(fold, source, end);
        if (!isFinal)
        {
            return job.Order.Purpose == PagePurpose.Show
                ? fold.Summarise(layout.ShowsPartialMedians ? fold.Medians.Summarise() : [])
                : null;
        }

        List<Quartiles> quartiles = [.. fold.Medians.Summarise()];
        while (quartiles.Count < columns)
        {
            // Only one pass's values may be held at a time.
            fold.Medians.Release();
            var pass = job.NewFold(cell, quartiles.Count, Math.Min(columns, quartiles.Count + newColumns));
            await folder.Extend(pass, source, Math.Min(end, CellMedians.MostReplicas));
            quartiles.AddRange(pass.Medians.Summarise());
            pass.Medians.Release();
        }

        return fold.Summarise(quartiles);
    }

    private sealed record Job(PreparedStudy Study, ResultLayout Layout, PageOrder Order)
    {
        public CellFold NewFold(int cell, int fromColumn, int toColumn) => new(
            Study.Specification,
            cell,
            new CellMedians(fromColumn, toColumn, Study.Definition.Replicas),
            Study.Definition.NumericsVersion);
    }

    private sealed record WaitingFolds(int Count)
    {
        public CellFold?[] Folds { get; } = new CellFold?[Count];

        public SemaphoreSlim Turn { get; } = new(1);
    }
}
