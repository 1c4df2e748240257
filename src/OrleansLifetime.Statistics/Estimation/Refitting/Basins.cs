using OrleansLifetime.Numerics.Optimisation;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>The maxima of pilot resamples, sorted into at most eight regions that a refit may have to try separately.</summary>
internal sealed class Basins
{
    public const int Most = 8;

    private Basins(double[][][] members) => Members = members;

    /// <summary>Each basin's points, in the order found.</summary>
    public double[][][] Members { get; }

    public static Basins Single(IEnumerable<double[]> points) => new([[.. points]]);

    /// <summary>Splits around the farthest point until maxima that compete in one resample lie in different basins.</summary>
    /// <param name="points">The maxima, the sample's own estimate first.</param>
    /// <param name="rivals">Pairs of maxima of one resample.</param>
    public static Basins Separating(IReadOnlyList<double[]> points, IReadOnlyList<(double[] First, double[] Second)> rivals)
    {
        var spread = FarthestFirst(points, Most);
        int Nearest(double[] point, int centres) => Enumerable.Range(0, centres).MinBy(centre => Box.Distance(point, spread[centre]));
        int Confused(int centres) => rivals.Count(pair => Nearest(pair.First, centres) == Nearest(pair.Second, centres));

        var count = Enumerable.Range(1, spread.Count).MinBy(centres => Confused(centres));
        return new Basins([.. points.GroupBy(point => Nearest(point, count)).Select(members => members.ToArray())]);
    }

    /// <summary>Shares so many places among the basins, each getting one and the rest going by size.</summary>
    public int[] Share(int places)
    {
        int[] shares = [.. Members.Select(_ => 1)];
        for (var given = shares.Length; given < places; given++)
        {
            shares[Enumerable.Range(0, shares.Length).MaxBy(basin => (double)Members[basin].Length / shares[basin])]++;
        }

        return shares;
    }

    /// <summary>The first point, then always the one farthest from those chosen, while that is more than the separation.</summary>
    public static List<double[]> FarthestFirst(IReadOnlyList<double[]> points, int count, double separation = 0)
    {
        List<double[]> chosen = [points[0]];
        double[] gaps = [.. points.Select(point => Box.Distance(point, points[0]))];
        while (chosen.Count < count && gaps.Max() is var widest && widest > separation)
        {
            chosen.Add(points[Array.IndexOf(gaps, widest)]);
            for (var i = 0; i < gaps.Length; i++)
            {
                gaps[i] = Math.Min(gaps[i], Box.Distance(points[i], chosen[^1]));
            }
        }

        return chosen;
    }
}
