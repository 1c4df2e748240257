using System.Runtime.CompilerServices;

namespace OrleansLifetime.Statistics.Data;

/// <summary>The failures of a complete or right-censored sample in order, with their ranks among all its units.</summary>
internal static class OrderedFailures
{
    /// <summary>
    /// Without censoring the ranks are 1, 2, …. With it they are Johnson's (1964): each exceeds the one before by
    /// (n + 1 − that rank) / (1 + the units at risk). A unit that is censored at a failure's time outlives it.
    /// </summary>
    /// <param name="times">Room for each failure.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Of(LifetimeData data, Span<double> times, Span<double> ranks)
    {
        List<(double Time, int Count)>? censored = null;
        var (failures, units) = (0, 0.0);
        foreach (ref readonly var row in data.Rows)
        {
            units += row.Count;
            if (row.Left != row.Right)
            {
                (censored ??= []).Add((row.Left, row.Count));
                continue;
            }

            for (var end = failures + row.Count; failures < end; failures++)
            {
                times[failures] = row.Left;
            }
        }

        if (!IsSorted(times))
        {
            times.Sort();
        }

        censored?.Sort();
        var (rank, step, atRisk, next) = (0.0, 1.0, units, 0);
        for (var i = 0; i < times.Length; i++, atRisk--)
        {
            for (; next < censored?.Count && censored[next].Time < times[i]; next++)
            {
                atRisk -= censored[next].Count;
                step = (units + 1 - rank) / (1 + atRisk);
            }

            ranks[i] = rank += step;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSorted(ReadOnlySpan<double> times)
    {
        var i = 1;
        while (i < times.Length && times[i - 1] <= times[i])
        {
            i++;
        }

        return i >= times.Length;
    }
}
