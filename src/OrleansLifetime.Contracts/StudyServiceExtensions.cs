using System.Runtime.CompilerServices;
using System.Text.Json;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Contracts;

internal static class StudyServiceExtensions
{
    /// <summary>The work left in all unfinished studies, in one core's seconds.</summary>
    public static async Task<double> GetBacklogSeconds(this IStudyService service, CancellationToken cancellation) =>
        (await service.List(ended: 0, cancellation)).Sum(study => study.CoreSecondsLeft);

    public static async Task<StudyResult> GetStudyResult(this IStudyService service, string id, CancellationToken cancellation) =>
        JsonSerializer.Deserialize<StudyResult>(await service.GetResults(id, cancellation), ResultJson.Options)!;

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
