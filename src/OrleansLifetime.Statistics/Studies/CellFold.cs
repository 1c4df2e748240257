using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics;
using OrleansLifetime.Numerics.Summaries;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>
/// Summarises one cell as its replicas are added in order. They are summed in segments of a fixed length, and the
/// segments are joined in order, so a segment may be folded anywhere and appended whole: the bits are the same.
/// </summary>
internal sealed class CellFold
{
    /// <summary>
    /// Part of the numerics, since it decides the rounding. It divides <see cref="CellMedians.MostReplicas"/>.
    /// </summary>
    public const int SegmentReplicas = 2000;

    private const byte Format = 1;

    // Fourth powers of values beyond this, or below its reciprocal, are taken in a unit near the true value.
    private const double Extreme = 1e30;

    private readonly StudySpecification study;
    private readonly StudyCell cell;
    private readonly double[] truths;
    private readonly double[] units;
    private readonly int[] firstColumns;
    private readonly int numericsVersion;
    private Sums? earlier;
    private Sums segment;

    /// <param name="medians">Where values are kept for exact medians. Apart from them, memory is constant.</param>
    /// <param name="numericsVersion">That with which the study began. What version 1 reported of its replicas stays as it was.</param>
    public CellFold(
        StudySpecification study, int cell, CellMedians medians, int numericsVersion = NumericsVersion.Current)
    {
        (this.study, this.cell, Medians, this.numericsVersion) = (study, study.Cells[cell], medians, numericsVersion);
        truths = [.. study.TrueValues(cell)];
        units = Array.ConvertAll(truths, truth => Math.Abs(truth) is > Extreme or < 1 / Extreme && numericsVersion > 1 ? Magnitude.UnitOf(truth) : 1);
        firstColumns = [.. study.Arms.Select((_, arm) => study.Arms.Take(arm).Sum(before => before.Columns))];
        segment = NoSums();
    }

    public int Cell => cell.Index;

    public int Replicas { get; private set; }

    public CellMedians Medians { get; }

    /// <summary>Whether the next replica is the first of a segment. Version 1 has no segments.</summary>
    public bool IsBetweenSegments => numericsVersion > 1 && Replicas % SegmentReplicas == 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReplicaResult result)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Cell, cell.Index);
        CloseSegment();
        Replicas++;
        var arm = 0;
        for (var ofArm = result; ofArm is not null; ofArm = ofArm.Next)
        {
            Add(arm++, ofArm);
        }

        segment.Contrasts?.Add(result, truths, units);
    }

    /// <summary>A fold that was given one segment's replicas, for <see cref="AppendSegment"/>.</summary>
    public byte[] SegmentToBytes() => StoredBytes.Write(Format, writer =>
    {
        Array.ForEach(segment.Arms, sums => sums.Write(writer));
        segment.Contrasts?.Write(writer);
        Medians.Write(writer);
    });

    /// <summary>Adds the next segment, whose fold kept the same columns.</summary>
    public void AppendSegment(byte[] bytes)
    {
        CloseSegment();
        segment = StoredBytes.Read(bytes, Format, "sums", reader =>
        {
            var sums = NoSums();
            Array.ForEach(sums.Arms, arm => arm.Read(reader));
            sums.Contrasts?.Read(reader);
            Medians.Append(reader);
            return sums;
        });
        Replicas += segment.Arms[0].Replicas;
    }

    /// <summary>The summary so far; more replicas may be added afterwards.</summary>
    /// <param name="quartiles">Those of every column, or none to leave the medians undefined.</param>
    public CellSummary Summarise(IReadOnlyList<Quartiles> quartiles)
    {
        var (arms, contrasts) = earlier is null ? segment : NoSums().Append(earlier).Append(segment);
        Quartiles Of(int column) => quartiles.Count > 0 ? quartiles[column] : Quartiles.Of(null);
        EstimateSummary[] estimates =
        [
            .. from arm in study.Arms.Index()
               from each in arms[arm.Index].Estimates.Index()
               let t = each.Index
               let summary = each.Item.Summarise(study.TargetNames[t], truths[t], units[t], Of(ColumnOf(arm.Index, t)), assumesNormal: numericsVersion == 1)
                              select summary with
               {
                   Estimator = arm.Item.NamedEstimator,
                   MeanRelativeError = summary.Infinite > 0 ? null : contrasts?.MeanRelativeError(arm.Index, t, truths[t] / units[t]),
               },
        ];
        IntervalSummary[] intervals =
        [
            .. from arm in study.Arms.Index()
               from each in arms[arm.Index].Intervals.Index()
               let t = each.Index / arm.Item.Methods.Count
               let m = each.Index % arm.Item.Methods.Count
               select each.Item.Summarise(study.TargetNames[t], arm.Item.Methods[m].Name, truths[t], units[t], Of(ColumnOf(arm.Index, t) + 1 + m)) with
               {
                   Estimator = arm.Item.NamedEstimator,
               },
        ];
        var ranks = arms.Length > 1 ? EstimatorRanks.Of(estimates, contrasts!, units) : null;
        var refits = arms.Aggregate(default(RefitTally), (sum, arm) => sum + arm.Refits);
        return new CellSummary
        {
            Cell = cell.Index,
            Setting = cell.Setting,
            SampleSize = cell.SampleSize,
            Truth = cell.Truth,
            Replicas = Replicas,
            Failed = arms.Max(sums => sums.Statuses[(int)FitStatus.NoMaximum]),
            Spikes = arms.Max(sums => sums.Spikes),
            OnBoundary = arms.Max(sums => sums.Statuses[(int)FitStatus.Boundary]),
            NotIdentified = arms.Max(sums => sums.Statuses[(int)FitStatus.NotIdentified]),
            CensoredShare = Finite(arms[0].Censored / ((double)Replicas * cell.SampleSize)),
            Fits = ((long)Replicas * arms.Length) + refits.Refits,
            RefitsWithoutEstimate = refits.WithoutEstimate,
            Estimates = estimates,
            Intervals = intervals,
            Audit = new AuditSummary(refits.Audited, refits.Improved),
            Estimators = study.Estimators?.Zip(arms, (estimator, sums) => Summarise(estimator, sums, ranks)).ToList(),
            Ranks = ranks,
        };
    }

    internal static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static EstimatorSummary Summarise(Estimator estimator, CellSums sums, List<RankSummary>? ranks) => new(
        estimator,
        sums.Statuses[(int)FitStatus.NoMaximum],
        sums.Spikes,
        sums.Statuses[(int)FitStatus.Boundary],
        sums.Statuses[(int)FitStatus.NotIdentified],
        ranks?.Where(row => row.Estimator == estimator).Sum(row => row.Rank));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int arm, ReplicaResult result)
    {
        var (sums, side) = (segment.Arms[arm], study.Intervals.Side);
        sums.Count(result);
        for (var t = 0; t < result.Targets.Length && !result.Failed; t++)
        {
            var (target, column) = (result.Targets[t], ColumnOf(arm, t));
            sums.Estimates[t].Add(target, truths[t], units[t]);
            Medians.Add(column, result.Replica, target.Estimate);
            for (var m = 0; m < target.Intervals.Length; m++)
            {
                var width = IntervalFold.Width(target.Estimate, target.Intervals[m], side);
                sums.Intervals[(t * target.Intervals.Length) + m].Add(target.Intervals[m], width / units[t], truths[t]);
                Medians.Add(column + 1 + m, result.Replica, width);
            }
        }
    }

    /// <summary>That of a target's estimates, which those of its widths follow.</summary>
    private int ColumnOf(int arm, int target) => firstColumns[arm] + (target * (1 + study.Arms[arm].Methods.Count));

    private Sums NoSums() => new(
        [.. study.Arms.Select(arm => new CellSums(truths.Length, arm.Methods.Count))],
        study.Estimators is { Count: var count } ? new ContrastSums(count, truths.Length) : null);

    private void CloseSegment()
    {
        if (IsBetweenSegments && Replicas > 0)
        {
            earlier = earlier?.Append(segment) ?? segment;
            segment = NoSums();
        }
    }

    /// <param name="Contrasts">Null in a study that compares no estimators.</param>
    private sealed record Sums(CellSums[] Arms, ContrastSums? Contrasts)
    {
        public Sums Append(Sums later)
        {
            for (var arm = 0; arm < Arms.Length; arm++)
            {
                Arms[arm].Append(later.Arms[arm]);
            }

            Contrasts?.Append(later.Contrasts!);
            return this;
        }
    }
}
