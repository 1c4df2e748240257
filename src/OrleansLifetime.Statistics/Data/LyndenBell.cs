namespace OrleansLifetime.Statistics.Data;

/// <summary>
/// The survival curve of right-truncated rows (Lynden-Bell 1971; Lagakos, Barraj and De Gruttola 1988). With time
/// running backwards, right truncation is late entry, so this is Kaplan–Meier's or Turnbull's estimate of the mirrored
/// rows.
/// </summary>
internal static class LyndenBell
{
    public static SurvivalCurve Estimate(LifetimeData data)
    {
        var mirrored = SurvivalCurve.Of(new LifetimeData(Array.ConvertAll(data.Rows.ToArray(), Mirrored)));
        var steps = new List<SurvivalStep>();
        for (var i = 0; i < mirrored.Steps.Count; i++)
        {
            // The share that fails by this step is the share of the mirrored units that reach it.
            var step = mirrored.Steps[i];
            var (left, right) = step.Left == step.Right
                ? (-step.Left, -step.Left)
                : (Restored(step.Right), Restored(step.Left));
            var error = i > 0 ? mirrored.Steps[i - 1].StandardError : double.NaN;
            steps.Add(step with
            {
                Left = left,
                Right = right,
                Survival = 1 - mirrored.SurvivalBefore(i),
                StandardError = error,
            });
        }

        // Units known only to have failed before the earliest time.
        if (mirrored.SurvivalBefore(steps.Count) is > 0 and var earlier)
        {
            steps.Add(new SurvivalStep(double.NegativeInfinity, data.TimeRange().First, 1 - earlier));
        }

        steps.Reverse();
        var summary = data.Summarise();
        var estimator = summary.Failures == summary.Units ? SurvivalEstimator.LyndenBell : SurvivalEstimator.Turnbull;
        return new SurvivalCurve(estimator, [.. steps], mirrored.Converged);
    }

    private static Observation Mirrored(Observation row)
    {
        var (left, right) = row.Left == row.Right
            ? (-row.Left, -row.Left)
            : (Reflected(row.Right), Reflected(row.Left));
        return new Observation(left, right, row.Count, Reflected(row.SeenBy), row.Weight);
    }

    /// <summary>
    /// The mirror image of (a, b] is [−b, −a), which among doubles is open on the left again one step down.
    /// </summary>
    private static double Reflected(double end) => double.IsFinite(end) ? Math.BitDecrement(-end) : -end;

    private static double Restored(double end) => double.IsFinite(end) ? -Math.BitIncrement(end) : -end;
}
