namespace OrleansLifetime.Statistics.Data;

/// <summary>
/// Warnings that the rows themselves call for, whatever the model. Each is null where it does not apply.
/// </summary>
internal static class SampleDoubts
{
    /// <summary>
    /// A tie of c among n units adds up to c / (2√n) to √n × KS, whose spread under a true model is about 0.17.
    /// The mean number of other units at a unit's time, over √n, matters from about here.
    /// </summary>
    private const double HarmfulTies = 0.1;

    public static string? OfWeights(DataSummary summary) => summary.TotalWeight is not { } total ? null
        : $"The weights of the {NumberText.Count(summary.Units, "unit")} sum to {NumberText.Brief(total, 6)}. "
            + "Standard errors, criteria, tests and limits that draw no samples take a weight as so many units. "
            + "For sampling weights, rely on a case bootstrap instead.";

    /// <summary>Simulated samples have no ties, so rounded data are further from any law than they are.</summary>
    public static string? OfTies(LifetimeData data)
    {
        var failures = new Dictionary<double, double>();
        foreach (var row in data.Rows)
        {
            if (row.Kind == ObservationKind.Exact && row.Count > 0)
            {
                failures[row.Left] = failures.GetValueOrDefault(row.Left) + row.Count;
            }
        }

        var summary = data.Summarise();
        var companions = failures.Values.Sum(tied => tied * (tied - 1)) / Math.Max(1, summary.Failures);
        return companions / Math.Sqrt(summary.Units) < HarmfulTies ? null
            : $"The {NumberText.Count(summary.Failures, "failure")} are tied at only "
                + $"{NumberText.Count(failures.Count, "time")}, as rounded times are. The p-values are then too small, "
                + "even for the true model. Give each time as the interval that it was rounded from, in columns named "
                + "left and right.";
    }

    /// <summary>
    /// Under truncation a curve can use up its probability on a few units, and leave none for the rest.
    /// </summary>
    public static string? OfGap(LifetimeData data, SurvivalCurve curve)
    {
        var (firstFailed, lastAlive, rightTruncated) = (double.PositiveInfinity, double.NegativeInfinity, false);
        foreach (var row in data.Rows)
        {
            (firstFailed, lastAlive) = (Math.Min(firstFailed, row.Right), Math.Max(lastAlive, row.Left));
            rightTruncated |= row.IsRightTruncated;
        }

        if (curve.Steps is [.., { Survival: 0 } last] && last.Right < lastAlive)
        {
            return $"Every unit then at risk had failed by {NumberText.Brief(last.Right)}, so the {curve.Name} curve "
                + "ends there and ignores those that entered later.";
        }

        return rightTruncated && curve.Steps is [var first, ..] && first.Left > firstFailed
            ? $"No unit that failed before {NumberText.Brief(first.Left)} could have been seen to fail later, so the "
                + $"{curve.Name} curve starts there and ignores them."
            : null;
    }
}
