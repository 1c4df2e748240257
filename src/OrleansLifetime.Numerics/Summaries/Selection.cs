using System.Runtime.CompilerServices;

namespace OrleansLifetime.Numerics.Summaries;

/// <summary>Finds a few order statistics in linear time (Hoare 1961).</summary>
internal static class Selection
{
    private const int FewestToPartition = 64;

    /// <summary>Moves the values, none NaN, so that each of these ranks holds what a sort would put there.</summary>
    /// <param name="ranks">In rising order.</param>
    public static void Place(Span<double> values, ReadOnlySpan<int> ranks) => Place(values, ranks, offset: 0, partitionsLeft: 2 * int.Log2(values.Length));

    /// <summary>Many equal values make partitions lopsided, and a sort then takes over.</summary>
    private static void Place(Span<double> values, ReadOnlySpan<int> ranks, int offset, int partitionsLeft)
    {
        if (ranks.IsEmpty)
        {
            return;
        }

        if (values.Length < FewestToPartition || partitionsLeft == 0)
        {
            values.Sort();
            return;
        }

        Span<double> three = [values[values.Length / 4], values[values.Length / 2], values[^(values.Length / 4)]];
        three.Sort();
        var below = Partition(values, pivot: three[1]);
        var split = 0;
        while (split < ranks.Length && ranks[split] < offset + below)
        {
            split++;
        }

        Place(values[..below], ranks[..split], offset, partitionsLeft - 1);
        Place(values[below..], ranks[split..], offset + below, partitionsLeft - 1);
    }

    /// <summary>Puts the values below the pivot first, and counts them. It swaps always, since a branch could not be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Partition(Span<double> values, double pivot)
    {
        var below = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            (values[i], values[below]) = (values[below], value);
            below += value < pivot ? 1 : 0;
        }

        return below;
    }
}
