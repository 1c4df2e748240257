using OrleansLifetime.Numerics.Summaries;
using OrleansLifetime.Statistics.Inference;
using static OrleansLifetime.Statistics.Studies.CellFold;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>Summarises one method's intervals for one target. <paramref name="truth"/> is NaN where there is none.</summary>
internal sealed class IntervalFold(string target, string method, Side side, double truth, bool medians)
{
    private readonly List<double>? keptWidths = medians ? [] : null;
    private readonly Dictionary<LimitDoubts, int> byDoubts = [];
    private RunningMean widths;
    private int count;
    private int below;
    private int above;

    public void Add(double estimate, Interval interval)
    {
        if (!interval.Exists)
        {
            return;
        }

        count++;
        below += truth < interval.From ? 1 : 0;
        above += truth >= interval.From && truth > interval.To ? 1 : 0;
        byDoubts[interval.Doubts] = byDoubts.GetValueOrDefault(interval.Doubts) + 1;
        var width = Width(estimate, interval);
        if (double.IsFinite(width) && !interval.Has(LimitDoubts.Unresolved))
        {
            widths.Add(width);
            keptWidths?.Add(width);
        }
    }

    public IntervalSummary Summarise()
    {
        var (median, medianSe, _) = Quartiles.Of(keptWidths);
        var covered = count - below - above;
        return new IntervalSummary
        {
            Target = target,
            Method = method,
            Count = count,
            Coverage = Finite(Share(covered)),
            CoverageSe = ShareSe(covered),
            MissedBelow = Finite(Share(below)),
            MissedBelowSe = ShareSe(below),
            MissedAbove = Finite(Share(above)),
            MissedAboveSe = ShareSe(above),
            Open = count - widths.Count - Having(LimitDoubts.Unresolved),
            Unresolved = Having(LimitDoubts.Unresolved),
            MeanWidth = Finite(widths.Mean),
            MeanWidthSe = Finite(widths.MeanSe),
            MedianWidth = Finite(median),
            MedianWidthSe = Finite(medianSe),
            AtExtremeResample = Having(LimitDoubts.ExtremeResample),
            OnSearchBox = Having(LimitDoubts.OnSearchBox),
            PercentileInstead = Having(LimitDoubts.PercentileInstead),
            WithResamplesLeftOut = Having(LimitDoubts.ResamplesLeftOut),
            WithSpikesLeftOut = Having(LimitDoubts.SpikesLeftOut),
        };
    }

    private int Having(LimitDoubts any) => byDoubts.Where(each => (each.Key & any) != 0).Sum(each => each.Value);

    private double Share(int part) => double.IsNaN(truth) ? double.NaN : (double)part / count;

    private double? ShareSe(int part) => Finite(Math.Sqrt(Share(part) * (1 - Share(part)) / count));

    /// <summary>Infinite with an open side. One-sided, the distance from the estimate to the limit.</summary>
    private double Width(double estimate, Interval interval) => side switch
    {
        Side.Lower => estimate - interval.From,
        Side.Upper => interval.To - estimate,
        Side.Two => interval.To - interval.From,
    };
}
