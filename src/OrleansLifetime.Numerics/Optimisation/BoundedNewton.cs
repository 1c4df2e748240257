using OrleansLifetime.Numerics.Compilation;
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
        var summit = new LaneNewton(box.Dimension).Climb(new FiniteDifferences(objective, box), [[.. start]], _ => box, new ClimbLimits(maxIterations, tolerance))[0];
        return new Minimum(summit.Point, -summit.Value, summit.Iterations, summit.End is ClimbEnd.Peak or ClimbEnd.Level);
    }

    /// <summary>The negated objective in the first lane.</summary>
    private sealed unsafe class FiniteDifferences(Objective objective, Box box) : ILaneObjective
    {
        private const double RelativeStep = 1e-5;

        public void Differentiate(double* points, double* jets, uint lanes)
        {
            var size = box.Dimension;
            var (point, steps, centre) = (new double[size], new double[size], new double[size]);
            for (var i = 0; i < size; i++)
            {
                point[i] = points[i * Kernel.Lanes];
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
            var gradient = Enumerable.Range(0, size).Select(i => steps[i] == 0 ? 0
                : ((At(i, 1, i, 0) - At(i, -1, i, 0)) / (2 * steps[i])) + Enumerable.Range(0, size).Sum(j => hessian[Triangle.Index(i, j)] * (point[j] - centre[j])));
            foreach (var (row, entry) in gradient.Prepend(-objective(point)).Concat(hessian).Index())
            {
                jets[row * Kernel.Lanes] = entry;
            }
        }
    }
}
