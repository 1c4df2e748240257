using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>The best point found for each of a set of resamples, in search coordinates. The arrays are reused, and may be longer than needed.</summary>
internal sealed class Solutions(int dimension)
{
    public double[] Points { get; private set; } = [];

    public double[] Values { get; private set; } = [];

    public ClimbEnd[] Ends { get; private set; } = [];

    /// <summary>Packed Hessians, filled only by a polish.</summary>
    public double[] Hessians { get; private set; } = [];

    public void Reserve(int count)
    {
        if (Values.Length < count)
        {
            (Points, Values, Ends, Hessians) = (new double[count * dimension], new double[count], new ClimbEnd[count], new double[count * Triangle.Size(dimension)]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Point(int index) => Points.AsSpan(index * dimension, dimension);

    public Span<double> Hessian(int index) => Hessians.AsSpan(index * Triangle.Size(dimension), Triangle.Size(dimension));

    public void Set(int index, Summit summit)
    {
        summit.Point.CopyTo(Point(index));
        (Values[index], Ends[index]) = (summit.Value, summit.End);
    }
}
