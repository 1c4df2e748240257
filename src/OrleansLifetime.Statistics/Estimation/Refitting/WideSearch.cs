using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>Searches of one sample that owe nothing to the shared seeds.</summary>
internal sealed class WideSearch(RefitProblem problem, SwarmOptions swarm)
{
    private const int Leaders = 16;
    private const double LeaderSeparation = 0.5;
    private const int AuditStarts = 48;

    private static readonly ClimbLimits Limits = new(200, 1e-8);

    public double[][] RandomPoints(int count, RandomKey key)
    {
        var (random, box) = (key.Open(), problem.StartBox);
        return [.. Enumerable.Range(0, count).Select(_ => box.Lower.Zip(box.Upper, (lower, upper) => lower + ((upper - lower) * random.NextUniform())).ToArray())];
    }

    /// <summary>A fresh swarm, whose leaders Newton polishes.</summary>
    public Summit BySwarm(LikelihoodSurface surface, RandomKey key, CancellationToken cancellation) =>
        From(surface, surface.SwarmLeaders(problem.StartBox, swarm, key, Leaders, LeaderSeparation, cancellation), cancellation);

    /// <summary>A swarm's leaders and many random starts.</summary>
    public Summit ForAudit(LikelihoodSurface surface, RandomKey key, CancellationToken cancellation) => From(
        surface,
        [.. surface.SwarmLeaders(problem.StartBox, swarm, key.With("swarm"), Leaders, LeaderSeparation, cancellation), .. RandomPoints(AuditStarts, key)],
        cancellation);

    /// <summary>The best maximum reached from the starts; a spike only if there is nothing else.</summary>
    public Summit From(LikelihoodSurface surface, IReadOnlyList<double[]> starts, CancellationToken cancellation)
    {
        var ranked = surface.Climb(starts.Count > 0 ? starts : problem.Maxima, problem.Box, Limits, cancellation).OrderByDescending(summit => summit.Value).ToArray();
        return Array.Find(ranked, summit => double.IsFinite(summit.Value) && !problem.IsSpike(summit.Point)) ?? ranked[0];
    }
}
