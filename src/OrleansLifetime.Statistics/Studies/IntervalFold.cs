using OrleansLifetime.Numerics.Summaries;
using OrleansLifetime.Statistics.Inference;
using static OrleansLifetime.Statistics.Studies.CellFold;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>
/// The sums that summarise one method's intervals for one target. A truth is NaN where there is none.
/// </summary>
internal struct IntervalFold
{
    private RunningMean widths;
    private int count;
    private int withLimits;
    private int tested;
    private int below;
    private int above;
    private int unresolved;
    private int atExtremeResample;
    private int onSearchBox;
    private int percentileInstead;
    private int resamplesLeftOut;
    private int spikesLeftOut;

    /// <summary>NaN with an open or unresolved side. One-sided, the distance from the estimate to the limit.</summary>
    public static double Width(double estimate, Interval interval, Side side)
    {
        var width = side switch
        {
            Side.Lower => estimate - interval.From,
            Side.Upper => interval.To - estimate,
            Side.Two => interval.To - interval.From,
        };
        return interval.Exists && double.IsFinite(width) && !interval.Has(LimitDoubts.Unresolved) ? width : double.NaN;
    }

    public void Add(Interval interval, double width, double truth)
    {
        if (interval.PlaceOf(truth) is not { } place)
        {
            return;
        }

        var doubts = interval.Doubts;
        int OneIf(LimitDoubts any) => (doubts & any) != 0 ? 1 : 0;

        count++;
        withLimits += interval.Exists ? 1 : OneIf(LimitDoubts.Unresolved);
        tested += interval.Tested is null ? 0 : 1;
        below += place == TruthPlace.Below ? 1 : 0;
        above += place == TruthPlace.Above ? 1 : 0;
        unresolved += OneIf(LimitDoubts.Unresolved);
        atExtremeResample += OneIf(LimitDoubts.ExtremeResample);
        onSearchBox += OneIf(LimitDoubts.OnSearchBox);
        percentileInstead += OneIf(LimitDoubts.PercentileInstead);
        resamplesLeftOut += OneIf(LimitDoubts.ResamplesLeftOut);
        spikesLeftOut += OneIf(LimitDoubts.SpikesLeftOut);
        widths.Add(width);
    }

    public void Append(in IntervalFold later)
    {
        count += later.count;
        withLimits += later.withLimits;
        tested += later.tested;
        below += later.below;
        above += later.above;
        unresolved += later.unresolved;
        atExtremeResample += later.atExtremeResample;
        onSearchBox += later.onSearchBox;
        percentileInstead += later.percentileInstead;
        resamplesLeftOut += later.resamplesLeftOut;
        spikesLeftOut += later.spikesLeftOut;
        widths.Append(later.widths);
    }

    /// <param name="unit">That in which the widths were added.</param>
    public readonly IntervalSummary Summarise(string target, string method, double truth, double unit, Quartiles ofWidths)
    {
        var (all, covered) = (count, count - below - above);
        double Share(int part) => double.IsNaN(truth) ? double.NaN : (double)part / all;
        double? ShareSe(int part) => Finite(Math.Sqrt(Share(part) * (1 - Share(part)) / all));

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
            WidthReplicas = tested > 0 ? withLimits : null,
            Open = withLimits - widths.Count - unresolved,
            Unresolved = unresolved,
            MeanWidth = Finite(unit * widths.Mean),
            MeanWidthSe = Finite(unit * widths.MeanSe),
            MedianWidth = Finite(ofWidths.Median),
            MedianWidthSe = Finite(ofWidths.MedianSe),
            AtExtremeResample = atExtremeResample,
            OnSearchBox = onSearchBox,
            PercentileInstead = percentileInstead,
            WithResamplesLeftOut = resamplesLeftOut,
            WithSpikesLeftOut = spikesLeftOut,
        };
    }
}
