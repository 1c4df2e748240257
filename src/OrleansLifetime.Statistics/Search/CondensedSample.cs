using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Search;

/// <summary>A few weighted rows that stand in for a large sample while the search looks for the hills worth climbing.</summary>
internal static class CondensedSample
{
    private const int MostRowsSorted = 50_000;

    /// <summary>About <paramref name="size"/> rows for each kind, each the middle one of a run. Runs shorten towards both extremes, which decide a law's tails.</summary>
    public static LifetimeData Of(LifetimeData data, int size)
    {
        var condensed = new List<Observation>();
        foreach (var kind in Enum.GetValues<ObservationKind>())
        {
            var rows = Thinned(data.Rows, kind);
            rows.Sort((a, b) => (TimeOf(a), a.Left, a.Entry).CompareTo((TimeOf(b), b.Left, b.Entry)));
            var (longest, units) = ((rows.Count + size - 1) / size, rows.Sum(row => (long)row.Count));
            for (var first = 0; first < rows.Count;)
            {
                var length = Math.Clamp(Math.Min(first / 2, (rows.Count - first) / 3), 1, longest);
                var (end, count) = (first, 0L);

                // A row that stands for many units is never moved.
                for (; end < first + length && (end == first || count + rows[end].Count <= Math.Min(int.MaxValue, 2 * units * length / rows.Count)); end++)
                {
                    count += rows[end].Count;
                }

                condensed.Add(rows[(first + end - 1) / 2] with { Count = (int)count });
                first = end;
            }
        }

        return new LifetimeData([.. condensed]);
    }

    private static double TimeOf(in Observation row) => double.IsFinite(row.Right) ? row.Right : row.Left;

    /// <summary>The rows of one kind: all of them, or evenly spaced ones that carry their neighbours' units, and the two extremes.</summary>
    private static List<Observation> Thinned(ReadOnlySpan<Observation> rows, ObservationKind kind)
    {
        var (total, first, last) = (0, -1, -1);
        for (var i = 0; i < rows.Length; i++)
        {
            if (rows[i].Kind == kind && rows[i].Count > 0)
            {
                first = total == 0 || TimeOf(rows[i]) < TimeOf(rows[first]) ? i : first;
                last = total++ == 0 || TimeOf(rows[i]) > TimeOf(rows[last]) ? i : last;
            }
        }

        var (kept, stride, seen, carried) = (new List<Observation>(), 1 + (total / MostRowsSorted), 0, 0);
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            if (row.Kind != kind || row.Count == 0)
            {
                continue;
            }

            if (i == first || i == last || row.Count > 1000)
            {
                kept.Add(row);
            }
            else if (++seen % stride == 0)
            {
                kept.Add(row with { Count = row.Count + carried });
                carried = 0;
            }
            else
            {
                carried += row.Count;
            }
        }

        return kept;
    }
}
