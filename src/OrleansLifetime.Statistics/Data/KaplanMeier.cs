namespace OrleansLifetime.Statistics.Data;

/// <summary>The product-limit estimate (Kaplan and Meier 1958) for exact and right-censored rows, with late entry.</summary>
internal static class KaplanMeier
{
    /// <summary>A unit is at risk after its entry, up to and including its own time.</summary>
    public static SurvivalCurve Estimate(LifetimeData data)
    {
        var rows = data.Rows;
        var (times, order) = (new double[rows.Length], new int[rows.Length]);
        var entries = new List<(double Time, int Row)>();
        Headcount atRisk = default;
        for (var i = 0; i < rows.Length; i++)
        {
            if (rows[i].Kind is ObservationKind.LeftCensored or ObservationKind.IntervalCensored)
            {
                throw new ArgumentException("Left- and interval-censored rows need Turnbull's estimate.", nameof(data));
            }

            (times[i], order[i]) = (rows[i].Left, i);
            if (rows[i].EntersLate)
            {
                entries.Add((rows[i].Entry, i));
            }
            else
            {
                atRisk += Headcount.Of(rows[i]);
            }
        }

        Array.Sort(times, order);
        entries.Sort();

        var steps = new List<SurvivalStep>();
        double survival = 1, greenwoodSum = 0;
        for (int next = 0, entered = 0; next < times.Length && survival > 0;)
        {
            var time = times[next];
            for (; entered < entries.Count && entries[entered].Time < time; entered++)
            {
                atRisk += Headcount.Of(rows[entries[entered].Row]);
            }

            Headcount failures = default, leaving = default;
            do
            {
                ref readonly var row = ref rows[order[next]];
                failures += row.Kind == ObservationKind.Exact ? Headcount.Of(row) : default;
                leaving += Headcount.Of(row);
            }
            while (++next < times.Length && times[next] == time);

            if (failures.Units > 0)
            {
                var (risked, failed, left) = (atRisk.Weight, failures.Weight, Math.Max(0, (atRisk - failures).Weight));
                survival *= left / Math.Max(risked, failed);
                greenwoodSum += failed / (risked * left);
                steps.Add(new SurvivalStep(time, time, survival, risked, failed, survival * Math.Sqrt(greenwoodSum)));
            }

            atRisk -= leaving;
        }

        return new SurvivalCurve(SurvivalEstimator.KaplanMeier, [.. steps]);
    }
}
