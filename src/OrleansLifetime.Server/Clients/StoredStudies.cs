using System.Globalization;
using System.Runtime.CompilerServices;
using OrleansLifetime.Contracts;
using OrleansLifetime.Reports.Studies;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Clients;

internal static class StoredStudies
{
    private const int RowsInPiece = 500;

    public static StudySpecification ParseSpecification(this StudyResult result) => StudySpecification.ParseStored(result.Specification.GetRawText(), $"study {result.Id}");

    /// <summary>
    /// The results' first page, for whoever needs the specification or the state, and not every cell.
    /// </summary>
    public static async Task<StudyResult> GetFirstPage(
        this IStudyService service, string id, CancellationToken cancellation) =>
        (await service.ReadResults(id, new ResultCursor(), cancellation)).Parse();

    /// <summary>The results so far, with the replicas that their figures draw.</summary>
    public static async Task<StudyAnswer> GetAnswer(this IStudyService service, string id, bool withFigures, CancellationToken cancellation)
    {
        var result = await service.GetStudyResult(id, cancellation);
        var replicas = withFigures
            ? await service.ReadAllReplicas(ReplicaFigures.Wanted(result), cancellation).SelectMany(block => block).ToListAsync(cancellation)
            : null;
        return new StudyAnswer(result, replicas, $"lifetime study results {id}");
    }

    public static async Task WriteRows(this IStudyService service, StudyResult result, TextWriter output, CancellationToken cancellation)
    {
        await foreach (var text in service.ReadRows(AsyncEnumerable.Repeat(result, 1), cancellation))
        {
            await output.WriteAsync(text);
        }
    }

    /// <summary>
    /// The CSV of the replicas that the pages of results summarise, in pieces, so that no study is held whole.
    /// </summary>
    public static async IAsyncEnumerable<string> ReadRows(
        this IStudyService service,
        IAsyncEnumerable<StudyResult> pages,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        StudySpecification? study = null;
        await foreach (var page in pages)
        {
            if (study is null)
            {
                study = page.ParseSpecification();
                yield return StudyRows.HeaderOf(study) + "\n";
            }

            await foreach (var block in service.ReadAllReplicas(page, cancellation))
            {
                foreach (var part in block.Chunk(Math.Max(1, RowsInPiece / study.Columns)))
                {
                    using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
                    StudyRows.Append(text, study, part);
                    yield return text.ToString();
                }
            }
        }
    }
}
