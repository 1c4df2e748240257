using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using static OrleansLifetime.Statistics.Studies.CellFold;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>Summarises one method's intervals for one target. <paramref name="truth"/> is NaN where there is none.</summary>
internal sealed class IntervalFold(string target, IntervalMethod method, Side side, double truth, bool medians)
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

    /// <summary>Infinite with an open side. One-sided, the distance from the estimate to the limit.</summary>
    public static double Width(double estimate, Limits limits, Side side) => side switch
    {
        Side.Lower => estimate - limits.Lower,
        Side.Upper => limits.Upper - estimate,
        _ => limits.Upper - limits.Lower,
    };

    public void Add(double estimate, Limits limits)
    {
        if (!limits.IsDefined)
        {
            return;
        }

        count++;
        if (truth < limits.Lower)
        {
            below++;
        }
        else if (truth > limits.Upper)
        {
            above++;
        }

        atExtreme += limits.Doubts.HasFlag(LimitDoubts.ExtremeResample) ? 1 : 0;
        onBox += limits.Doubts.HasFlag(LimitDoubts.OnSearchBox) ? 1 : 0;
        percentileInstead += limits.Doubts.HasFlag(LimitDoubts.PercentileInstead) ? 1 : 0;
        leftOut += limits.Doubts.HasFlag(LimitDoubts.ResamplesLeftOut) ? 1 : 0;
        var width = Width(estimate, limits, side);
        if (double.IsFinite(width))
        {
            widths.Add(width);
            keptWidths?.Add(width);
        }
    }

    public IntervalSummary Summarise()
    {
        var (median, medianSe) = MedianWidth();
        var covered = count - below - above;
        return new IntervalSummary
        {
            Target = target,
            Method = EnumText.NameOf(method),
            Count = count,
            Coverage = Finite(Share(covered)),
            CoverageSe = ShareSe(covered),
            MissedBelow = Finite(Share(below)),
            MissedBelowSe = ShareSe(below),
            MissedAbove = Finite(Share(above)),
            MissedAboveSe = ShareSe(above),
            Open = count - widths.Count,
            MeanWidth = Finite(widths.Mean),
            MeanWidthSe = Finite(widths.MeanSe),
            MedianWidth = Finite(median),
            MedianWidthSe = Finite(medianSe),
            AtExtremeResample = atExtreme,
            OnSearchBox = onBox,
            PercentileInstead = percentileInstead,
            WithResamplesLeftOut = leftOut,
        };
    }

    private double Share(int part) => double.IsNaN(truth) ? double.NaN : (double)part / count;

    private double? ShareSe(int part) => Finite(Math.Sqrt(Share(part) * (1 - Share(part)) / count));

    // The error is McKean and Schrader's (1984): the length of the distribution-free 95% interval, over 2z.
    private (double Median, double Se) MedianWidth()
    {
        const double Z = 1.959963984540054;
        if (keptWidths is not { Count: > 0 and var n })
        {
            return (double.NaN, double.NaN);
        }

        keptWidths.Sort();
        var rank = Math.Max(1, (int)Math.Round(((n + 1) / 2.0) - (Z * Math.Sqrt(n / 4.0))));
        var se = n > 1 ? (keptWidths[n - rank] - keptWidths[rank - 1]) / (2 * Z) : double.NaN;
        return ((keptWidths[(n - 1) / 2] / 2) + (keptWidths[n / 2] / 2), se);
    }
}
