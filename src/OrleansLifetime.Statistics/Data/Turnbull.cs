using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Data;

/// <summary>
/// The nonparametric maximum-likelihood estimate for any mix of censoring (Turnbull 1976), with late entry (Frydman 1994).
/// Failures can lie only in the innermost intervals of the rows, so the task is to share the hazard among those.
/// </summary>
internal static class Turnbull
{
    private const double NegligibleHazard = 1e-11;

    // What is left in a cell that the iteration is still emptying when it stops.
    private const double NegligibleShare = 1e-9;

    /// <summary>How the ends of rows are ordered at one time. A censored row spans (left, right].</summary>
    private enum End
    {
        BeforeExact,
        Closing,
        Opening,
    }

    public static SurvivalCurve Estimate(LifetimeData data)
    {
        var intervals = InnermostIntervals(data.Rows);
        var rights = Array.ConvertAll(intervals, interval => interval.Right);

        // The solver's tolerances suit weights near one.
        var meanWeight = data.Summarise().MeanWeight;
        var survivors = new Headcount[intervals.Length + 1];
        var spans = new Dictionary<(int From, int To), double>();
        void Join(int j, int units, double weight) =>
            survivors[j] = new(survivors[j].Units + units, survivors[j].Weight + weight);
        foreach (var row in data.Rows)
        {
            var (from, weight) = (FirstInterval(rights, row), row.TotalWeight / meanWeight);
            Join(Math.Min(from, CountUpTo(rights, row.Entry)), row.Count, weight);
            Join(from, -row.Count, -weight);
            if (row.Kind != ObservationKind.RightCensored)
            {
                var span = (from, CountUpTo(rights, row.Right));
                spans[span] = spans.GetValueOrDefault(span) + weight;
            }
        }

        for (var j = 1; j < survivors.Length; j++)
        {
            survivors[j] += survivors[j - 1];
        }

        // The curve falls to zero in the first interval that no unit is known to outlive.
        var last = Array.FindIndex(survivors, known => known.Units <= 0);
        var failures = spans.Where(span => span.Key.To <= last).Select(span => (span.Key.From, span.Key.To, span.Value)).Order();
        var solver = new HazardSolver(Array.ConvertAll(survivors[..last], known => known.Weight), [.. failures]);
        var converged = solver.Solve();

        var steps = new List<SurvivalStep>();
        for (var j = 0; j < last; j++)
        {
            if (solver.Cumulative[j + 1] - solver.Cumulative[j] > NegligibleHazard)
            {
                steps.Add(new SurvivalStep(intervals[j].Left, rights[j], Portable.Exp(-solver.Cumulative[j + 1])));
            }
        }

        if (last < intervals.Length)
        {
            steps.Add(new SurvivalStep(intervals[last].Left, rights[last], 0));
        }

        return new SurvivalCurve(SurvivalEstimator.Turnbull, [.. steps], converged);
    }

    /// <summary>
    /// For rows that are truncated on both sides. A unit still running is taken to fail somewhere after its time.
    /// </summary>
    public static SurvivalCurve EstimateInWindows(LifetimeData data)
    {
        var intervals = InnermostIntervals(data.Rows, allFail: true);
        var rights = Array.ConvertAll(intervals, interval => interval.Right);
        CellSpan[] Spans(Func<Observation, (int From, int To)> ends) =>
            [.. data.Rows.ToArray().GroupBy(ends)
                .Select(tied => new CellSpan(tied.Key.From, tied.Key.To, tied.Sum(row => row.TotalWeight)))];

        var (shares, converged) = WindowSolver.Solve(
            intervals.Length,
            Spans(row => (FirstInterval(rights, row), CountUpTo(rights, row.Right))),
            Spans(row => (CountUpTo(rights, row.Entry), CountUpTo(rights, row.SeenBy))));

        var (steps, survival) = (new List<SurvivalStep>(), 0.0);
        for (var j = intervals.Length - 1; j >= 0; j--)
        {
            if (shares[j] > NegligibleShare && double.IsFinite(rights[j]))
            {
                steps.Add(new SurvivalStep(intervals[j].Left, rights[j], survival));
            }

            survival += shares[j] > NegligibleShare ? shares[j] : 0;
        }

        steps.Reverse();
        return new SurvivalCurve(SurvivalEstimator.Turnbull, [.. steps], converged);
    }

    private static int FirstInterval(double[] rights, in Observation row) =>
        CountUpTo(rights, Math.Max(row.Left, row.Entry)) - (row.Kind == ObservationKind.Exact ? 1 : 0);

    /// <summary>
    /// Each left end or seen-by that is followed at once by a right end or an entry, inside some row that failed.
    /// </summary>
    private static (double Left, double Right)[] InnermostIntervals(
        ReadOnlySpan<Observation> rows, bool allFail = false)
    {
        var ends = new Dictionary<(double Time, End End), int>();
        void Add(double time, End end, int rowsOpened) => ends[(time, end)] = ends.GetValueOrDefault((time, end)) + rowsOpened;
        foreach (var row in rows)
        {
            var failed = allFail || row.Kind != ObservationKind.RightCensored;
            Add(Math.Max(row.Left, row.Entry), row.Kind == ObservationKind.Exact ? End.BeforeExact : End.Opening, failed ? 1 : 0);
            if (failed)
            {
                Add(row.Right, End.Closing, -1);
            }

            if (row.EntersLate)
            {
                Add(row.Entry, End.Closing, 0);
            }

            if (row.IsRightTruncated)
            {
                Add(row.SeenBy, End.Opening, 0);
            }
        }

        var ordered = ends.Keys.ToArray();
        Array.Sort(ordered);
        var intervals = new List<(double, double)>();
        for (int i = 0, open = 0; i + 1 < ordered.Length; i++)
        {
            open += ends[ordered[i]];
            if (open > 0 && ordered[i].End != End.Closing && ordered[i + 1].End == End.Closing)
            {
                intervals.Add((ordered[i].Time, ordered[i + 1].Time));
            }
        }

        return [.. intervals];
    }

    private static int CountUpTo(double[] increasing, double limit) => Array.BinarySearch(increasing, limit) is var at && at >= 0 ? at + 1 : ~at;
}
