using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Reports.Fits;

/// <summary>Each target's bootstrap distribution, with every method's limits marked.</summary>
internal static class BootstrapFigures
{
    private const int Bins = 36;

    public static IEnumerable<Figure> Of(AnalysisResult result) => result.Estimates
        .Zip(result.Bootstrap?.Replicates ?? [], (each, replicates) => Of(each.Target, each.Result, replicates, result.Request.Intervals))
        .OfType<Figure>();

    private static Figure? Of(Target target, TargetResult result, Replicate[] replicates, IntervalOptions wanted)
    {
        double[] LimitsOf(Interval interval) => wanted.Side switch
        {
            Side.Lower => [interval.Lower.Value],
            Side.Upper => [interval.Upper.Value],
            Side.Two => [interval.Lower.Value, interval.Upper.Value],
        };

        var intervals = wanted.Methods.Zip(result.Intervals).Where(each => each.First.Requires(Needs.OuterRefits) && each.Second.Exists)
            .Select(each => (each.First.Name, Limits: LimitsOf(each.Second))).ToList();
        double[] sorted = [.. replicates.Select(replicate => replicate.Value).Where(value => !double.IsNaN(value) && !target.IsAtEdge(value)).Order()];
        if (sorted.Length == 0 || sorted[0] == sorted[^1])
        {
            return null;
        }

        var scale = Scale.Suiting(target.Name, sorted[0] > 0 ? Spread.Centile(sorted, 2.5) : sorted[0], Spread.Centile(sorted, 97.5));
        var positions = Array.ConvertAll(sorted, value => scale.Position(value));
        var marks = intervals.SelectMany(interval => interval.Limits).Append(result.Estimate).Select(scale.Position).ToList();
        var (from, to) = Spread.Bulk(positions, [.. marks]);
        if (!(to > from))
        {
            return null;
        }

        var breaks = Spread.Evenly(from, to, Bins + 1);
        var counts = positions.Where(position => position >= from && position < to).CountBy(position => Math.Min(Bins - 1, (int)(Bins * (position - from) / (to - from)))).ToList();
        var chart = new Chart(scale with { From = scale.Value(from), To = scale.Value(to) }, Scale.Linear("Resamples", 0))
            .Boxes(null, counts.Select(bin => (scale.Value(breaks[bin.Key]), 0.0, scale.Value(breaks[bin.Key + 1]), (double)bin.Value)), Pen.Data)
            .Verticals("Estimate", [result.Estimate], Pen.Data with { Thickness = 1.6 });
        foreach (var (index, interval) in intervals.Index())
        {
            chart.Verticals(interval.Name, interval.Limits, Pen.Series(index));
        }

        var (beyond, missing) = (sorted.Length - counts.Sum(bin => bin.Value), replicates.Length - sorted.Length);
        var caption = $"Bootstrap distribution of {target.Name} from {NumberText.Count(replicates.Length, "resample")}"
            + (intervals.Count > 0 ? $", with {NumberText.Brief(100 * wanted.Level, 6)}% limits." : ".")
            + (beyond > 0 ? $" Beyond the axis: {beyond}." : "")
            + (missing > 0 ? $" Without a finite estimate: {missing}." : "")
            + (marks.Exists(position => !double.IsFinite(position)) ? " A limit at the end of the target's range is off this axis." : "");
        return new Figure($"bootstrap {target.Name}", caption, chart);
    }
}
