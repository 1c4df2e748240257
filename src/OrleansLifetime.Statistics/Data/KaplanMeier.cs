namespace OrleansLifetime.Statistics.Data;

/// <summary>The product-limit estimate (Kaplan and Meier 1958) for exact and right-censored rows, with late entry.</summary>
internal static class KaplanMeier
{
    /// <summary>A unit is at risk after its entry, up to and including its own time.</summary>
    public static SurvivalCurve Estimate(LifetimeData data)
    {
        var rows = data.Rows;
        var times = new double[rows.Length];
        var failuresOrMinusCensored = new int[rows.Length];
        var entries = new List<(double Time, int Count)>();
        long atRisk = 0;
        for (var i = 0; i < rows.Length; i++)
        {
            times[i] = rows[i].Left;
            failuresOrMinusCensored[i] = rows[i].Kind switch
            {
                ObservationKind.Exact => rows[i].Count,
                ObservationKind.RightCensored => -rows[i].Count,
                ObservationKind.LeftCensored or ObservationKind.IntervalCensored =>
                    throw new ArgumentException("Left- and interval-censored rows need Turnbull's estimate.", nameof(data)),
            };
            if (rows[i].IsTruncated)
            {
                entries.Add((rows[i].Entry, rows[i].Count));
            }
            else
            {
                atRisk += rows[i].Count;
            }
        }

        Array.Sort(times, failuresOrMinusCensored);
        entries.Sort();

        var steps = new List<SurvivalStep>();
        double survival = 1, greenwoodSum = 0;
        for (int next = 0, entered = 0; next < times.Length && survival > 0;)
        {
            var time = times[next];
            for (; entered < entries.Count && entries[entered].Time < time; entered++)
            {
                atRisk += entries[entered].Count;
            }

            long failures = 0, leaving = 0;
            do
            {
                failures += Math.Max(0, failuresOrMinusCensored[next]);
                leaving += Math.Abs(failuresOrMinusCensored[next]);
            }
            while (++next < times.Length && times[next] == time);

            if (failures > 0)
            {
                survival *= (double)Math.Max(0, atRisk - failures) / Math.Max(atRisk, failures);
                greenwoodSum += failures / ((double)atRisk * (atRisk - failures));
                steps.Add(new SurvivalStep(time, time, survival, atRisk, failures, survival * Math.Sqrt(greenwoodSum)));
            }

            atRisk -= leaving;
        }

        return new SurvivalCurve(SurvivalEstimator.KaplanMeier, [.. steps]);
    }
}
