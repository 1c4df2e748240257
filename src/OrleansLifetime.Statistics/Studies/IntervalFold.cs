using OrleansLifetime.Statistics.Inference;
using static OrleansLifetime.Statistics.Studies.CellFold;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>Summarises one method's intervals for one target. <paramref name="truth"/> is NaN where there is none.</summary>
internal sealed class IntervalFold(string target, string method, Side side, double truth, bool medians)
{
    private readonly List<double>? keptWidths = medians ? [] : null;
    private RunningMean widths;
    private int count;
    private int below;
    private int above;
    private int atExtreme;
    private int onBox;
    private int percentileInstead;
    private int leftOut;
    private int spikesLeftOut;
    private int unresolved;

    public void Add(double estimate, Interval interval)
    {
        if (!interval.Exists)
        {
            return;
        }

        count++;
        below += truth < interval.From ? 1 : 0;
        above += truth >= interval.From && truth > interval.To ? 1 : 0;
        atExtreme += interval.Has(LimitDoubts.ExtremeResample) ? 1 : 0;
        onBox += interval.Has(LimitDoubts.OnSearchBox) ? 1 : 0;
        percentileInstead += interval.Has(LimitDoubts.PercentileInstead) ? 1 : 0;
        leftOut += interval.Has(LimitDoubts.ResamplesLeftOut) ? 1 : 0;
        spikesLeftOut += interval.Has(LimitDoubts.SpikesLeftOut) ? 1 : 0;
        unresolved += interval.Has(LimitDoubts.Unresolved) ? 1 : 0;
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
            Open = count - widths.Count - unresolved,
            Unresolved = unresolved,
            MeanWidth = Finite(widths.Mean),
            MeanWidthSe = Finite(widths.MeanSe),
            MedianWidth = Finite(median),
            MedianWidthSe = Finite(medianSe),
            AtExtremeResample = atExtreme,
            OnSearchBox = onBox,
            PercentileInstead = percentileInstead,
            WithResamplesLeftOut = leftOut,
            WithSpikesLeftOut = spikesLeftOut,
        };
    }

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
