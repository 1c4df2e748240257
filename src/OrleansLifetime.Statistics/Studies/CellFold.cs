using OrleansLifetime.Numerics;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>Summarises one cell as its replicas are added. The same replicas in the same order give the same bits.</summary>
internal sealed class CellFold
{
    private readonly StudyCell cell;
    private readonly EstimateFold[] estimates;
    private readonly IntervalFold[][] intervals;
    private readonly int[] statuses = new int[Enum.GetValues<FitStatus>().Length];
    private RefitTally refits;
    private long censored;
    private int spikes;

    /// <param name="medians">Whether to keep each estimate and width (8 bytes) for exact medians. Without them memory is constant.</param>
    /// <param name="numericsVersion">That with which the study began. What version 1 reported of its replicas stays as it was.</param>
    public CellFold(StudySpecification study, int cell, bool medians = true, int numericsVersion = NumericsVersion.Current)
    {
        this.cell = study.Cells[cell];
        var targets = study.TargetNames.Zip(study.TrueValues(cell), (name, truth) => (Name: name, Truth: truth)).ToArray();
        estimates = [.. targets.Select(target => new EstimateFold(target.Name, target.Truth, medians, assumesNormal: numericsVersion == 1))];
        intervals = [.. targets.Select(target =>
            study.Methods.Select(method => new IntervalFold(target.Name, method.Name, study.Intervals.Side, target.Truth, medians)).ToArray())];
    }

    public int Replicas { get; private set; }

    public void Add(ReplicaResult result)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Cell, cell.Index);
        Replicas++;
        statuses[(int)result.Status]++;
        refits += result.Refits;
        censored += result.Censored;
        spikes += result.IsSpike ? 1 : 0;
        for (var t = 0; t < result.Targets.Length && !result.Failed; t++)
        {
            var target = result.Targets[t];
            estimates[t].Add(target);
            for (var m = 0; m < target.Intervals.Length; m++)
            {
                intervals[t][m].Add(target.Estimate, target.Intervals[m]);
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
        Failed = statuses[(int)FitStatus.NoMaximum],
        Spikes = spikes,
        OnBoundary = statuses[(int)FitStatus.Boundary],
        NotIdentified = statuses[(int)FitStatus.NotIdentified],
        CensoredShare = Finite(censored / ((double)Replicas * cell.SampleSize)),
        Fits = Replicas + refits.Refits,
        RefitsWithoutEstimate = refits.WithoutEstimate,
        Estimates = [.. estimates.Select(fold => fold.Summarise())],
        Intervals = [.. intervals.SelectMany(folds => folds).Select(fold => fold.Summarise())],
        Audit = new AuditSummary(refits.Audited, refits.Improved),
    };

    internal static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
