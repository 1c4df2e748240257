namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>The bootstrap of one real data set.</summary>
/// <param name="Intervals">For each target in order, each bootstrap method in order.</param>
internal sealed record BootstrapResult(
    IReadOnlyList<Interval> Intervals, IReadOnlyList<TargetReplicates> Targets, RefitTally Refits, IReadOnlyList<string> Warnings);

/// <param name="StandardError">The standard deviation of the finite <paramref name="Replicates"/>.</param>
/// <param name="Replicates">The target at each outer refit, in index order; NaN where that has no estimate.</param>
internal sealed record TargetReplicates(string Target, double Estimate, double StandardError, double[] Replicates);
