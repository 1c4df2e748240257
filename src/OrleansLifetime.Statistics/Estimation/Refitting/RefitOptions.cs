using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <param name="Mode">How each refit searches.</param>
/// <param name="PlannedRefits">How many refits the whole bootstrap has, however it is split. It sets how much a survey for seeds may cost.</param>
/// <param name="Nested">Whether resamples of resamples will come, which stray further.</param>
internal sealed record RefitOptions(RefitMode Mode, long PlannedRefits, bool Nested)
{
    /// <summary>The share of refits that the full search repeats; null for a share that costs about a hundredth of the time.</summary>
    public double? AuditShare { get; init; }

    /// <summary>How many refits the default share audits at least, on average. One real data set can afford a few whatever they cost.</summary>
    public int FewestAudits { get; init; }

    /// <summary>The plan of simulated resamples, which their pilots follow; null if only cases are resampled.</summary>
    public SamplingPlan? Plan { get; init; }

    /// <summary>Laws like those that the simulated resamples come from, where that is neither the fit nor its refits.</summary>
    public IReadOnlyList<Distribution> Parents { get; init; } = [];

    /// <summary>Seeds that need no survey, in the fit's coordinates: those of a study's cell.</summary>
    public Seeding? Seeding { get; init; }
}
