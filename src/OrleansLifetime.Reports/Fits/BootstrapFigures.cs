using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Reports.Fits;

/// <summary>Each target's bootstrap distribution, with every method's limits marked.</summary>
internal static class BootstrapFigures
{
    private const int Bins = 36;

    public static IEnumerable<Figure> Of(BootstrapResult result) =>
        result.Targets.Select(target => Of(target, [.. result.Intervals.Where(interval => interval.Target == target.Target && interval.Exists())])).OfType<Figure>();

    private static Figure? Of(TargetReplicates target, List<Interval> intervals)
    {
        double[] sorted = [.. target.Replicates.Where(double.IsFinite).Order()];
        if (sorted.Length == 0 || sorted[0] == sorted[^1])
        {
            return null;
        }

        var scale = Scale.Suiting(target.Target, sorted[0] > 0 ? Spread.Centile(sorted, 2.5) : sorted[0], Spread.Centile(sorted, 97.5));
        var positions = Array.ConvertAll(sorted, value => scale.Position(value));
        var marks = intervals.SelectMany(LimitsOf).Append(target.Estimate).Select(scale.Position).ToList();
        var (from, to) = Spread.Bulk(positions, [.. marks]);
        if (!(to > from))
        {
            return null;
        }

        var breaks = Spread.Evenly(from, to, Bins + 1);
        var counts = positions.Where(position => position >= from && position < to).CountBy(position => Math.Min(Bins - 1, (int)(Bins * (position - from) / (to - from)))).ToList();
        var chart = new Chart(scale with { From = scale.Value(from), To = scale.Value(to) }, Scale.Linear("Resamples", 0))
            .Boxes(null, counts.Select(bin => (scale.Value(breaks[bin.Key]), 0.0, scale.Value(breaks[bin.Key + 1]), (double)bin.Value)), Pen.Data)
            .Verticals("Estimate", [target.Estimate], Pen.Data with { Thickness = 1.6 });
        foreach (var (index, interval) in intervals.Index())
        {
            chart.Verticals(EnumText.NameOf(interval.Method), LimitsOf(interval), Pen.Series(index));
        }

        var (beyond, missing) = (sorted.Length - counts.Sum(bin => bin.Value), target.Replicates.Length - sorted.Length);
        var caption = $"Bootstrap distribution of {target.Target} from {NumberText.Count(target.Replicates.Length, "resample")}"
            + (intervals.Count > 0 ? $", with {NumberText.Brief(100 * intervals[0].Level, 6)}% limits." : ".")
            + (beyond > 0 ? $" Beyond the axis: {beyond}." : "")
            + (missing > 0 ? $" Without a finite estimate: {missing}." : "")
            + (marks.Exists(position => !double.IsFinite(position)) ? " A limit at the end of the target's range is off this axis." : "");
        return new Figure($"bootstrap {target.Target}", caption, chart);
    }

    private static IEnumerable<double> LimitsOf(Interval interval) => interval.Side switch
    {
        Side.Lower => [interval.Lower],
        Side.Upper => [interval.Upper],
        _ => [interval.Lower, interval.Upper],
    };
}
