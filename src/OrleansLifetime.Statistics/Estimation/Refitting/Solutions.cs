using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>The best point found for each of a set of resamples, in search coordinates. The arrays are reused, and may be longer than needed.</summary>
internal sealed class Solutions(int dimension)
{
    private readonly int derivativeCount = dimension + Triangle.Size(dimension);
    private double[] derivatives = [];

    public double[] Points { get; private set; } = [];

    public double[] Values { get; private set; } = [];

    public ClimbEnd[] Ends { get; private set; } = [];

    public void Reserve(int count)
    {
        if (Values.Length < count)
        {
            (Points, Values, Ends) = (new double[count * dimension], new double[count], new ClimbEnd[count]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Point(int index) => Points.AsSpan(index * dimension, dimension);

    /// <summary>The gradient and then the packed Hessian, which only a final polish or an evaluation fills.</summary>
    public Span<double> Derivatives(int index) =>
        Buffers.Grow(ref derivatives, Values.Length * derivativeCount).Slice(index * derivativeCount, derivativeCount);

    public LocalShape Shape(int index) =>
        new(Values[index], Derivatives(index)[..dimension].ToArray(), Derivatives(index)[dimension..].ToArray());

    public Summit Summit(int index) => new(Point(index).ToArray(), Values[index], Ends[index], 0);

    public void Set(int index, Summit summit, LocalShape shape)
    {
        summit.Point.CopyTo(Point(index));
        (Values[index], Ends[index]) = (summit.Value, summit.End);
        shape.Gradient.CopyTo(Derivatives(index));
        shape.Hessian.CopyTo(Derivatives(index)[dimension..]);
    }
}
