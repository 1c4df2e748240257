using System.Runtime.CompilerServices;

namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>Where a search may go. Equal ends pin a coordinate.</summary>
internal sealed record Box(double[] Lower, double[] Upper)
{
    public int Dimension => Lower.Length;

    public static Box Checked(IReadOnlyList<double> lower, IReadOnlyList<double> upper)
    {
        if (lower.Count != upper.Count || lower.Count == 0 || lower.Zip(upper).Any(ends => !(ends.First <= ends.Second)))
        {
            throw new ArgumentException("A box needs a lower and an upper end for each coordinate, the lower at most the upper.");
        }

        return new Box([.. lower], [.. upper]);
    }

    /// <summary>The largest difference in any coordinate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var distance = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            distance = double.MaxNative(distance, Math.Abs(a[i] - b[i]));
        }

        return distance;
    }

    public double Clamp(int coordinate, double value) => Math.Clamp(value, Lower[coordinate], Upper[coordinate]);

    public bool Contains(double[] point) => point.Index().All(each => Clamp(each.Index, each.Item) == each.Item);

    public Box Pinning(int coordinate, double value)
    {
        var pinned = new Box([.. Lower], [.. Upper]);
        pinned.Lower[coordinate] = pinned.Upper[coordinate] = value;
        return pinned;
    }
}
