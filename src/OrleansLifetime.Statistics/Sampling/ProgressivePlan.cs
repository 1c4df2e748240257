using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Sampling;

/// <summary>Progressive type II censoring: at the i-th failure, <paramref name="withdrawals"/>[i] survivors leave the test.</summary>
internal sealed class ProgressivePlan(int[] withdrawals) : SamplingPlan
{
    private readonly long units = withdrawals.Sum(withdrawn => withdrawn + 1L);

    public override int Rows { get; } = withdrawals.Length + withdrawals.Count(withdrawn => withdrawn > 0);

    public IReadOnlyList<int> Withdrawals => withdrawals;

    /// <summary>Ordinary type II censoring: the test stops at a set number of failures.</summary>
    public static ProgressivePlan Type2(int units, int failures) => new([.. Enumerable.Repeat(0, failures - 1), units - failures]);

    public static ProgressivePlan Even(int units, int failures)
    {
        long withdrawn = units - failures;
        return new([.. Enumerable.Range(0, failures).Select(i => (int)(((i + 1) * withdrawn / failures) - (i * withdrawn / failures)))]);
    }

    /// <summary>The failures and withdrawals that the data show.</summary>
    /// <param name="onlyAtLast">Whether the scheme is ordinary type II.</param>
    /// <exception cref="InputException">The data cannot have come from such a test.</exception>
    public static ProgressivePlan Of(LifetimeData data, bool onlyAtLast)
    {
        var name = onlyAtLast ? "type2" : "progressive";
        var (withdrawals, lastFailure) = (new List<int>(), double.NaN);
        var rows = data.Rows.ToArray().Where(row => row.Count > 0).OrderBy(row => row.Left).ThenBy(row => row.Kind).ToArray();
        if (rows.Any(row => row.IsTruncated || row.Kind is not (ObservationKind.Exact or ObservationKind.RightCensored)))
        {
            throw ParametricSampler.Undetermined($"{name} censoring needs exact failure times and no truncation.", "random");
        }

        foreach (var row in rows)
        {
            if (row.Kind == ObservationKind.Exact)
            {
                if (onlyAtLast && withdrawals is [.., > 0])
                {
                    throw ParametricSampler.Undetermined(
                        $"type2 censoring ends at the last failure, but a unit is censored at {NumberText.Exact(lastFailure)} and another fails later.", "progressive");
                }

                withdrawals.AddRange(Enumerable.Repeat(0, row.Count));
                lastFailure = row.Left;
            }
            else if (row.Left == lastFailure)
            {
                withdrawals[^1] += row.Count;
            }
            else
            {
                throw ParametricSampler.Undetermined(
                    $"{name} censoring withdraws units at failures, but a unit is censored at {NumberText.Exact(row.Left)}, where none failed.", "random");
            }
        }

        return new ProgressivePlan([.. withdrawals]);
    }

    // On the cumulative hazard scale, the wait for the next failure is exponential with the number at risk as its rate.
    protected override void Fill(Span<Observation> rows, Distribution law, ref RandomSource random, Span<double> times, Span<double> spare)
    {
        times = times[..withdrawals.Length];
        DrawLogSurvivals(times, ref random);
        var (atRisk, logSurvival) = (units, 0.0);
        for (var i = 0; i < times.Length; i++)
        {
            times[i] = logSurvival += times[i] / atRisk;
            atRisk -= 1 + withdrawals[i];
        }

        ToTimes(times, law);
        for (int i = 0, row = 0; i < times.Length; i++)
        {
            rows[row++] = Observation.Exact(times[i]);
            if (withdrawals[i] > 0)
            {
                rows[row++] = Observation.RightCensored(times[i], withdrawals[i]);
            }
        }
    }
}
