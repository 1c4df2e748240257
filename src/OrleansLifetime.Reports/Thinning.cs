namespace OrleansLifetime.Reports;

/// <summary>Picks evenly from what is too long to show, always keeping both ends.</summary>
internal static class Thinning
{
    public static IEnumerable<int> Indices(int count, int most) =>
        count <= most ? Enumerable.Range(0, count) : Enumerable.Range(0, most).Select(i => (int)((long)i * (count - 1) / (most - 1)));

    /// <summary>Also keeps more of each tail, which probability plots stretch.</summary>
    public static IEnumerable<int> WithTails(int count, int most)
    {
        var fromEnd = Enumerable.Range(0, count <= most ? 0 : most / 4).Select(i => (int)Math.Pow(count / 2.0, i / (most / 4.0))).ToList();
        return Indices(count, most).Concat(fromEnd).Concat(fromEnd.Select(i => count - 1 - i)).Distinct().Order();
    }
}
