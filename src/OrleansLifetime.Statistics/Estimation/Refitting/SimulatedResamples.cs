using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>Samples with times of their own, as studies and parametric bootstraps draw them, or their stand-ins.</summary>
internal sealed class SimulatedResamples<T> : LaneResamples<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RefitSpace problem;
    private readonly SampleBatch batch;
    private readonly Knots? knots;
    private readonly Lazy<SeedTable>? table;
    private readonly double[] weights;

    /// <param name="knots">Null where the first seed serves as well as any.</param>
    /// <param name="table">Of those knots.</param>
    public SimulatedResamples(RefitSpace problem, SampleBatch batch, Knots? knots, Lazy<SeedTable>? table)
        : base(problem)
    {
        (this.problem, this.batch, this.knots, this.table) = (problem, batch, knots, table);
        (weights, HasRoughScores) = (new double[knots?.Count ?? 0], true);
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
        for (var i = 0; i < batch.Groups.Count; i++)
        {
            var group = batch.Groups[i];
            Likelihood[i].Load(lane, group.Features(index), group.Count, group.Weights(index));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Score(ReadOnlySpan<int> indices, Span<Shortlist> shortlists)
    {
        if (knots is null)
        {
            shortlists.Fill(Shortlist.FirstSeedOnly);
            return;
        }

        foreach (var index in indices)
        {
            knots.Weigh(batch, index, weights);
            table!.Value.Add(weights);
        }

        table!.Value.Score(shortlists);
    }
}
