namespace OrleansLifetime.Statistics.Data;

/// <summary>A complete sample as its distinct values, in order, and the weight of each.</summary>
internal sealed class SortedSample
{
    private readonly double[] values;
    private readonly double[] counts;

    private SortedSample(double[] values, double[] counts, double size)
    {
        (this.values, this.counts) = (values, counts);
        (Size, TotalWeight) = (size, counts.Sum());
        Mean = values.Length == 1 ? values[0] : MeanOf(value => value);

        // In units of the range, so that powers neither overflow nor vanish.
        var range = Maximum - Minimum;
        var second = MeanOf(value => Math.Pow((value - Mean) / range, 2));
        StandardDeviation = Size == 1 ? double.NaN : range == 0 ? 0 : range * Math.Sqrt(second * Size / (Size - 1));
        Skewness = MeanOf(value => Math.Pow((value - Mean) / range, 3)) / Math.Pow(second, 1.5);
        ExcessKurtosis = (MeanOf(value => Math.Pow((value - Mean) / range, 4)) / (second * second)) - 3;
    }

    public IEnumerable<(double Value, double Count)> Ties => values.Zip(counts);

    /// <inheritdoc cref="DataSummary.Size"/>
    public double Size { get; }

    public double TotalWeight { get; }

    /// <summary>Not so with fractional weights.</summary>
    public bool HasOrderStatistics => Size == TotalWeight && Array.TrueForAll(counts, double.IsInteger);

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
        var (values, counts) = (new double[rows.Length], new double[rows.Length]);
        for (var i = 0; i < rows.Length; i++)
        {
            if (rows[i].Kind != ObservationKind.Exact || rows[i].IsTruncated)
            {
                return null;
            }

            (values[i], counts[i]) = (rows[i].Left, rows[i].TotalWeight);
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

        return new SortedSample(values[..(last + 1)], counts[..(last + 1)], data.Summarise().Size);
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
        for (var passed = counts[0]; passed <= index; passed += counts[at])
        {
            at++;
        }

        return values[at];
    }

    private double MeanOf(Func<double, double> term) => Ties.Sum(tie => term(tie.Value) * (tie.Count / TotalWeight));
}
