using System.Runtime.CompilerServices;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Contracts;

internal static class StudyServiceExtensions
{
    /// <summary>The work left in all unfinished studies, in one core's seconds.</summary>
    public static async Task<double> GetBacklogSeconds(this IStudyService service, CancellationToken cancellation) =>
        (await service.List(ended: 0, cancellation)).Sum(study => study.CoreSecondsLeft);

    public static async IAsyncEnumerable<ResultPage> ReadResultPages(
        this IStudyService service,
        string id,
        [EnumeratorCancellation] CancellationToken cancellation,
        int firstCell = 0)
    {
        for (ResultCursor? cursor = new(firstCell); cursor is not null;)
        {
            var page = await service.ReadResults(id, cursor, cancellation);
            yield return page;
            cursor = page.Next;
        }
    }

    /// <summary>Every cell at once. A silo takes pages instead.</summary>
    public static Task<StudyResult> GetStudyResult(
        this IStudyService service, string id, CancellationToken cancellation) =>
        service.ReadResultPages(id, cancellation).Join();

    /// <summary>
    /// The status is the first page's: one read later could call a study completed whose cells were read before it
    /// was.
    /// </summary>
    public static async Task<StudyResult> Join(this IAsyncEnumerable<ResultPage> pages)
    {
        var (cells, whole) = (new List<CellSummary>(), default(StudyResult));
        await foreach (var page in pages)
        {
            var part = page.Parse();
            cells.AddRange(part.Cells);
            whole = (whole ?? part) with { Cells = cells, Progress = part.Progress, RankSums = part.RankSums, Warnings = part.Warnings };
        }

        return whole!;
    }

    /// <summary>The replicas that <paramref name="result"/> summarises, block by block, by cell and then in order.</summary>
    public static async IAsyncEnumerable<ReplicaResult[]> ReadAllReplicas(
        this IStudyService service, StudyResult result, [EnumeratorCancellation] CancellationToken cancellation)
    {
        foreach (var cell in result.Cells)
        {
            for (var from = 0; from < cell.Replicas;)
            {
                var page = await service.ReadReplicas(result.Id, cell.Cell, from, cancellation);
                from = page.Blocks.Length > 0 ? page.Next : throw ServiceException.NoStudy(result.Id);
                foreach (var block in page.Blocks.Select(ReplicaResult.FromBytes).TakeWhile(block => block[0].Replica < cell.Replicas))
                {
                    yield return block;
                }
            }
        }
    }
}
