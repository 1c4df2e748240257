namespace OrleansLifetime.Statistics.Data;

internal enum SuggestedHazard
{
    Constant,
    Increasing,
    Decreasing,
    Bathtub,
    UpsideDownBathtub,
}

/// <param name="Failed">r/n, the share of the failures that have happened.</param>
/// <param name="TimeOnTest">G(r/n), the share of the total time on test spent by then.</param>
internal readonly record struct TttPoint(double Failed, double TimeOnTest);

/// <summary>
/// The scaled TTT curve (Aarset 1987). With censoring or late entry it is the time at risk up to each failure
/// (Barlow and Campo 1975), which under a constant hazard still follows the diagonal.
/// </summary>
/// <param name="Points">Tied failures give a level stretch, of which only the ends are listed.</param>
/// <param name="IsBeyondChance">Whether the curve leaves the diagonal by more than Kolmogorov's 5% limit.</param>
internal sealed record TotalTimeOnTest(IReadOnlyList<TttPoint> Points, SuggestedHazard Shape, bool IsBeyondChance)
{
    private const int LeastFailures = 3;

    // Distances from the diagonal, times the root of the number of failures.
    private const double BeyondChance = 1.36;
    private const double SuggestsTrend = 0.9;

    /// <summary>A turn shows near an end, where the curve has little room, so it is judged in standard deviations (arcsine scale).</summary>
    private const double SuggestsTurn = 1.8;

    /// <summary>
    /// Null with left- or interval-censored rows, right truncation, negative times, or too few distinct failures.
    /// </summary>
    public static TotalTimeOnTest? Of(LifetimeData data)
    {
        if (data.Summarise() is not { LeftCensored: 0, IntervalCensored: 0, Failures: >= LeastFailures } summary
            || Exposures(
                data.Rows, summary.Size / (summary.TotalWeight ?? summary.Units)) is not { Count: > 1 } exposures)
        {
            return null;
        }

        var failures = exposures.Sum(each => each.Failures);
        var points = new List<TttPoint>();
        (double Deviations, double At) above = default, below = default;
        double farthest = 0;
        double passed = 0;
        foreach (var (count, exposure) in exposures)
        {
            var share = exposure / exposures[^1].Exposure;
            var first = Math.Min(1, count);
            points.Add(new TttPoint((passed + first) / failures, share));
            if (count > 1)
            {
                points.Add(new TttPoint((passed + count) / failures, share));
            }

            // Rounding makes ties, whose level stretch would cross the diagonal; their middle does not.
            var middle = (passed + ((count + first) / 2)) / failures;
            var distance = (share - middle) * Math.Sqrt(failures);
            var deviations = 2 * Math.Sqrt(failures)
                * (Math.Asin(Math.Sqrt(share)) - Math.Asin(Math.Sqrt(Math.Min(1, middle))));
            farthest = Math.Abs(distance) > Math.Abs(farthest) ? distance : farthest;
            above = deviations > above.Deviations && share < 1 ? (deviations, middle) : above;
            below = -deviations > below.Deviations ? (-deviations, middle) : below;
            passed += count;
        }

        var shape = Math.Abs(farthest) < SuggestsTrend ? SuggestedHazard.Constant
            : Math.Min(above.Deviations, below.Deviations) > SuggestsTurn ? (below.At < above.At ? SuggestedHazard.Bathtub : SuggestedHazard.UpsideDownBathtub)
            : farthest > 0 ? SuggestedHazard.Increasing
            : SuggestedHazard.Decreasing;
        return new TotalTimeOnTest(points, shape, Math.Abs(farthest) > BeyondChance);
    }

    /// <summary>The failures at each distinct time, and the time that all units had spent at risk by then.</summary>
    private static List<(double Failures, double Exposure)>? Exposures(
        ReadOnlySpan<Observation> rows, double unitsPerWeight)
    {
        var changes = new List<(double Time, double AtRisk, double Failures)>(rows.Length);
        double atRisk = 0;
        foreach (var row in rows)
        {
            if (row.Left < 0 || (row.EntersLate && row.Entry < 0) || row.IsRightTruncated)
            {
                return null;
            }

            var units = row.TotalWeight * unitsPerWeight;
            changes.Add((row.Left, -units, row.Kind == ObservationKind.Exact ? units : 0));
            if (row.EntersLate)
            {
                changes.Add((row.Entry, units, 0));
            }
            else
            {
                atRisk += units;
            }
        }

        changes.Sort((first, second) => first.Time.CompareTo(second.Time));
        var exposures = new List<(double Failures, double Exposure)>();
        double now = 0, exposure = 0, lastFailure = double.NaN;
        foreach (var (time, change, failures) in changes)
        {
            exposure += atRisk * (time - now);
            (now, atRisk) = (time, atRisk + change);
            if (failures > 0 && time == lastFailure)
            {
                exposures[^1] = (exposures[^1].Failures + failures, exposure);
            }
            else if (failures > 0)
            {
                exposures.Add((failures, exposure));
                lastFailure = time;
            }
        }

        return exposures;
    }
}
