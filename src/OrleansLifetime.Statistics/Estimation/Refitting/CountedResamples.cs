using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>Resamples as counts over the sample's own points, summed exactly.</summary>
internal sealed class CountedResamples<T> : LaneResamples<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RefitProblem problem;
    private readonly ResampledPoints resample;
    private readonly Lazy<SeedTable>? table;

    /// <param name="table">Of the sample's points; null for exploring, which scores no seed.</param>
    public CountedResamples(RefitProblem problem, ResampledPoints resample, Lazy<SeedTable>? table)
        : base(problem)
    {
        (this.problem, this.resample, this.table) = (problem, resample, table);
        foreach (var group in problem.Terms.Groups)
        {
            Likelihood.Add(group.Kernels, group.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Load(int index, int lane)
    {
        resample.Select(index);
        var groups = problem.Terms.Groups;
        var points = resample.Points;
        for (int group = 0, firstPoint = 0, first = 0; group < groups.Length; firstPoint += groups[group++].Count)
        {
            var end = group + 1 == groups.Length ? points.Length : points.BinarySearch(firstPoint + groups[group].Count);
            end = end < 0 ? ~end : end;
            Likelihood[group].Load(lane, groups[group], points[first..end], firstPoint, resample.Weights[first..end]);
            first = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Score(ReadOnlySpan<int> indices, Span<Shortlist> shortlists)
    {
        foreach (var index in indices)
        {
            resample.Select(index);
            table!.Value.Add(resample.Points, resample.Weights);
        }

        table!.Value.Score(shortlists);
    }
}
