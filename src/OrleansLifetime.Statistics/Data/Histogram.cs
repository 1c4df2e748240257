namespace OrleansLifetime.Statistics.Data;

/// <summary>The units above <paramref name="Left"/> and up to <paramref name="Right"/>; the first bin includes its left end.</summary>
internal sealed record HistogramBin(double Left, double Right, double Count, double Density);

internal static class Histogram
{
    /// <summary>A value this near a break, in bin widths, is on it.</summary>
    private const double Rounding = 1e-7;

    /// <summary>Round breaks for about so many bins. Sturges' number by default, which gives R's default histogram.</summary>
    public static HistogramBin[] Of(SortedSample sample, int? wantedBins = null)
    {
        var width = RoundStep((sample.Maximum - sample.Minimum) / (wantedBins ?? Math.Ceiling(Math.Log2(sample.Size) + 1)));
        var first = Math.Floor((sample.Minimum / width) + Rounding);
        if (!(width > 0 && double.IsFinite(width)))
        {
            return [];
        }

        var counts = new double[Math.Max(1, (int)(Math.Ceiling((sample.Maximum / width) - Rounding) - first))];
        foreach (var (value, count) in sample.Ties)
        {
            counts[Math.Clamp((int)(Math.Ceiling((value / width) - Rounding) - first) - 1, 0, counts.Length - 1)] += count;
        }

        return [.. counts.Select((count, i) =>
            new HistogramBin((first + i) * width, (first + i + 1) * width, count,
                count / (sample.TotalWeight * width)))];
    }

    /// <summary>The nearest of 1, 2 and 5 times a power of ten, leaning to the larger as R's pretty() does.</summary>
    public static double RoundStep(double step)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(step)));
        return power * (step / power) switch { <= 1.4 => 1, <= 2.8 => 2, <= 7 => 5, _ => 10 };
    }
}
