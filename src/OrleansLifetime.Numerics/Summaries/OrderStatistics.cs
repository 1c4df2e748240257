using System.Runtime.CompilerServices;

namespace OrleansLifetime.Numerics.Summaries;

/// <summary>The values that are not NaN, by rank. Ranks near either end, which limits mostly are, need no sorting of all.</summary>
internal sealed class OrderStatistics(double[] all)
{
    private const int MostKeptAtEnd = 32;

    private double[] lowest = [];
    private double[] highest = [];
    private double[]? sorted;

    public double[] AsGiven { get; } = all.Contains(double.NaN) ? Array.FindAll(all, value => !double.IsNaN(value)) : all;

    public int Count => AsGiven.Length;

    /// <summary>The value that so many others lie below.</summary>
    public double this[int rank]
    {
        get
        {
            var fromTop = Count - 1 - rank;
            if (Math.Min(rank, fromTop) >= MostKeptAtEnd)
            {
                return (sorted ??= [.. AsGiven.Order()])[rank];
            }

            return rank <= fromTop ? FromEnd(ref lowest, rank, sign: 1) : FromEnd(ref highest, fromTop, sign: -1);
        }
    }

    /// <summary>Keeps the least of the signed values by insertion, with one to spare, since neighbours are asked for in pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FromEnd(ref double[] known, int rank, int sign)
    {
        if (rank >= known.Length)
        {
            var least = known = new double[rank + 2];
            Array.Fill(least, double.PositiveInfinity);
            foreach (var given in AsGiven)
            {
                var (value, place) = (sign * given, least.Length - 1);
                if (value < least[place])
                {
                    for (; place > 0 && value < least[place - 1]; place--)
                    {
                        least[place] = least[place - 1];
                    }

                    least[place] = value;
                }
            }
        }

        return sign * known[rank];
    }
}
