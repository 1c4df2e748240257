using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>Case resamples as weights on the nodes of a <see cref="Compression"/>.</summary>
internal sealed unsafe class CompressedResamples<T> : LaneResamples<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Compression compression;
    private readonly CaseDraws draws;
    private readonly Lazy<SeedTable>? table;
    private readonly AlignedBuffer weights;

    /// <param name="table">Of the compression's nodes; null for exploring, which scores no seed.</param>
    public CompressedResamples(RefitSpace problem, Compression compression, CaseDraws draws, Lazy<SeedTable>? table)
        : base(problem)
    {
        (this.compression, this.draws, this.table) = (compression, draws, table);
        (weights, Interpolates) = (new AlignedBuffer(compression.PaddedNodeCount), true);
        foreach (var (nodes, rule, _, _) in compression.Sets)
        {
            Likelihood.Add(nodes.Kernels, nodes.Count, probed: true).Share(nodes.Features, nodes.Weights, rule?.LastCoefficients);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Load(int index, int lane)
    {
        var sets = compression.Sets;
        var next = weights.Pointer;
        compression.Weigh(draws, index, next);
        for (var group = 0; group < sets.Length; next += sets[group++].Nodes.Count)
        {
            Likelihood[group].Reweigh(lane, next);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Shortlist Score() => table!.Value.Score(weights.Span[..compression.NodeCount]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Roughness(int lane) => Likelihood.ProbeSize(lane) / compression.ProbeLimit;
}
