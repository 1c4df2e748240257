using System.Text;
using Orleans.Concurrency;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Grains.Storage;

namespace OrleansLifetime.Grains.Results;

/// <summary>
/// Works from the storage alone, so it can be rebuilt anywhere. The folding itself is the <see cref="ResultTree"/>'s.
/// </summary>
[GrainType("results"), Reentrant, CollectionAgeLimit(Minutes = 2)]
internal sealed class ResultsGrain(StudyStore store, ResultTree tree, IStudyService service, MemoryPlan memory)
    : Grain, IResultsGrain
{
    private const int PageBlocks = 1000;

    private Task<bool>? catchingUp;

    /// <summary>From the ledger as last read, which is too long to read again for each of many cells.</summary>
    private (string Attempt, int[] Ends)? known;

    private string Id => this.GetPrimaryKeyString().Split('@')[0];

    /// <summary>
    /// The key of a twin that is only ever placed on one silo. The study's own grain may sit on a silo of another numerics version,
    /// and callers' caches would activate it there again whatever their placement hint.
    /// </summary>
    public static string KeyOn(SiloAddress silo, string study) => $"{study}@{silo.ToParsableString()}";

    public async Task<string> Summarise()
    {
        using var loan = await memory.Downloads.Borrow(memory.Downloads.Capacity);
        using var json = new MemoryStream();
        ResultPage Checked(ResultPage page) => json.Length + (2L * page.Cells.Length) <= memory.LongestText
            ? page
            : throw new ServiceException(
                ServiceError.TooLarge,
                "The results are too large for this release's --cluster. Upgrade lifetime, or use --server.");

        await ResultStream.Write(
            service.ReadResultPages(Id, CancellationToken.None).Select(Checked), json, CancellationToken.None);
        return Encoding.UTF8.GetString(json.GetBuffer(), 0, (int)json.Length);
    }

    public Task<bool> CatchUp()
    {
        // A caller that has timed out, or a new run, joins the work that is under way.
        var id = Id;
        return catchingUp = catchingUp is { IsCompleted: false } ? catchingUp : Task.Run(() => tree.CatchUp(id));
    }

    public async Task<ReplicaPage> Read(int cell, int from)
    {
        if (known is var (attempt, ends) && from < ends.ElementAtOrDefault(cell))
        {
            try
            {
                return await Read(attempt, cell, from, ends[cell]);
            }
            catch (ServiceException error) when (error.Error == ServiceError.Damaged)
            {
                // The study may only have been deleted since.
            }
        }

        var ledger = await tree.ReadLedger(Id);
        known = (ledger.Attempt, ledger.Unbroken());
        return await Read(ledger.Attempt, cell, from, known.Value.Ends.ElementAtOrDefault(cell));
    }

    private async Task<ReplicaPage> Read(string attempt, int cell, int from, int end)
    {
        var (blocks, bytes) = (new List<byte[]>(), 0);
        while (from < end && bytes < MemoryPlan.PieceBytes && blocks.Count < PageBlocks)
        {
            var block = await store.ReadBlock(Id, attempt, cell, from);
            blocks.Add(block.Rows);
            bytes += block.Rows.Length;
            from += block.Count;
        }

        return new ReplicaPage([.. blocks], from);
    }
}
