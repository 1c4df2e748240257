using System.Runtime.InteropServices;

namespace OrleansLifetime.Statistics.Data;

/// <summary>
/// Arithmetic in a spreadsheet leaves 0.1 + 0.2 a hair above 0.3. Such times are one time, and are made equal.
/// </summary>
internal static class NearTies
{
    // Four to eight units in the last place.
    private const double RelativeGap = 9e-16;

    public static void Merge(Span<Observation> rows)
    {
        var moves = Moves(SortedTimes(rows));
        double Moved(double time) => moves.GetValueOrDefault(time, time);
        foreach (ref var row in moves.Count > 0 ? rows : [])
        {
            var right = Moved(row.Right);

            // A unit that failed must still have entered before.
            var entry = Math.Min(Moved(row.Entry), Math.BitDecrement(right));
            var left = Math.Max(Moved(row.Left), entry);
            row = row with { Left = left, Right = right, Entry = entry, SeenBy = Moved(row.SeenBy) };
        }
    }

    private static Span<double> SortedTimes(ReadOnlySpan<Observation> rows)
    {
        var times = new List<double>(rows.Length);
        foreach (var row in rows)
        {
            var otherEnd = row.Right == row.Left ? double.NaN : row.Right;
            foreach (var time in (ReadOnlySpan<double>)[row.Left, otherEnd, row.Entry, row.SeenBy])
            {
                if (double.IsFinite(time))
                {
                    times.Add(time);
                }
            }
        }

        times.Sort();
        return CollectionsMarshal.AsSpan(times);
    }

    /// <summary>
    /// Each run of near times goes to the one with the fewest digits, which is the one that was typed.
    /// </summary>
    private static Dictionary<double, double> Moves(ReadOnlySpan<double> times)
    {
        var moves = new Dictionary<double, double>();
        for (int first = 0, end; first < times.Length; first = end)
        {
            end = first + 1;
            while (end < times.Length && times[end] - times[first] <= RelativeGap * Math.Abs(times[first]))
            {
                end++;
            }

            if (times[end - 1] > times[first])
            {
                var run = times[first..end].ToArray().Distinct().ToList();
                var typed = run.MinBy(time => NumberText.Exact(time).Length);
                run.ForEach(time => moves[time] = typed);
            }
        }

        return moves;
    }
}
