using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Sampling;

/// <summary>
/// The Kaplan–Meier estimate of the law of the censoring times. Where a failure and a censoring tie, the failure came first.
/// </summary>
internal sealed class CensoringCurve
{
    private readonly double[] times;

    // Survival just before each time and after the last. It starts again at 1 after a time that censors everybody at
    // risk, which later entries can follow; `certain` holds the next such time, beyond which no draw can go.
    private readonly double[] survival;
    private readonly int[] certain;

    public CensoringCurve(Observation[] rows)
    {
        var steps = rows.Where(row => row.Kind == ObservationKind.RightCensored).GroupBy(row => row.Left).OrderBy(step => step.Key).ToArray();
        times = [.. steps.Select(step => step.Key)];
        (survival, certain) = (new double[times.Length + 1], new int[times.Length + 1]);
        var joining = new double[times.Length + 1];
        var joiningUnits = new long[times.Length + 1];
        foreach (var row in rows)
        {
            var end = row.Kind == ObservationKind.RightCensored ? FirstFrom(row.Left) + 1 : FirstFrom(row.Right);
            var start = Math.Min(
                FirstFrom(Math.BitIncrement(row.Entry)), row.Kind == ObservationKind.RightCensored ? end - 1 : end);
            joining[start] += row.TotalWeight;
            joining[end] -= row.TotalWeight;
            joiningUnits[start] += row.Count;
            joiningUnits[end] -= row.Count;
        }

        survival[0] = 1;
        Array.Fill(certain, times.Length);
        for (var (k, atRisk) = (0, default(Headcount)); k < times.Length; k++)
        {
            atRisk += new Headcount(joiningUnits[k], joining[k]);
            var staying = steps[k].Aggregate(atRisk, (rest, row) => rest - Headcount.Of(row));
            survival[k + 1] = staying.Units > 0 ? survival[k] * staying.Weight / atRisk.Weight : 1;
            certain[k] = staying.Units > 0 ? times.Length : k;
        }

        for (var k = times.Length - 1; k >= 0; k--)
        {
            certain[k] = Math.Min(certain[k], certain[k + 1]);
        }
    }

    /// <summary>The index of the first censoring time that is not before <paramref name="time"/>.</summary>
    public int FirstFrom(double time) => Array.BinarySearch(times, time) is var found && found >= 0 ? found : ~found;

    /// <summary>A censoring time, given that it is the <paramref name="first"/> or a later one; infinite if the unit is never censored.</summary>
    public double Draw(int first, double uniform)
    {
        var (low, high, level) = (first, certain[first], uniform * survival[first]);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = survival[middle + 1] < level ? (low, middle) : (middle + 1, high);
        }

        return low < times.Length ? times[low] : double.PositiveInfinity;
    }
}
