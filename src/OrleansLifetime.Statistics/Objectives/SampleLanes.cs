using System.Numerics;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>
/// One sample's likelihood at up to sixteen points. With many points, each lane has a copy of the sample. With few, the sample
/// is dealt round the lanes and the points are taken in turn, so that a lone climb uses the whole vector. There are always
/// sixteen lanes and sixteen partial sums, so the processor's width changes no bit. For one thread.
/// </summary>
internal sealed unsafe class SampleLanes : ILaneValues
{
    private const int Lanes = Kernel.Lanes;

    // Beyond this, sixteen copies gain nothing and leave the cache.
    private const int MostPointsCopied = 256;

    // Setting up the parameters and adding the partial sums cost about as much as so many terms.
    private const int CostOfTurn = 2;

    private readonly LaneLikelihood<double> copied = new();
    private readonly LaneLikelihood<double> dealt = new();
    private LikelihoodSurface? sample;
    private CancellationToken cancellation;
    private int costOfDealt;

    public SampleLanes Holding(LikelihoodSurface next, CancellationToken token)
    {
        cancellation = token;
        if (sample == next)
        {
            return this;
        }

        (sample, costOfDealt) = (null, CostOfTurn);
        copied.Reset(next.Dimension, next.Constants);
        dealt.Reset(next.Dimension, next.Constants);
        foreach (var group in next.Groups)
        {
            var rounds = (group.Count + Lanes - 1) / Lanes;
            costOfDealt += rounds;
            dealt.Add(group.Kernels, rounds).Deal(group);
            if (next.PointCount <= MostPointsCopied)
            {
                copied.Add(group.Kernels, group.Count).Share(group.Features, group.Weights);
            }
        }

        sample = next;
        return this;
    }

    public void Differentiate(double* points, double* jets, uint lanes) =>
        Evaluate(points, jets, lanes, 1 + sample!.Dimension + Triangle.Size(sample.Dimension));

    public void Values(double* points, double* values, uint lanes) => Evaluate(points, values, lanes, rows: 1);

    private static void Run(LaneLikelihood<double> likelihood, double* points, double* results, int rows)
    {
        if (rows == 1)
        {
            likelihood.Values(points, results);
        }
        else
        {
            likelihood.Differentiate(points, results, 1);
        }
    }

    private void Evaluate(double* points, double* results, uint lanes, int rows)
    {
        if (sample!.PointCount <= Math.Min(MostPointsCopied, BitOperations.PopCount(lanes) * costOfDealt))
        {
            Run(copied, points, results, rows);
            return;
        }

        var point = stackalloc double[sample.Dimension * Lanes];
        var parts = stackalloc double[rows * Lanes];
        for (; lanes != 0; lanes &= lanes - 1)
        {
            cancellation.ThrowIfCancellationRequested();
            var lane = BitOperations.TrailingZeroCount(lanes);
            for (var i = 0; i < sample.Dimension; i++)
            {
                new Span<double>(point + (i * Lanes), Lanes).Fill(points[(i * Lanes) + lane]);
            }

            Run(dealt, point, parts, rows);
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
