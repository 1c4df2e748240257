using OrleansLifetime.Numerics.Compilation;

namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>An objective that is computed point by point, and not compiled.</summary>
internal sealed unsafe class PointwiseObjective(int dimension, Func<double[][], LocalShape[]> shapesAt)
    : ObjectiveFunction(dimension), ILaneValues
{
    public void Differentiate(double* points, double* jets, uint lanes) =>
        Write(points, jets, lanes, shape => [shape.Value, .. shape.Gradient, .. shape.Hessian]);

    public void Values(double* points, double* values, uint lanes) => Write(points, values, lanes, shape => [shape.Value]);

    protected override ILaneValues OnLanes(CancellationToken cancellation) => this;

    private void Write(double* points, double* results, uint lanes, Func<LocalShape, double[]> rowsOf)
    {
        double[] PointOf(int lane) => [.. Enumerable.Range(0, Dimension).Select(i => points[(i * Kernel.Lanes) + lane])];

        var busy = Enumerable.Range(0, Kernel.Lanes).Where(lane => ((lanes >> lane) & 1) != 0).ToArray();
        foreach (var (lane, shape) in busy.Zip(shapesAt(Array.ConvertAll(busy, PointOf))))
        {
            foreach (var (row, entry) in rowsOf(shape).Index())
            {
                results[(row * Kernel.Lanes) + lane] = entry;
            }
        }
    }
}
