using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>Resamples as counts over the sample's own points, summed exactly.</summary>
internal sealed unsafe class CountedResamples : LaneResamples
{
    private readonly RefitProblem problem;
    private readonly Lazy<SeedTable> table;
    private readonly AlignedBuffer weights;
    private readonly int[] counts;

    public CountedResamples(RefitProblem problem, IRowCounts source, Seeds seeds)
        : base(problem)
    {
        (this.problem, Source, Seeds) = (problem, source, seeds);
        (weights, counts) = (new AlignedBuffer(problem.Terms.PointCount), new int[problem.Data.Rows.Length]);
        table = new(() => new SeedTable(problem, problem.Terms.Groups, seeds));
        foreach (var group in problem.Terms.Groups)
        {
            Likelihood.Add(group.Kernels, group.Count);
        }
    }

    public IRowCounts Source { get; set; }

    public override Seeds Seeds { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Load(int index, int lane)
    {
        Source.Fill(index, counts);
        problem.Terms.Weigh(counts, weights.Span);
        var groups = problem.Terms.Groups;
        for (int group = 0, first = 0; group < groups.Length; first += groups[group++].Count)
        {
            Likelihood[group].Load(lane, groups[group].Features, weights.Span.Slice(first, groups[group].Count));
        }
    }

    public override Shortlist Score() => table.Value.Score(weights.Pointer);
}
