using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>
/// The product of spacings as a likelihood: each failure becomes the interval since the failure before it, and one more
/// unit, of mean weight, outlives the last. Tied failures share their spacing (Shao and Hahn 1999); censored rows stay
/// as they are.
/// </summary>
internal static class Spacings
{
    public static LifetimeData Rows(LifetimeData data)
    {
        List<Observation> failures = [], rows = [];
        foreach (var row in data.Rows)
        {
            if (row.IsTruncated)
            {
                throw new InputException(
                    "The product of spacings is not defined for truncated data. Use the estimator mle.");
            }

            (row.Kind == ObservationKind.Exact ? failures : rows).Add(row);
        }

        if (failures.Count == 0)
        {
            return data;
        }

        failures.Sort((a, b) => a.Left.CompareTo(b.Left));
        double earlier = double.NegativeInfinity, latest = double.NegativeInfinity;
        foreach (var failure in failures)
        {
            if (failure.Left > latest)
            {
                (earlier, latest) = (latest, failure.Left);
            }

            rows.Add(failure with { Left = earlier, Right = latest });
        }

        rows.Add(Observation.RightCensored(latest) with { Weight = data.Summarise().MeanWeight });
        return new LifetimeData([.. rows]);
    }
}
