namespace OrleansLifetime.Statistics.Studies;

/// <summary>The most that a study file may ask for. Together they keep every count within a long.</summary>
internal static class StudyLimits
{
    public const int SampleSize = 1_000_000;
    public const int Replicas = 100_000_000;
    public const int Cells = 10_000;
    public const int Targets = 100;

    /// <summary>Rows of the results: for each cell and target, one of estimates and one for each method.</summary>
    public const int Summaries = 2_000_000;

    /// <summary>Each is checked to be a distribution, which takes up to a second. A study can use 30.</summary>
    public const int Definitions = 100;
    public const int NameLength = 200;
    public const double Fits = 1e18;
}
