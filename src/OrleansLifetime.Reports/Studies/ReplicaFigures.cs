using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Studies;
using Setting = OrleansLifetime.Reports.Studies.StudyFigures.Setting;

namespace OrleansLifetime.Reports.Studies;

/// <summary>The figures that need single replicas: zip plots (Morris, White and Crowther 2019) and box plots of standard errors.</summary>
internal static class ReplicaFigures
{
    private const int MostSettings = 3;
    private const int MostReplicas = 10_000;
    private const int MostIntervalsDrawn = 200;

    // The replicas' estimates and intervals that are held at once. The NHG paper's design has 360,000.
    private const int MostValues = 1_000_000;

    /// <summary>The part of a study whose replicas are to be fetched: the first ones of the first settings.</summary>
    public static StudyResult Wanted(StudyResult result)
    {
        var cells = result.Cells.Where(cell => cell.Setting < MostSettings).ToList();
        var most = ReplicasInCell(cells.Sum(cell => cell.Estimates.Count + cell.Intervals.Count));
        return result with { Cells = cells.ConvertAll(cell => cell with { Replicas = Math.Min(cell.Replicas, most) }) };
    }

    /// <summary>How many replicas <see cref="Wanted"/> can come to.</summary>
    public static long MostReplicasFor(StudySpecification study)
    {
        var cells = Math.Min(study.Settings.Count, MostSettings) * study.SampleSizes.Count;
        return (long)cells * Math.Min(study.Replicas, ReplicasInCell(cells * study.Columns));
    }

    public static int MostFor(StudySpecification study) => Math.Min(study.Settings.Count, MostSettings) * study.Columns;

    public static IEnumerable<Figure?> Of(StudyResult result, IReadOnlyList<ReplicaResult> replicas)
    {
        var byCell = replicas.Where(replica => !replica.Failed).ToLookup(replica => replica.Cell);
        foreach (var setting in StudyFigures.Settings(result))
        {
            var smallest = setting.Cells[0];
            foreach (var (t, target) in smallest.Estimates.Index())
            {
                yield return StandardErrors(setting, t, byCell);
                foreach (var (m, row) in smallest.Intervals.Where(row => row.Target == target.Target && target.Truth is not null).Index())
                {
                    var intervals = byCell[smallest.Cell].Select(replica => (replica.Targets[t].Estimate, replica.Targets[t].Intervals[m]));
                    yield return Zip(setting, row, target.Truth!.Value, StudyFigures.LevelOf(result), intervals);
                }
            }
        }
    }

    private static int ReplicasInCell(int rowsOfResults) =>
        Math.Clamp(MostValues / Math.Max(1, rowsOfResults), 1, MostReplicas);

    private static Figure? Zip(Setting setting, IntervalSummary row, double truth, double level, IEnumerable<(double Estimate, Interval Interval)> intervals)
    {
        // How far the truth lies on the way from the estimate to the limit: |z| in the original, but fair to lopsided intervals.
        double Strain((double Estimate, Interval Interval) each) =>
            Math.Abs((truth - each.Estimate) / ((truth < each.Estimate ? each.Interval.From : each.Interval.To) - each.Estimate));
        var ranked = intervals.Where(each => each.Interval.Exists).OrderBy(each => each.Interval.Covers(truth) == false).ThenBy(Strain).Select(each => each.Interval).ToList();
        if (ranked.Count == 0)
        {
            return null;
        }

        var drawn = Thinning.Indices(ranked.Count, MostIntervalsDrawn).Select(i => (Centile: 100 * (i + 0.5) / ranked.Count, Interval: ranked[i])).ToList();
        var (from, to) = Spread.Bulk([.. drawn.SelectMany(each => new[] { each.Interval.From, each.Interval.To })], truth);
        var thickness = Math.Clamp(220.0 / drawn.Count, 1.1, 2.5);
        IEnumerable<(double, double, double, double)> Strokes(bool covering) =>
            drawn.Where(each => each.Interval.Covers(truth) == covering).Select(each => (each.Interval.From, each.Centile, each.Interval.To, each.Centile));
        var chart = new Chart(Scale.Linear($"{row.Target}: {row.Method} interval", from, to), Scale.Linear("Centile of distance from the truth", -1, 101))
            .Segments("Covers", Strokes(true), Pen.Series(5) with { Thickness = thickness })
            .Segments("Misses", Strokes(false), Pen.Series(1) with { Thickness = thickness })
            .Verticals("Truth", [truth], Pen.Data)
            .Horizontal("Nominal", 100 * level, Pen.Guide);
        var size = setting.Cells[0].SampleSize;
        return new Figure(
            $"zip {row.Target} {row.Method} {setting.Name}",
            $"Zip plot of {row.Method} intervals for {row.Target} at n = {size}, {setting.Truth}: {drawn.Count} evenly by rank of {NumberText.Count(ranked.Count)}. The colour should change at the nominal level.",
            chart);
    }

    private static Figure? StandardErrors(Setting setting, int t, ILookup<int, ReplicaResult> byCell)
    {
        (string Name, Func<TargetResult, double> Pick)[] estimators = [("Wald", target => target.WaldSe), ("Bootstrap", target => target.BootstrapSe)];
        double[] Errors(CellSummary cell, Func<TargetResult, double> pick) =>
            [.. byCell[cell.Cell].Select(replica => pick(replica.Targets[t])).Where(error => error > 0 && double.IsFinite(error)).Order()];
        var kinds = estimators.Select(kind => (kind.Name, Samples: Array.ConvertAll(setting.Cells, cell => Errors(cell, kind.Pick))))
            .Where(kind => Array.Exists(kind.Samples, sample => sample.Length > 0)).ToList();
        if (kinds.Count == 0)
        {
            return null;
        }

        var target = setting.Cells[0].Estimates[t].Target;
        var sizes = Scale.Categories("Sample size n", Array.ConvertAll(setting.Cells, cell => NumberText.Exact(cell.SampleSize)));
        var chart = new Chart(sizes, Scale.Logarithmic($"Standard error of {target}"));
        foreach (var (k, (name, samples)) in kinds.Index())
        {
            var shift = 0.44 * (k - ((kinds.Count - 1) / 2.0));
            AddBoxes(chart, name, [.. samples.Select((sample, place) => (Place: place + shift, Sorted: sample)).Where(box => box.Sorted.Length > 0)], Pen.Series(k));
        }

        chart.Points("Actual sd", setting.Cells.Select((cell, place) => ((double)place, cell.Estimates[t].Sd ?? double.NaN)), Pen.Data with { Marker = OxyPlot.MarkerType.Diamond });
        return new Figure(
            $"standard-errors {target} {setting.Name}",
            $"Estimated standard errors of {target} at {setting.Truth}, beside the standard deviation that they estimate. Boxes show the quartiles, and whiskers the 5th and 95th centiles.",
            chart);
    }

    private static void AddBoxes(Chart chart, string name, List<(double Place, double[] Sorted)> boxes, Pen pen)
    {
        const double Half = 0.15;
        chart.Boxes(name, boxes.Select(box => (box.Place - Half, Spread.Centile(box.Sorted, 25), box.Place + Half, Spread.Centile(box.Sorted, 75))), pen);
        chart.Segments(null, boxes.Select(box => (box.Place - Half, Spread.Centile(box.Sorted, 50), box.Place + Half, Spread.Centile(box.Sorted, 50))), pen);
        foreach (var (from, to) in new[] { (5, 25), (75, 95) })
        {
            chart.Segments(null, boxes.Select(box => (box.Place, Spread.Centile(box.Sorted, from), box.Place, Spread.Centile(box.Sorted, to))), pen with { Thickness = 1 });
        }
    }
}
