using System.Numerics;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>
/// One large sample dealt round the lanes, evaluated at one point at a time. It is stored once, not sixteen times,
/// and a lone climb uses the whole vector. There are always sixteen partial sums, so the width changes no bit.
/// </summary>
internal sealed unsafe class DealtLikelihood(LaneLikelihood dealt, int dimension, CancellationToken cancellation) : ILaneObjective
{
    private const int Lanes = Kernel.Lanes;

    public void Differentiate(double* points, double* jets, uint lanes) => Sum(points, jets, lanes, 1 + dimension + Triangle.Size(dimension));

    public void Values(double* points, double* values, uint lanes) => Sum(points, values, lanes, 1);

    private void Sum(double* points, double* results, uint lanes, int rows)
    {
        var point = stackalloc double[dimension * Lanes];
        var parts = stackalloc double[rows * Lanes];
        for (; lanes != 0; lanes &= lanes - 1)
        {
            cancellation.ThrowIfCancellationRequested();
            var lane = BitOperations.TrailingZeroCount(lanes);
            for (var i = 0; i < dimension; i++)
            {
                new Span<double>(point + (i * Lanes), Lanes).Fill(points[(i * Lanes) + lane]);
            }

            if (rows == 1)
            {
                dealt.Values(point, parts);
            }
            else
            {
                dealt.Differentiate(point, parts, 1);
            }

            for (var row = 0; row < rows; row++)
            {
                var total = 0.0;
                for (var part = 0; part < Lanes; part++)
                {
                    total += parts[(row * Lanes) + part];
                }

                results[(row * Lanes) + lane] = total;
            }
        }
    }
}
