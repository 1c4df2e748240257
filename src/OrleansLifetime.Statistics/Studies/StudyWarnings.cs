namespace OrleansLifetime.Statistics.Studies;

internal static class StudyWarnings
{
    public static IReadOnlyList<string> Of(StudySpecification study, IReadOnlyList<CellSummary> cells) => [];
}
