using System.Globalization;
using System.Runtime.CompilerServices;
using OrleansLifetime.Contracts;
using OrleansLifetime.Reports.Studies;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Clients;

internal static class StoredStudies
{
    public static StudySpecification ParseSpecification(this StudyResult result) => StudySpecification.ParseStored(result.Specification.GetRawText(), $"study {result.Id}");

    /// <summary>The CSV of the replicas that <paramref name="result"/> summarises, in pieces, so that no study is held whole.</summary>
    public static async IAsyncEnumerable<string> ReadRows(this IStudyService service, StudyResult result, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var study = result.ParseSpecification();
        yield return StudyRows.Header + "\n";
        await foreach (var block in service.ReadAllReplicas(result, cancellation))
        {
            foreach (var part in block.Chunk(100))
            {
                using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
                StudyRows.Append(text, study, part);
                yield return text.ToString();
            }
        }
    }
}
