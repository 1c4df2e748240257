using System.Text.Json;
using System.Text.Json.Serialization;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>Where a study stands.</summary>
public enum StudyStatus
{
    /// <summary>Nothing computes it now.</summary>
    Queued,
    /// <summary>It is being computed.</summary>
    Running,
    /// <summary>Every replica is stored.</summary>
    Completed,
    /// <summary>It was stopped, and can be resumed.</summary>
    Cancelled,
    /// <summary>It stopped on an error.</summary>
    Failed,
}

/// <summary>Replicas whose results are stored, out of all cells' replicas.</summary>
public sealed record StudyProgress(long Done, long Total);

/// <summary>What varies from one run of a study to another.</summary>
/// <param name="ResumedReplicas">Those found already stored when this run began.</param>
public sealed record StudyRun(double Seconds, int Silos, long ResumedReplicas);

/// <summary>A study's results so far, with all that is needed to compute them again.</summary>
public sealed record StudyResult
{
    internal static string ProductVersion { get; } = typeof(StudyResult).Assembly.GetName().Version!.ToString(3);

    /// <summary>A hash of the specification and the numerics version.</summary>
    public required string Id { get; init; }

    /// <summary>The name in its file, or else its model.</summary>
    public required string Name { get; init; }

    /// <summary>Where it stands.</summary>
    public required StudyStatus Status { get; init; }

    /// <summary>Why a failed study stopped.</summary>
    public string? Error { get; init; }

    /// <summary>The replicas that are summarised.</summary>
    public required StudyProgress Progress { get; init; }

    /// <summary>Whether replicas are still missing.</summary>
    public bool Partial => Progress.Done < Progress.Total;

    /// <summary>Each setting in turn, at each sample size.</summary>
    public required IReadOnlyList<CellSummary> Cells { get; init; }

    /// <summary>Each estimator's ranks, summed over all the cells; null without several estimators.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? RankSums { get; init; }

    /// <summary>What is doubtful in any cell.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The canonical specification: itself a valid study file.</summary>
    public required JsonElement Specification { get; init; }

    /// <summary>The seed of all its random numbers.</summary>
    public required long Seed { get; init; }

    /// <summary>The product's version.</summary>
    public required string Version { get; init; }

    /// <summary>Results are the same to the last bit within one such version.</summary>
    public required int NumericsVersion { get; init; }

    /// <summary>The time and the silos that it took.</summary>
    public required StudyRun Run { get; init; }

    /// <param name="cells">One for each of the study's cells, in order; see <see cref="CellFold"/>.</param>
    internal static StudyResult Create(
        StudySpecification study, StudyStatus status, IReadOnlyList<CellSummary> cells, StudyRun run) =>
        Frame(study, CellTotals.Of(cells)) with { Status = status, Cells = cells, Run = run };

    /// <summary>The results without their cells, and without what only the study's run knows.</summary>
    internal static StudyResult Frame(StudySpecification study, CellTotals totals) => new()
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
