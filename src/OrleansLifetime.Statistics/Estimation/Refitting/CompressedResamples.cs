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
    private readonly double inverseProbeLimit;
    private int nextScored;
    private int scoredCount;

    /// <param name="table">Of the compression's nodes; null for exploring, which scores no seed.</param>
    public CompressedResamples(RefitSpace problem, Compression compression, CaseDraws draws, Lazy<SeedTable>? table)
        : base(problem)
    {
        (this.compression, this.draws, this.table) = (compression, draws, table);
        (weights, Interpolates) = (new AlignedBuffer((SeedTable.Block + 1) * compression.PaddedNodeCount), true);
        inverseProbeLimit = 1 / compression.ProbeLimit;
        foreach (var (nodes, rule, _, _) in compression.Sets)
        {
            Likelihood.Add(nodes.Kernels, nodes.Count, probed: true).Share(nodes.Features, nodes.Weights, rule?.LastCoefficients);
        }
    }

    public override void Prepare() => (nextScored, scoredCount) = (0, 0);

    /// <summary>A resample that has just been scored need not be drawn again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Load(int index, int lane)
    {
        var sets = compression.Sets;
        var next = WeightsOf(nextScored);
        if (nextScored < scoredCount)
        {
            nextScored++;
        }
        else
        {
            compression.Weigh(draws, index, next);
        }

        for (var group = 0; group < sets.Length; next += sets[group++].Nodes.Count)
        {
            Likelihood[group].Reweigh(lane, next);
        }
    }

    /// <summary>All are drawn before any is scored, since the basis and the table would not share the first-level cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Score(ReadOnlySpan<int> indices, Span<Shortlist> shortlists)
    {
        (nextScored, scoredCount) = (0, indices.Length);
        var seeds = table!.Value;
        for (var i = 0; i < indices.Length; i++)
        {
            compression.Weigh(draws, indices[i], WeightsOf(i));
        }

        for (var i = 0; i < indices.Length; i++)
        {
            seeds.Add(new ReadOnlySpan<double>(WeightsOf(i), compression.NodeCount));
        }

        seeds.Score(shortlists);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Roughness(int lane) => Likelihood.ProbeSize(lane) * inverseProbeLimit;

    private double* WeightsOf(int place) => weights.Pointer + (place * compression.PaddedNodeCount);
}
