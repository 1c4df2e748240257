using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics;
using OrleansLifetime.Numerics.Summaries;
using OrleansLifetime.Statistics.Fitting;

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

    private readonly StudySpecification study;
    private readonly StudyCell cell;
    private readonly double[] truths;
    private readonly int numericsVersion;
    private CellSums? earlier;
    private CellSums segment;

    /// <param name="medians">Where values are kept for exact medians. Apart from them, memory is constant.</param>
    /// <param name="numericsVersion">That with which the study began. What version 1 reported of its replicas stays as it was.</param>
    public CellFold(
        StudySpecification study, int cell, CellMedians medians, int numericsVersion = NumericsVersion.Current)
    {
        (this.study, this.cell, Medians, this.numericsVersion) = (study, study.Cells[cell], medians, numericsVersion);
        truths = [.. study.TrueValues(cell)];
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
        segment.Count(result);
        var (methods, side) = (study.Methods.Count, study.Intervals.Side);
        for (var t = 0; t < result.Targets.Length && !result.Failed; t++)
        {
            var target = result.Targets[t];
            segment.Estimates[t].Add(target, truths[t]);
            Medians.Add(ColumnOf(t), result.Replica, target.Estimate);
            for (var m = 0; m < target.Intervals.Length; m++)
            {
                var width = IntervalFold.Width(target.Estimate, target.Intervals[m], side);
                segment.Intervals[(t * methods) + m].Add(target.Intervals[m], width, truths[t]);
                Medians.Add(ColumnOf(t) + 1 + m, result.Replica, width);
            }
        }
    }

    /// <summary>A fold that was given one segment's replicas, for <see cref="AppendSegment"/>.</summary>
    public byte[] SegmentToBytes() => StoredBytes.Write(Format, writer =>
    {
        segment.Write(writer);
        Medians.Write(writer);
    });

    /// <summary>Adds the next segment, whose fold kept the same columns.</summary>
    public void AppendSegment(byte[] bytes)
    {
        CloseSegment();
        segment = StoredBytes.Read(bytes, Format, "sums", reader =>
        {
            var sums = NoSums().Read(reader);
            Medians.Append(reader);
            return sums;
        });
        Replicas += segment.Replicas;
    }

    /// <summary>The summary so far; more replicas may be added afterwards.</summary>
    /// <param name="quartiles">Those of every column, or none to leave the medians undefined.</param>
    public CellSummary Summarise(IReadOnlyList<Quartiles> quartiles)
    {
        var sums = earlier is null ? segment : NoSums().Append(earlier).Append(segment);
        var (names, methods) = (study.TargetNames, study.Methods);
        Quartiles Of(int column) => quartiles.Count > 0 ? quartiles[column] : Quartiles.Of(null);

        return new CellSummary
        {
            Cell = cell.Index,
            Setting = cell.Setting,
            SampleSize = cell.SampleSize,
            Truth = cell.Truth,
            Replicas = Replicas,
            Failed = sums.Statuses[(int)FitStatus.NoMaximum],
            Spikes = sums.Spikes,
            OnBoundary = sums.Statuses[(int)FitStatus.Boundary],
            NotIdentified = sums.Statuses[(int)FitStatus.NotIdentified],
            CensoredShare = Finite(sums.Censored / ((double)Replicas * cell.SampleSize)),
            Fits = Replicas + sums.Refits.Refits,
            RefitsWithoutEstimate = sums.Refits.WithoutEstimate,
            Estimates = [.. sums.Estimates.Select((fold, t) =>
                fold.Summarise(names[t], truths[t], Of(ColumnOf(t)), assumesNormal: numericsVersion == 1))],
            Intervals = [.. sums.Intervals.Select((fold, i) =>
            {
                var (t, m) = Math.DivRem(i, methods.Count);
                return fold.Summarise(names[t], methods[m].Name, truths[t], Of(ColumnOf(t) + 1 + m));
            })],
            Audit = new AuditSummary(sums.Refits.Audited, sums.Refits.Improved),
        };
    }

    internal static double? Finite(double value) => double.IsFinite(value) ? value : null;

    /// <summary>That of a target's estimates, which those of its widths follow.</summary>
    private int ColumnOf(int target) => target * (1 + study.Methods.Count);

    private CellSums NoSums() => new(truths.Length, study.Methods.Count);

    private void CloseSegment()
    {
        if (IsBetweenSegments && Replicas > 0)
        {
            earlier = earlier?.Append(segment) ?? segment;
            segment = NoSums();
        }
    }
}
