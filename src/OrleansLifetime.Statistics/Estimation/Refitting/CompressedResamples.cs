using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>Case resamples as weights on the nodes of a <see cref="Compression"/>.</summary>
internal sealed unsafe class CompressedResamples : LaneResamples
{
    private readonly Compression compression;
    private readonly CaseDraws draws;
    private readonly SeedTable table;
    private readonly AlignedBuffer weights;
    private readonly TermPoints[] nodes;

    public CompressedResamples(RefitProblem problem, Compression compression, CaseDraws draws, Seeds seeds)
        : base(problem)
    {
        (this.compression, this.draws, weights) = (compression, draws, new AlignedBuffer(compression.PaddedNodeCount));
        nodes = Array.ConvertAll(compression.Sets, set => set.Nodes);
        table = new SeedTable(problem, nodes, seeds);
        foreach (var set in compression.Sets)
        {
            Likelihood.Add(set.Nodes.Kernels, set.Nodes.Count, probed: true).Share(set.Nodes.Features, set.Nodes.Weights, set.Rule?.LastCoefficients);
        }
    }

    public override Seeds Seeds => table.Seeds;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Load(int index, int lane)
    {
        var next = weights.Pointer;
        compression.Weigh(draws.DrawRows(index), draws.Units, next);
        for (var group = 0; group < nodes.Length; next += nodes[group++].Count)
        {
            Likelihood[group].Reweigh(lane, next);
        }
    }

    public override Shortlist Score() => table.Score(weights.Pointer);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Roughness(int lane) => Likelihood.ProbeSize(lane) / compression.ProbeLimit;
}
