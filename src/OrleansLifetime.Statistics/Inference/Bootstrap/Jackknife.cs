using OrleansLifetime.Numerics.Randomness;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>The acceleration of BCa intervals, from refits that each leave out one unit.</summary>
internal static class Jackknife
{
    // Leaving out each of n rows costs n² terms. Random groups estimate the same acceleration (Efron and Narasimhan 2020).
    private const int MostRows = 2000;
    private const int Groups = 1000;

    /// <summary>One for each target; NaN where a refit has no estimate, or all are equal.</summary>
    public static double[] Accelerations(ResampleLevel level, int[] counts, IReadOnlyList<Target> targets, RandomKey key, CancellationToken cancellation)
    {
        if (counts.Sum(count => (long)count) < 2)
        {
            return [.. targets.Select(_ => double.NaN)];
        }

        // Each deletion lists the rows from which it takes a unit. The units of one row all give the same refit.
        var byRow = counts.Length <= MostRows;
        List<int>[] deletions = byRow ? [.. Enumerable.Range(0, counts.Length).Where(row => counts[row] > 0).Select(row => new List<int> { row })] : Deal(counts, key.With("groups"));
        var weights = Array.ConvertAll(deletions, rows => byRow ? counts[rows[0]] : 1);
        double[][] values = [.. targets.Select(_ => new double[deletions.Length])];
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
            for (var t = 0; t < targets.Count; t++)
            {
                level.Evaluate(targets[t], values[t].AsSpan(first));
            }
        }

        return Array.ConvertAll(values, jackknife => BootstrapDistribution.Acceleration(jackknife, weights));
    }

    /// <summary>Shuffles the units into groups of equal size. The few left over are never deleted.</summary>
    private static List<int>[] Deal(int[] counts, RandomKey key)
    {
        const long MostUnits = 20_000_000;
        if (counts.Sum(count => (long)count) > MostUnits)
        {
            throw new InputException($"bca is limited to {NumberText.Count(MostUnits, "unit")} when there are over {NumberText.Count(MostRows, "row")}. With so many, percentile gives the same limits.");
        }

        int[] units = [.. counts.SelectMany((count, row) => Enumerable.Repeat(row, count))];
        var random = key.Open();
        for (var i = units.Length - 1; i > 0; i--)
        {
            var other = random.NextIndex(i + 1);
            (units[i], units[other]) = (units[other], units[i]);
        }

        return [.. units.Chunk(Math.Max(1, units.Length / Groups)).Take(Groups).Select(group => group.ToList())];
    }
}
