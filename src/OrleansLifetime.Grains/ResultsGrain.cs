using System.Text.Json;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Storage;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains;

/// <summary>Works from the storage alone, so it can be rebuilt anywhere. Blocks are folded in index order, whatever order they came in.</summary>
[GrainType("results")]
internal sealed class ResultsGrain(StudyStore store, WorkSettings settings) : Grain, IResultsGrain
{
    // Exact medians keep every estimate and width. Past this many, partial results go without, and the last pass takes one cell at a time.
    private const long MaxValuesKept = 2_000_000;
    private const int PageBytes = 1 << 20;
    private const int PageBlocks = 1000;

    private Folding? folding;

    private string Id => this.GetPrimaryKeyString().Split('@')[0];

    /// <summary>
    /// The key of a twin that is only ever placed on one silo. The study's own grain may sit on a silo of another numerics version,
    /// and callers' caches would activate it there again whatever their placement hint.
    /// </summary>
    public static string KeyOn(SiloAddress silo, string study) => $"{study}@{silo.ToParsableString()}";

    public Task<string> Summarise() => Task.Run(async () =>
    {
        var ledger = await ReadLedger();
        if (await store.Results(Id, ledger.Attempt).Read() is { } final)
        {
            return final;
        }

        var state = await Advance(ledger);
        return Write(state, [.. state.Cells.Select(fold => fold.Summarise())]);
    });

    public async Task<bool> CatchUp()
    {
        var (stored, hasMore) = await Task.Run(Conclude);
        if (!hasMore)
        {
            DeactivateOnIdle();
        }

        return stored;
    }

    public Task<ReplicaPage> Read(int cell, int from) => Task.Run(async () =>
    {
        var ledger = await ReadLedger();
        var (blocks, bytes, end) = (new List<byte[]>(), 0, ledger.Unbroken().ElementAtOrDefault(cell));
        while (from < end && bytes < PageBytes && blocks.Count < PageBlocks)
        {
            var block = await ReadBlock(ledger, cell, from);
            blocks.Add(block.Rows);
            bytes += block.Rows.Length;
            from += block.Count;
        }

        return new ReplicaPage([.. blocks], from);
    });

    private static bool KeepsValues(StudySpecification study) => (double)study.TotalReplicas * study.TargetNames.Count * (1 + study.Methods.Count) <= MaxValuesKept;

    private async Task<(bool Stored, bool HasMore)> Conclude()
    {
        var ledger = await ReadLedger();
        var record = store.Results(Id, ledger.Attempt);
        var state = await Prepare(ledger);
        if (state.Definition.NumericsVersion != settings.NumericsVersion)
        {
            return (false, false);
        }

        if (ledger.StoredReplicas() < state.Definition.TotalReplicas())
        {
            if (KeepsValues(state.Study))
            {
                await Advance(ledger);
            }

            return (false, true);
        }

        if (await record.Read() is null)
        {
            var cells = new CellSummary[state.Cells.Length];
            for (var cell = 0; cell < cells.Length; cell++)
            {
                var fold = KeepsValues(state.Study) ? state.Cells[cell] : new CellFold(state.Study, cell, medians: true, state.Definition.NumericsVersion);
                await Fold(fold, ledger, cell, state.Definition.Replicas);
                cells[cell] = fold.Summarise();
            }

            try
            {
                await record.Write(Write(state, cells));
            }
            catch (RecordConflictException)
            {
                // A twin of this grain has stored the same bits.
            }
        }

        return (true, false);
    }

    private async Task<StudyLedger> ReadLedger() => await store.Ledger(Id).Read() is { Deleting: false } ledger ? ledger : throw ServiceException.NoStudy(Id);

    private async Task<ReplicaBlock> ReadBlock(StudyLedger ledger, int cell, int from)
    {
        var record = store.Block(Id, ledger.Attempt, cell, from);
        return await record.Read() ?? throw record.Damaged("is missing");
    }

    private async Task<Folding> Prepare(StudyLedger ledger)
    {
        if (folding?.Attempt != ledger.Attempt)
        {
            var definition = await store.Definition(Id).Read() ?? throw ServiceException.NoStudy(Id);
            var study = StudySpecification.ParseStored(definition.Specification, "the stored study");
            var cells = study.Cells.Select(cell => new CellFold(study, cell.Index, KeepsValues(study), definition.NumericsVersion));
            folding = new Folding(ledger.Attempt, definition, study, [.. cells]);
        }

        return folding;
    }

    private async Task<Folding> Advance(StudyLedger ledger)
    {
        var (state, ends) = (await Prepare(ledger), ledger.Unbroken());
        for (var cell = 0; cell < ends.Length; cell++)
        {
            await Fold(state.Cells[cell], ledger, cell, ends[cell]);
        }

        return state;
    }

    private async Task Fold(CellFold fold, StudyLedger ledger, int cell, int end)
    {
        while (fold.Replicas < end)
        {
            Array.ForEach(ReplicaResult.FromBytes((await ReadBlock(ledger, cell, fold.Replicas)).Rows), fold.Add);
        }
    }

    /// <summary>The status and the figures of the run are the study grain's to give: see <see cref="GrainStudyService.GetResults"/>.</summary>
    private string Write(Folding state, CellSummary[] cells) => JsonSerializer.Serialize(
        StudyResult.Create(state.Study, StudyStatus.Running, cells, new StudyRun(0, 0, 0)) with { Id = Id, NumericsVersion = state.Definition.NumericsVersion },
        ResultJson.Options);

    private sealed record Folding(string Attempt, StudyDefinition Definition, StudySpecification Study, CellFold[] Cells);
}
