namespace OrleansLifetime.Statistics.Data;

/// <summary>A complete sample as its distinct values, in order, and how often each occurs.</summary>
internal sealed class SortedSample
{
    private readonly double[] values;
    private readonly int[] counts;

    private SortedSample(double[] values, int[] counts)
    {
        (this.values, this.counts) = (values, counts);
        Size = counts.Sum(count => (long)count);
        Mean = values.Length == 1 ? values[0] : MeanOf(value => value);

        // In units of the range, so that powers neither overflow nor vanish.
        var range = Maximum - Minimum;
        var second = MeanOf(value => Math.Pow((value - Mean) / range, 2));
        StandardDeviation = Size == 1 ? double.NaN : range == 0 ? 0 : range * Math.Sqrt(second * Size / (Size - 1));
        Skewness = MeanOf(value => Math.Pow((value - Mean) / range, 3)) / Math.Pow(second, 1.5);
        ExcessKurtosis = (MeanOf(value => Math.Pow((value - Mean) / range, 4)) / (second * second)) - 3;
    }

    public IEnumerable<(double Value, int Count)> Ties => values.Zip(counts);

    public long Size { get; }

    public double Minimum => values[0];

    public double Maximum => values[^1];

    public double Mean { get; }

    /// <summary>With divisor n − 1; the skewness and kurtosis are from moments with divisor n.</summary>
    public double StandardDeviation { get; }

    public double Skewness { get; }

    public double ExcessKurtosis { get; }

    /// <summary>Null if any row is censored or truncated, when the sample's own moments would mislead.</summary>
    public static SortedSample? Of(LifetimeData data)
    {
        var rows = data.Rows;
        var (values, counts) = (new double[rows.Length], new int[rows.Length]);
        for (var i = 0; i < rows.Length; i++)
        {
            if (rows[i].Kind != ObservationKind.Exact || rows[i].IsTruncated)
            {
                return null;
            }

            (values[i], counts[i]) = (rows[i].Left, rows[i].Count);
        }

        Array.Sort(values, counts);
        var last = 0;
        for (var i = 1; i < values.Length; i++)
        {
            if (values[i] == values[last])
            {
                counts[last] += counts[i];
            }
            else
            {
                last++;
                (values[last], counts[last]) = (values[i], counts[i]);
            }
        }

        return new SortedSample(values[..(last + 1)], counts[..(last + 1)]);
    }

    /// <summary>Interpolates between order statistics, as R and Excel do by default.</summary>
    public double Quantile(double probability)
    {
        var position = (Size - 1) * probability;
        var (below, above) = (OrderStatistic((long)Math.Floor(position)), OrderStatistic((long)Math.Ceiling(position)));
        return below + ((position - Math.Floor(position)) * (above - below));
    }

    private double OrderStatistic(long index)
    {
        var at = 0;
        for (long passed = counts[0]; passed <= index; passed += counts[at])
        {
            at++;
        }

        return values[at];
    }

    private double MeanOf(Func<double, double> term) => Ties.Sum(tie => term(tie.Value) * ((double)tie.Count / Size));
}
