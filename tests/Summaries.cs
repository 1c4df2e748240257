using OrleansLifetime.Numerics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime;

internal static class Summaries
{
    /// <summary>Folds a study's results in the order given, without grains.</summary>
    public static IReadOnlyList<CellSummary> Of(StudySpecification study, IEnumerable<ReplicaResult> results, int numericsVersion = NumericsVersion.Current)
    {
        CellMedians Medians() => new(0, study.Columns, study.Replicas);
        var folds = study.Cells.Select(cell => new CellFold(study, cell.Index, Medians(), numericsVersion)).ToList();
        foreach (var result in results)
        {
            folds[result.Cell].Add(result);
        }

        return folds.ConvertAll(fold => fold.Summarise(fold.Medians.Summarise()));
    }
}
