namespace OrleansLifetime.Statistics.Data;

/// <summary>The rows of one sample, in the order given.</summary>
internal sealed class LifetimeData
{
    private readonly Observation[] rows;

    /// <summary>Takes ownership of <paramref name="rows"/>, which the caller has validated.</summary>
    public LifetimeData(Observation[] rows) => this.rows = rows;

    public ReadOnlySpan<Observation> Rows => rows;

    public static LifetimeData Complete(IEnumerable<double> times) => new([.. times.Select(time => Observation.Exact(time))]);

    /// <summary>The least and greatest finite times in any row.</summary>
    public (double First, double Last) TimeRange()
    {
        var (first, last) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var row in rows)
        {
            first = Math.Min(first, double.IsFinite(row.Left) ? row.Left : row.Right);
            last = Math.Max(last, double.IsFinite(row.Right) ? row.Right : row.Left);
        }

        return (first, last);
    }

    public DataSummary Summarise()
    {
        Span<long> units = stackalloc long[4];
        foreach (var row in rows)
        {
            units[(int)row.Kind] += row.Count;
        }

        return new DataSummary(units[0] + units[1] + units[2] + units[3], units[0], units[1], units[2], units[3]);
    }
}

/// <summary>How many units were seen in each way.</summary>
internal sealed record DataSummary(long Units, long Failures, long RightCensored, long LeftCensored, long IntervalCensored);
