using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Randomness;

namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>An objective's value at a point, with its derivatives in the search coordinates.</summary>
/// <param name="Hessian">Packed as a <see cref="Triangle"/>.</param>
internal sealed record LocalShape(double Value, double[] Gradient, double[] Hessian);

/// <summary>An objective at sixteen points, one to a lane.</summary>
internal unsafe interface ILaneValues : ILaneObjective<double>
{
    /// <summary>As <see cref="ILaneObjective{T}.Differentiate"/>, without the derivatives.</summary>
    void Values(double* points, double* values, uint lanes);
}

/// <summary>
/// What a search maximises, as a function of the search coordinates. Sixteen points often cost the same as one,
/// so pass many at a time. A value that is not finite reads as negative infinity.
/// </summary>
internal abstract unsafe class ObjectiveFunction(int dimension)
{
    private const int Lanes = Kernel.Lanes;

    // Studies make millions of searches, so the working memory belongs to the thread.
    [ThreadStatic]
    private static Dictionary<int, LaneNewton<double>>? newtons;

    public int Dimension => dimension;

    public double Value(double[] point) => Values([point])[0];

    public double[] Values(IReadOnlyList<double[]> points, CancellationToken cancellation = default) =>
        Array.ConvertAll(Evaluate(points, 1, cancellation), jet => jet[0]);

    public LocalShape Shape(double[] point) => Shapes([point])[0];

    public LocalShape[] Shapes(IReadOnlyList<double[]> points, CancellationToken cancellation = default) =>
        Array.ConvertAll(
            Evaluate(points, 1 + dimension + Triangle.Size(dimension), cancellation),
            jet => new LocalShape(jet[0], jet[1..(1 + dimension)], jet[(1 + dimension)..]));

    /// <summary>A Newton ascent from each start, within that start's own box.</summary>
    public Summit[] Climb(
        IReadOnlyList<double[]> starts, Func<int, Box> boxOf, ClimbLimits limits, CancellationToken cancellation = default)
    {
        if (!(newtons ??= []).TryGetValue(dimension, out var newton))
        {
            newtons[dimension] = newton = new LaneNewton<double>(dimension);
        }

        return newton.Climb(OnLanes(cancellation), starts, boxOf, limits, cancellation);
    }

    /// <summary>Runs a swarm over a finite box, and returns up to so many of its best points, well apart.</summary>
    public double[][] SwarmLeaders(
        Box box, SwarmOptions options, RandomKey key, int leaders, double separation, CancellationToken cancellation = default)
    {
        var (function, swarm) = (OnLanes(cancellation), new Swarm(dimension, options));
        swarm.Run((points, values) => function.Values(points, values, (1u << Lanes) - 1), box, key, cancellation);
        var found = new double[leaders * dimension];
        return [.. found.Take(swarm.Leaders(separation, found) * dimension).Chunk(dimension)];
    }

    /// <summary>The function, for this thread and until another objective is used on it.</summary>
    protected abstract ILaneValues OnLanes(CancellationToken cancellation);

    private double[][] Evaluate(IReadOnlyList<double[]> points, int rows, CancellationToken cancellation)
    {
        var (function, results) = (OnLanes(cancellation), new double[points.Count][]);
        var inputs = stackalloc double[(dimension + rows) * Lanes];
        var outputs = inputs + (dimension * Lanes);
        for (var first = 0; first < points.Count; first += Lanes)
        {
            var count = Math.Min(Lanes, points.Count - first);
            for (var i = 0; i < dimension * Lanes; i++)
            {
                inputs[i] = points[first + Math.Min(i % Lanes, count - 1)][i / Lanes];
            }

            if (rows == 1)
            {
                function.Values(inputs, outputs, (1u << count) - 1);
            }
            else
            {
                function.Differentiate(inputs, outputs, (1u << count) - 1);
            }

            for (var lane = 0; lane < count; lane++)
            {
                var jet = results[first + lane] = new double[rows];
                for (var row = 0; row < rows; row++)
                {
                    jet[row] = outputs[(row * Lanes) + lane];
                }

                jet[0] = double.IsFinite(jet[0]) ? jet[0] : double.NegativeInfinity;
            }
        }

        return results;
    }
}
