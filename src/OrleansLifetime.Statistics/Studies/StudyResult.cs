using System.Text.Json;
using System.Text.Json.Serialization;

namespace OrleansLifetime.Statistics.Studies;

internal enum StudyStatus
{
    Queued,
    Running,
    Completed,
    Cancelled,
    Failed,
}

/// <summary>Replicas whose results are stored, out of all cells' replicas.</summary>
internal sealed record StudyProgress(long Done, long Total);

/// <summary>What varies from one run of a study to another.</summary>
/// <param name="ResumedReplicas">Those found already stored when this run began.</param>
internal sealed record StudyRun(double Seconds, int Silos, long ResumedReplicas);

/// <summary>A study's results so far, with all that is needed to compute them again.</summary>
internal sealed record StudyResult
{
    public static string ProductVersion { get; } = typeof(StudyResult).Assembly.GetName().Version!.ToString(3);

    public required string Id { get; init; }

    public required string Name { get; init; }

    public required StudyStatus Status { get; init; }

    /// <summary>Why a failed study stopped.</summary>
    public string? Error { get; init; }

    public required StudyProgress Progress { get; init; }

    public bool Partial => Progress.Done < Progress.Total;

    public required IReadOnlyList<CellSummary> Cells { get; init; }

    /// <summary>Each estimator's ranks, summed over all the cells; null without several estimators.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? RankSums { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The canonical specification: itself a valid study file.</summary>
    public required JsonElement Specification { get; init; }

    public required long Seed { get; init; }

    public required string Version { get; init; }

    public required int NumericsVersion { get; init; }

    public required StudyRun Run { get; init; }

    /// <param name="cells">One for each of the study's cells, in order; see <see cref="CellFold"/>.</param>
    public static StudyResult Create(
        StudySpecification study, StudyStatus status, IReadOnlyList<CellSummary> cells, StudyRun run) =>
        Frame(study, CellTotals.Of(cells)) with { Status = status, Cells = cells, Run = run };

    /// <summary>The results without their cells, and without what only the study's run knows.</summary>
    public static StudyResult Frame(StudySpecification study, CellTotals totals) => new()
    {
        Id = study.Id,
        Name = study.Name,
        Status = StudyStatus.Running,
        Progress = new StudyProgress(totals.Replicas, study.TotalReplicas),
        Cells = [],
        RankSums = study.Arms.Count < 2 ? null : new OrderedDictionary<string, double>(
            study.Estimators!.Select((estimator, i) => KeyValuePair.Create(EnumText.NameOf(estimator), totals.RankSums.ElementAtOrDefault(i)))),
        Warnings = StudyWarnings.Of(study, totals),
        Specification = JsonElement.Parse(study.CanonicalJson),
        Seed = study.Seed,
        Version = ProductVersion,
        NumericsVersion = Numerics.NumericsVersion.Current,
        Run = new StudyRun(0, 0, 0),
    };
}
