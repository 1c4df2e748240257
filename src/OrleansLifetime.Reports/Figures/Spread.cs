namespace OrleansLifetime.Reports.Figures;

/// <summary>Ranges for axes, where a few wild values would squash all the rest.</summary>
internal static class Spread
{
    public static double Centile(double[] sorted, double percent)
    {
        var position = (sorted.Length - 1) * percent / 100;
        var (below, above) = (sorted[(int)position], sorted[(int)Math.Ceiling(position)]);
        return below + ((position % 1) * (above - below));
    }

    /// <summary>From the least to the greatest value, but not far beyond the middle nine tenths; it always holds <paramref name="kept"/>.</summary>
    public static (double From, double To) Bulk(double[] values, params double[] kept)
    {
        double[] sorted = [.. values.Concat(kept).Where(double.IsFinite).Order()];
        if (sorted.Length == 0)
        {
            return (double.NaN, double.NaN);
        }

        var (low, high) = (Centile(sorted, 5), Centile(sorted, 95));
        double[] ends = [Math.Max(sorted[0], low - (high - low)), Math.Min(sorted[^1], high + (high - low)), .. kept.Where(double.IsFinite)];
        var margin = 0.03 * (ends.Max() - ends.Min());
        return margin > 0 ? (ends.Min() - margin, ends.Max() + margin) : (double.NaN, double.NaN);
    }

    public static double[] Evenly(double from, double to, int count) => [.. Enumerable.Range(0, count).Select(i => from + ((to - from) * i / (count - 1)))];

    /// <summary>The top of an axis for curves on an even grid. A pole or a runaway at either end is cut off, but a peak inside is not.</summary>
    public static double Ceiling(IEnumerable<double[]> curves, double least = 0)
    {
        foreach (var curve in curves.Select(curve => Array.FindAll(curve, double.IsFinite)).Where(curve => curve.Length > 0))
        {
            var peaks = Enumerable.Range(1, Math.Max(0, curve.Length - 2)).Where(i => curve[i] > curve[i - 1] && curve[i] >= curve[i + 1]).Select(i => curve[i]);
            var startsAtPole = curve.Length > 2 && curve[0] - curve[1] > 1.5 * (curve[1] - curve[2]);
            least = peaks.Append(startsAtPole ? 0 : curve[0]).Append(Math.Min(curve.Max(), 2.5 * Centile([.. curve.Order()], 92))).Append(least).Max();
        }

        return least > 0 ? 1.06 * least : double.NaN;
    }
}
