using OrleansLifetime.Numerics.Formulas;

namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>Local search by a damped Newton method inside a box. It suits coordinates of order one.</summary>
public static class BoundedNewton
{
    /// <summary>
    /// Descends from a start, with derivatives by finite differences taken inside the box. The box's ends may be infinite;
    /// a minimum on an end is exactly that end. It stops when a step promises less than <paramref name="tolerance"/>.
    /// </summary>
    public static Minimum Minimize(
        Objective objective, IReadOnlyList<double> start, IReadOnlyList<double> lower, IReadOnlyList<double> upper, int maxIterations = 500, double tolerance = 1e-12)
    {
        var box = Box.Checked(lower, upper);
        ArgumentOutOfRangeException.ThrowIfNotEqual(start.Count, box.Dimension);
        var negated = new PointwiseObjective(box.Dimension, points => Array.ConvertAll(points, point => ByDifferences(objective, box, point)));
        var summit = new LaneNewton<double>(box.Dimension).Climb(negated, [[.. start]], _ => box, new ClimbLimits(maxIterations, tolerance))[0];
        return new Minimum(summit.Point, -summit.Value, summit.Iterations, summit.IsSettled);
    }

    /// <summary>The shape of the negated objective.</summary>
    private static LocalShape ByDifferences(Objective objective, Box box, double[] point)
    {
        const double RelativeStep = 1e-5;
        var size = box.Dimension;
        var (steps, centre) = (new double[size], new double[size]);
        for (var i = 0; i < size; i++)
        {
            steps[i] = Math.Min(RelativeStep * Math.Max(1, Math.Abs(point[i])), (box.Upper[i] - box.Lower[i]) / 8);
            centre[i] = Math.Clamp(point[i], box.Lower[i] + (2 * steps[i]), box.Upper[i] - (2 * steps[i]));
        }

        double At(int i, int di, int j, int dj)
        {
            double[] shifted = [.. centre];
            shifted[i] += di * steps[i];
            shifted[j] = box.Clamp(j, shifted[j] + (dj * steps[j]));
            return -objective(shifted);
        }

        var hessian = Triangle.Build(size, (i, j) =>
            steps[i] * steps[j] == 0 ? 0 : (At(i, 1, j, 1) - At(i, 1, j, -1) - At(i, -1, j, 1) + At(i, -1, j, -1)) / (4 * steps[i] * steps[j]));

        // Near a wall the differences are centred inside the box, and the Hessian carries the gradient back to the point.
        double Carried(int i) => Enumerable.Range(0, size).Sum(j => hessian[Triangle.Index(i, j)] * (point[j] - centre[j]));
        double Slope(int i) => steps[i] == 0 ? 0 : ((At(i, 1, i, 0) - At(i, -1, i, 0)) / (2 * steps[i])) + Carried(i);
        return new LocalShape(-objective(point), [.. Enumerable.Range(0, size).Select(Slope)], hessian);
    }
}
