using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>Samples with times of their own, as studies and parametric bootstraps draw them, or their stand-ins.</summary>
internal sealed unsafe class SimulatedResamples<T> : LaneResamples<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RefitSpace problem;
    private readonly SampleBatch batch;
    private readonly Knots? knots;
    private readonly Lazy<SeedTable>? table;
    private readonly AlignedBuffer weights;
    private int loaded;

    /// <param name="knots">Null where the first seed serves as well as any.</param>
    /// <param name="table">Of those knots.</param>
    public SimulatedResamples(RefitSpace problem, SampleBatch batch, Knots? knots, Lazy<SeedTable>? table)
        : base(problem)
    {
        (this.problem, this.batch, this.knots, this.table) = (problem, batch, knots, table);
        (weights, HasRoughScores) = (new AlignedBuffer(knots?.Count ?? 0), true);
    }

    public override void Prepare()
    {
        Likelihood.Reset(problem.Dimension, problem.Space.Constants);
        foreach (var group in batch.Groups)
        {
            Likelihood.Add(group.Kernels, group.Longest);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Load(int index, int lane)
    {
        loaded = index;
        for (var i = 0; i < batch.Groups.Count; i++)
        {
            var group = batch.Groups[i];
            Likelihood[i].Load(lane, group.Features(index), group.Count, group.Weights(index));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Shortlist Score()
    {
        if (knots is null)
        {
            return Shortlist.FirstSeedOnly;
        }

        knots.Weigh(batch, loaded, weights.Span);
        return table!.Value.Score(weights.Span);
    }
}
