using OrleansLifetime.Contracts;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Storage;

/// <summary>
/// Removes what a study has stored, with no write, so that a full store allows it. If this is cut short, running it
/// again finds the rest.
/// </summary>
internal sealed class StudyEraser(StudyStore store, string study, StudyLedger ledger)
{
    // Enough to hide the round trips. Blocks that are not aligned are of release 0.1.0, and may have tens of megabytes.
    private readonly ParallelOptions atOnce = new() { MaxDegreeOfParallelism = ledger.IsAligned ? 16 : 2 };
    private readonly Dictionary<(int Cell, int From), int> open = ledger.Open.ToDictionary(
        range => (range.Cell, range.From), range => range.Count);

    public async Task DeleteResults()
    {
        await store.Frame(study, ledger.Attempt).Delete();
        await store.WholeResults(study, ledger.Attempt).Delete();
        await Parallel.ForAsync(
            0,
            ledger.Reserved.Length,
            atOnce,
            async (cell, _) => await store.Page(study, ledger.Attempt, cell).Delete());
    }

    public Task DeleteReplicas() => Parallel.ForEachAsync(Chains(), atOnce, async (chain, _) =>
    {
        var starts = new Stack<int>();
        for (int from = chain.From, count = 1; from < chain.From + chain.Count && count > 0; from += count)
        {
            starts.Push(from);
            count = open.TryGetValue((chain.Cell, from), out var planned) ? planned : await CountAt(chain.Cell, from);
        }

        // From the end, so that what remains is always a chain.
        foreach (var from in starts)
        {
            await store.Block(study, ledger.Attempt, chain.Cell, from).Delete();
        }
    });

    private IEnumerable<ReplicaRange> Chains()
    {
        foreach (var (cell, reserved) in ledger.Reserved.Index())
        {
            var length = ledger.IsAligned ? CellFold.SegmentReplicas : reserved;
            for (var from = 0; from < reserved; from += length)
            {
                yield return new ReplicaRange(cell, from, Math.Min(length, reserved - from));
            }
        }
    }

    private async Task<int> CountAt(int cell, int from)
    {
        try
        {
            return (await store.Block(study, ledger.Attempt, cell, from).Read())?.Count ?? 0;
        }
        catch (ServiceException error) when (error.Error == ServiceError.Damaged)
        {
            // The link is lost. Later blocks stay behind as garbage, which no other attempt can meet.
            return 0;
        }
    }
}
