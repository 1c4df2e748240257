using System.Text.Json;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Results;

/// <summary>
/// The root of the tree that folds a study: it has pages of cells folded all over the cluster, which in turn have
/// their segments folded, and it sees only their totals. Every part is joined in index order, whatever order it came
/// in.
/// </summary>
internal sealed class ResultTree(
    StudyStore store,
    EngineCache engines,
    PageFolder folder,
    FoldSites sites,
    MemoryPlan memory,
    WorkSettings settings) : IDisposable
{
    // One computes while the other waits for the storage.
    private const int PagesPerSilo = 2;

    private readonly SemaphoreSlim readingWhole = new(1);

    public async Task<StudyLedger> ReadLedger(string id) =>
        await store.Ledger(id).Read() is { Deleting: false } ledger ? ledger : throw ServiceException.NoStudy(id);

    public async Task<ResultPage> Read(string id, ResultCursor cursor)
    {
        var study = await Open(id);
        var (first, count, attempt) = (cursor.Cell, study.Layout.CellsPerPage, study.Ledger.Attempt);
        if (first < 0 || first >= study.Ends.Length || first % count != 0)
        {
            throw new ServiceException(
                ServiceError.NotFound, $"No page of the results starts at cell {first}. Start at 0.");
        }

        var next = first + count < study.Ends.Length ? new ResultCursor(first + count) : null;

        // A reading that began with partial results goes on with them, even if the study has ended since.
        if (cursor.Totals is null)
        {
            if (await store.Frame(id, attempt).Read() is { } frame)
            {
                var record = store.Page(id, attempt, first);
                return new ResultPage(frame, await record.Read() ?? throw record.Damaged("is missing"), next);
            }

            if (await ReadWhole(id, attempt) is { } whole)
            {
                return whole.Page(first, count);
            }
        }

        var page = await FoldPage(study, sites.List(), first, PagePurpose.Show);
        var totals = (cursor.Totals is null ? new CellTotals() : ParseTotals(cursor.Totals))
            .Append(ParseTotals(page.Totals));
        return new ResultPage(
            study.Frame(totals),
            page.Cells,
            next is null ? null : next with { Totals = JsonSerializer.Serialize(totals, PageFolder.Json) });
    }

    /// <inheritdoc cref="IResultsGrain.CatchUp"/>
    public async Task<bool> CatchUp(string id)
    {
        var study = await Open(id);
        var (definition, attempt) = (study.Prepared.Definition, study.Ledger.Attempt);
        if (definition.NumericsVersion != settings.NumericsVersion)
        {
            return false;
        }

        if (study.Ledger.StoredReplicas() < definition.TotalReplicas())
        {
            await (study.Layout.FoldsAhead ? FoldPages(study, PagePurpose.Advance) : Task.CompletedTask);
            return false;
        }

        var frame = store.Frame(id, attempt);
        try
        {
            if (await frame.Read() is null)
            {
                await frame.WriteUnlessStored(study.Frame(await FoldPages(study, PagePurpose.Store)));
            }

            return true;
        }
        finally
        {
            // A deletion may have passed before these pages were written.
            if (await store.Ledger(id).Read() is var now && (now is not { Deleting: false } || now.Attempt != attempt))
            {
                await new StudyEraser(store, id, study.Ledger).DeleteResults();
            }
        }
    }

    public void Dispose() => readingWhole.Dispose();

    private static CellTotals ParseTotals(string json) =>
        JsonSerializer.Deserialize<CellTotals>(json, PageFolder.Json)!;

    private async Task<OpenStudy> Open(string id)
    {
        var ledger = await ReadLedger(id);
        var prepared = await engines.GetStudy(id) ?? throw ServiceException.NoStudy(id);
        var source = new FoldSource(id, ledger.Attempt, ledger.IsAligned, settings.NumericsVersion);
        return new OpenStudy(
            prepared, ledger, ledger.Unbroken(), source, new ResultLayout(prepared.Specification, memory));
    }

    /// <summary>It may have a hundred megabytes, so one is read at a time, and kept for its further pages.</summary>
    private async Task<WholeResults?> ReadWhole(string id, string attempt)
    {
        var key = $"{id}/{attempt}/whole";
        if (memory.Folds.Find<WholeResults>(key) is { } kept)
        {
            return kept;
        }

        await readingWhole.WaitAsync();
        try
        {
            return (memory.Folds.Find<WholeResults>(key) ?? await store.WholeResults(id, attempt).Read()) is { } whole
                ? memory.Folds.GetOrAdd(key, whole.Length, () => whole)
                : null;
        }
        finally
        {
            readingWhole.Release();
        }
    }

    private async Task<CellTotals> FoldPages(OpenStudy study, PagePurpose purpose)
    {
        var (silos, firstCells) = (sites.List(), study.Layout.FirstCells.ToArray());
        var totals = new CellTotals[firstCells.Length];
        var atOnce = new ParallelOptions { MaxDegreeOfParallelism = PagesPerSilo * Math.Max(1, silos.Count) };
        await Parallel.ForAsync(0, totals.Length, atOnce, async (page, _) =>
            totals[page] = ParseTotals((await FoldPage(study, silos, firstCells[page], purpose)).Totals));
        return totals.Aggregate((sum, next) => sum.Append(next));
    }

    private Task<FoldedPage> FoldPage(OpenStudy study, List<SiloAddress> silos, int firstCell, PagePurpose purpose)
    {
        var count = study.Layout.CellsPerPage;
        var order = new PageOrder(study.Source, firstCell, [.. study.Ends.Skip(firstCell).Take(count)], purpose);
        return sites.Run(
            silos, study.Source, firstCell / count, () => folder.Fold(order), silo => silo.FoldPage(order));
    }

    private sealed record OpenStudy(
        PreparedStudy Prepared, StudyLedger Ledger, int[] Ends, FoldSource Source, ResultLayout Layout)
    {
        /// <summary>
        /// The status and the figures of the run are the study grain's to give: see <see
        /// cref="ResultPage.With"/>.
        /// </summary>
        public string Frame(CellTotals totals)
        {
            var frame = StudyResult.Frame(Prepared.Specification, totals);
            var version = Prepared.Definition.NumericsVersion;
            frame = frame with { Id = Source.Study, NumericsVersion = version };
            return JsonSerializer.Serialize(frame, PageFolder.Json);
        }
    }
}
