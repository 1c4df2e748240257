using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>
/// The cell in which something befell the largest share of the replicas, and the methods that it notably befell in
/// any.
/// </summary>
internal sealed record WorstCell(int Count, int Replicas, int SampleSize, string[] Methods)
{
    public static WorstCell? Of(WorstCell? earlier, WorstCell? later)
    {
        if (earlier is null || later is null)
        {
            return earlier ?? later;
        }

        var worse = (double)later.Count / later.Replicas > (double)earlier.Count / earlier.Replicas ? later : earlier;
        return worse with { Methods = [.. earlier.Methods.Union(later.Methods)] };
    }
}

/// <summary>
/// All that a study's warnings need to know of some consecutive cells, so that nobody must hold every cell at once.
/// </summary>
internal sealed record CellTotals
{
    // What happens to fewer replicas than this moves no summary by much, and is still counted in the results.
    private const double NotableShare = 0.05;

    public long Replicas { get; init; }

    public long Failed { get; init; }

    public long Spikes { get; init; }

    public bool LeftOutSpikes { get; init; }

    public string[] TargetsThatRanOff { get; init; } = [];

    public RefitTally Refits { get; init; }

    /// <summary>By estimator, in the study's order; empty without several.</summary>
    public double[] RankSums { get; init; } = [];

    public WorstCell? OnBoundary { get; init; }

    public WorstCell? NotIdentified { get; init; }

    /// <summary>One for each of <see cref="StudyWarnings.IntervalDoubts"/>.</summary>
    public WorstCell?[] OfIntervals { get; init; } = new WorstCell?[StudyWarnings.IntervalDoubts.Count];

    public static CellTotals Of(IEnumerable<CellSummary> cells) =>
        cells.Select(Of).Aggregate(new CellTotals(), (sum, next) => sum.Append(next));

    public CellTotals Append(CellTotals later) => new()
    {
        Replicas = Replicas + later.Replicas,
        Failed = Failed + later.Failed,
        Spikes = Spikes + later.Spikes,
        LeftOutSpikes = LeftOutSpikes || later.LeftOutSpikes,
        TargetsThatRanOff = [.. TargetsThatRanOff.Union(later.TargetsThatRanOff)],
        Refits = Refits + later.Refits,
        RankSums = RankSums.Length == 0 ? later.RankSums : later.RankSums.Length == 0 ? RankSums : [.. RankSums.Zip(later.RankSums, (a, b) => a + b)],
        OnBoundary = WorstCell.Of(OnBoundary, later.OnBoundary),
        NotIdentified = WorstCell.Of(NotIdentified, later.NotIdentified),
        OfIntervals = [.. OfIntervals.Zip(later.OfIntervals, WorstCell.Of)],
    };

    private static CellTotals Of(CellSummary cell)
    {
        bool IsNotable(int count) => count > NotableShare * cell.Replicas;
        WorstCell? IfNotable(int count, params IEnumerable<string> methods) =>
            IsNotable(count) ? new(count, cell.Replicas, cell.SampleSize, [.. methods.Distinct()]) : null;

        return new CellTotals
        {
            Replicas = cell.Replicas,
            Failed = cell.Failed,
            Spikes = cell.Spikes,
            LeftOutSpikes = cell.Intervals.Any(row => row.WithSpikesLeftOut > 0),
            TargetsThatRanOff = [.. cell.Estimates.Where(row => row.RanOff > 0).Select(row => row.Target).Distinct()],
            Refits = new RefitTally(
                cell.Fits - ((long)cell.Replicas * (cell.Estimators?.Count ?? 1)), cell.RefitsWithoutEstimate, cell.Audit.Checked, cell.Audit.Improved),
            RankSums = [.. (cell.Estimators ?? []).Select(each => each.RankSum).OfType<double>()],
            OnBoundary = IfNotable(cell.OnBoundary),
            NotIdentified = IfNotable(cell.NotIdentified),
            OfIntervals = [.. StudyWarnings.IntervalDoubts.Select(doubt => IfNotable(
                cell.Intervals.Select(row => doubt.Count(cell, row)).DefaultIfEmpty().Max(),
                cell.Intervals.Where(row => IsNotable(doubt.Count(cell, row))).Select(row => row.Label)))],
        };
    }
}
