using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Summaries;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>The acceleration of BCa intervals, from refits that each leave out one unit.</summary>
internal static class Jackknife
{
    // Leaving out each of n rows costs n² terms. Random groups estimate the same acceleration (Efron and Narasimhan 2020).
    private const int MostRows = 2000;
    private const int Groups = 1000;

    /// <summary>One for each target; NaN where a refit has no estimate, or all are equal.</summary>
    public static double[] Accelerations(ResampleLevel level, int[] counts, RandomKey key, CancellationToken cancellation)
    {
        if (counts.Sum(count => (long)count) < 2)
        {
            return Array.ConvertAll(level.Table<double>(0), _ => double.NaN);
        }

        // Each deletion lists the rows from which it takes a unit. The units of one row all give the same refit.
        var byRow = counts.Length <= MostRows;
        int[][] deletions = byRow
            ? [.. Enumerable.Range(0, counts.Length).Where(row => counts[row] > 0).Chunk(1)]
            : Deal(counts, key.With("groups"));
        var weights = Array.ConvertAll(deletions, rows => byRow ? counts[rows[0]] : 1);
        var values = level.Table<double>(deletions.Length);
        var resamples = new int[Math.Min(level.ChunkSize, deletions.Length) * counts.Length];
        for (var first = 0; first < deletions.Length; first += level.ChunkSize)
        {
            var size = Math.Min(level.ChunkSize, deletions.Length - first);
            for (var i = 0; i < size; i++)
            {
                counts.CopyTo(resamples, i * counts.Length);
                foreach (var row in deletions[first + i])
                {
                    resamples[(i * counts.Length) + row]--;
                }
            }

            level.Refit(resamples.AsMemory(0, size * counts.Length), key, first, cancellation);
            level.Evaluate(values, first);
        }

        return Array.ConvertAll(values, jackknife => Acceleration(jackknife, weights));
    }

    /// <summary>Efron's (1987) ΣL³/(6(ΣL²)^1.5), from jackknife values that each stand for <paramref name="weights"/> deletions.</summary>
    public static double Acceleration(double[] jackknife, int[] weights)
    {
        var unit = Magnitude.UnitOf(jackknife.Max(value => Math.Abs(value - jackknife[0])));
        double Sum(Func<double, double> term) => jackknife.Zip(weights, (value, weight) => weight * term((value - jackknife[0]) / unit)).Sum();

        // Differences from the first value, so that equal values give exactly 0/0 and not rounding noise.
        var mean = Sum(value => value) / Sum(_ => 1);
        var squares = Sum(value => (mean - value) * (mean - value));
        return Sum(value => (mean - value) * (mean - value) * (mean - value)) / (6 * squares * Math.Sqrt(squares));
    }

    /// <summary>Shuffles the units into groups of equal size. The few left over are never deleted.</summary>
    private static int[][] Deal(int[] counts, RandomKey key)
    {
        const long MostUnits = 20_000_000;
        if (counts.Sum(count => (long)count) > MostUnits)
        {
            throw new InputException($"bca is limited to {NumberText.Count(MostUnits, "unit")} when there are over {NumberText.Count(MostRows, "row")}. "
                + "With so many, percentile gives the same limits.");
        }

        int[] units = [.. counts.SelectMany((count, row) => Enumerable.Repeat(row, count))];
        var random = key.Open();
        for (var i = units.Length - 1; i > 0; i--)
        {
            var other = random.NextIndex(i + 1);
            (units[i], units[other]) = (units[other], units[i]);
        }

        return [.. units.Chunk(Math.Max(1, units.Length / Groups)).Take(Groups)];
    }
}
