using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>Lets <see cref="LaneNewton"/> climb a function that is computed point by point rather than compiled.</summary>
internal sealed unsafe class ShapeObjective(int dimension, Func<double[][], LocalShape[]> shapesAt) : ILaneObjective
{
    public void Differentiate(double* points, double* jets, uint lanes)
    {
        var busy = Enumerable.Range(0, Kernel.Lanes).Where(lane => ((lanes >> lane) & 1) != 0).ToArray();
        var shapes = shapesAt(Array.ConvertAll(busy, lane => Enumerable.Range(0, dimension).Select(i => points[(i * Kernel.Lanes) + lane]).ToArray()));
        for (var i = 0; i < busy.Length; i++)
        {
            double[] jet = [shapes[i].Value, .. shapes[i].Gradient, .. shapes[i].Hessian];
            for (var row = 0; row < jet.Length; row++)
            {
                jets[(row * Kernel.Lanes) + busy[i]] = jet[row];
            }
        }
    }
}
