using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.Profile;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Sampling;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Calibrated;

/// <summary>All that the simulated deviances of one fit share, from round to round. Thread-safe.</summary>
internal sealed class DevianceSource
{
    // With fewer laws than these, half of the pilots come from the other half's refits.
    private const int FewestParents = 4;

    private readonly Preparations<DevianceWorker> workers = new();
    private readonly ConditionalWeakTable<Hypothesis, Distribution> laws = [];
    private readonly RefitOptions options;
    private List<double[]>? ridges;

    /// <param name="planOf">How samples like these data are censored.</param>
    /// <exception cref="InputException">The data do not determine that.</exception>
    public DevianceSource(FitResult fit, IntervalOptions wanted, Func<LifetimeData, SamplingPlan> planOf, RandomKey key)
    {
        // The test is the same in any unit of weight, and the tolerances suit weights that average one.
        MeanWeight = fit.Data.Summarise().MeanWeight;
        Fit = MeanWeight == 1 ? fit : fit.WithWeightsTimes(1 / MeanWeight, fit.Data.WithWeightsTimes(1 / MeanWeight));
        (Plan, Key, Problem) = (planOf(Fit.Data), key, new RefitProblem(Fit));
        Axes = [.. wanted.Targets.Select(target => new TargetAxis(Fit, target))];
        options = new RefitOptions(wanted.Bootstrap.Refit, wanted.CalibrationSamples, Nested: true)
        {
            AuditShare = wanted.Bootstrap.Audit,
            FewestAudits = wanted.Bootstrap.FewestAudits,
            Plan = Plan,
        };
    }

    /// <summary>With weights that average one.</summary>
    public FitResult Fit { get; }

    /// <summary>The factor from that fit's deviances to those of the data as given.</summary>
    public double MeanWeight { get; }

    public SamplingPlan Plan { get; }

    public RandomKey Key { get; }

    public RefitProblem Problem { get; }

    public TargetAxis[] Axes { get; }

    /// <summary>Scattered points of high likelihood, from which other hills are sought. None where one hill is all that there can be.</summary>
    public List<double[]> Ridges(CancellationToken cancellation) => ridges ??=
        GlobalSearch.IsSimple(Fit.Space) && Fit is { Status: FitStatus.Converged, Peaks.Count: 1 }
            ? []
            : [.. new PilotSurvey(Problem, Key.With("ridges"), cancellation).Ridges.Skip(1)];

    /// <summary>The same object each time, since drawing from it may build a table.</summary>
    public Distribution LawOf(Hypothesis hypothesis) =>
        laws.GetValue(hypothesis, _ => LawAt(hypothesis.Point));

    /// <summary>Writes the statistic of each sample of each stage, one after another, and whether its constrained climb stopped short.</summary>
    public RefitTally Simulate(IEnumerable<Stage> stages, double[] statistics, bool[] areUnfinished, CancellationToken cancellation) =>
        workers.Use(Prepare, worker => worker.Simulate(stages, statistics, areUnfinished, cancellation), cancellation);

    /// <summary>Constrained maxima lie along the ridges, so that is where the pilots come from.</summary>
    private DevianceWorker Prepare(CancellationToken cancellation)
    {
        var (ridges, lowest) = (Ridges(cancellation), Fit.Peaks[0].Value - (2 * Tolerances.RivalGap));
        var heights = Problem.Landscape(Problem.Terms.Groups, cancellation).Objective.Values(ridges, cancellation);
        Distribution[] parents = [Fit.Distribution, .. ridges.Where((_, i) => heights[i] > lowest).Select(LawAt)];
        var spread = options with { Parents = parents, Nested = parents.Length < FewestParents };
        return new DevianceWorker(this, Refitter.Create(Fit, spread, Key.With("refitter"), cancellation));
    }

    private Distribution LawAt(double[] point) => new(Fit.Model, Fit.Space.ToParameters(point));
}
