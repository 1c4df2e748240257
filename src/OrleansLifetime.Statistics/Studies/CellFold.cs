using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>Summarises one cell as its replicas are added. The same replicas in the same order give the same bits.</summary>
internal sealed class CellFold
{
    private readonly StudyCell cell;
    private readonly EstimateFold[] estimates;
    private readonly IntervalFold[][] intervals;
    private readonly int[] statuses = new int[Enum.GetValues<ReplicaStatus>().Length];
    private RefitTally refits;
    private long censored;

    /// <param name="medians">Whether to keep each width (8 bytes) for exact medians. Without them memory is constant.</param>
    public CellFold(StudySpecification study, int cell, bool medians = true)
    {
        this.cell = study.Cells[cell];
        var targets = study.TargetNames.Zip(study.TrueValues(cell), (name, truth) => (Name: name, Truth: truth)).ToArray();
        estimates = [.. targets.Select(target => new EstimateFold(target.Name, target.Truth))];
        intervals = [.. targets.Select(target => study.Methods.Select(method => new IntervalFold(target.Name, method, study.Side, target.Truth, medians)).ToArray())];
    }

    public int Replicas { get; private set; }

    /// <summary>Folds results that come by cell and then by replica, with any gaps, holding one cell's widths at a time.</summary>
    public static IReadOnlyList<CellSummary> SummariseAll(StudySpecification study, IEnumerable<ReplicaResult> results)
    {
        using var next = results.GetEnumerator();
        var more = next.MoveNext();
        var summaries = new List<CellSummary>();
        foreach (var cell in study.Cells)
        {
            var fold = new CellFold(study, cell.Index);
            for (; more && next.Current.Cell == cell.Index; more = next.MoveNext())
            {
                fold.Add(next.Current);
            }

            summaries.Add(fold.Summarise());
        }

        return more ? throw new ArgumentException("The results are not in the order of the cells.", nameof(results)) : summaries;
    }

    public void Add(ReplicaResult result)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Cell, cell.Index);
        Replicas++;
        statuses[(int)result.Status]++;
        refits += result.Refits;
        censored += result.Censored;
        for (var t = 0; t < result.Targets.Length; t++)
        {
            var target = result.Targets[t];
            estimates[t].Add(target);
            for (var m = 0; m < target.Limits.Length; m++)
            {
                intervals[t][m].Add(target.Estimate, target.Limits[m]);
            }
        }
    }

    /// <summary>The summary so far; more replicas may be added afterwards.</summary>
    public CellSummary Summarise() => new()
    {
        Cell = cell.Index,
        Setting = cell.Setting,
        SampleSize = cell.SampleSize,
        Truth = cell.Truth,
        Replicas = Replicas,
        Failed = statuses[(int)ReplicaStatus.NoMaximum],
        OnBoundary = statuses[(int)ReplicaStatus.Boundary],
        NotIdentified = statuses[(int)ReplicaStatus.NotIdentified],
        CensoredShare = Finite(censored / ((double)Replicas * cell.SampleSize)),
        Fits = Replicas + refits.Refits,
        RefitsWithoutEstimate = refits.WithoutEstimate,
        Estimates = [.. estimates.Select(fold => fold.Summarise())],
        Intervals = [.. intervals.SelectMany(folds => folds).Select(fold => fold.Summarise())],
        Audit = new AuditSummary(refits.Audited, refits.Improved),
    };

    internal static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
