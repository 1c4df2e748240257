using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>A target on its unconstrained scale as a function of the search coordinates, with derivatives by differences.</summary>
internal sealed class TargetSurface(ParameterSpace space, Target target)
{
    private const double Step = 1e-4;

    private readonly double unit = UnitOf(space, target);

    /// <summary>A time on the real line is measured in the data's spread, so that steps of order one suit every target.</summary>
    public static double UnitOf(ParameterSpace space, Target target) =>
        target.ParameterIndex is null && double.IsInfinity(target.Lower) ? Portable.Exp(space.Scale.LogUnit) : 1;

    public double Position(double[] point) => Positions([point])[0];

    public double TargetAt(double position) => target.FromUnconstrained(position * unit);

    public LocalShape Shape(double[] point)
    {
        var size = point.Length;
        double[] Shifted(int i, int sign, int j = -1) => [.. point.Select((value, k) => value + (k == i || k == j ? sign * Step : 0))];
        List<double[]> points = [point];
        for (var i = 0; i < size; i++)
        {
            points.AddRange(Shifted(i, 1), Shifted(i, -1));
        }

        for (var i = 0; i < size; i++)
        {
            points.AddRange(Enumerable.Range(0, i).Select(j => Shifted(i, 1, j)));
        }

        var values = Positions(points);
        double Up(int i) => values[1 + (2 * i)] - values[0];
        double Down(int i) => values[2 + (2 * i)] - values[0];
        double Both(int i, int j) => values[1 + (2 * size) + Triangle.Size(i - 1) + j] - values[0];
        return new LocalShape(
            values[0],
            [.. point.Select((_, i) => (Up(i) - Down(i)) / (2 * Step))],
            Triangle.Build(size, (i, j) => (i == j ? Up(i) + Down(i) : Both(i, j) - Up(i) - Up(j)) / (Step * Step)));
    }

    private double[] Positions(List<double[]> points)
    {
        var columns = new double[space.Dimension * points.Count];
        for (var i = 0; i < columns.Length; i++)
        {
            columns[i] = points[i % points.Count][i / points.Count];
        }

        var (parameters, positions) = (new double[space.Model.Parameters.Count * points.Count], new double[points.Count]);
        space.ToUnboundedParameters(columns, parameters);
        var width = space.Model.Parameters.Count;
        target.UnconstrainedValues([.. parameters.Select((_, i) => parameters[(i % width * points.Count) + (i / width)])], positions);
        return Array.ConvertAll(positions, position => position / unit);
    }
}
