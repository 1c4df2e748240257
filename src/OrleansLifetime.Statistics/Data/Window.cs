namespace OrleansLifetime.Statistics.Data;

/// <summary>
/// The ages between which a unit had to fail to be in the data at all. An end that selects nothing is infinite.
/// </summary>
internal readonly record struct Window(double Entry, double SeenBy)
{
    public bool HasEntry => double.IsFinite(Entry);

    public bool HasSeenBy => double.IsFinite(SeenBy);

    public bool Truncates => HasEntry || HasSeenBy;

    /// <summary>The smallest window that holds every row's. The data say nothing of failures outside it.</summary>
    public static Window Of(LifetimeData data)
    {
        var (entry, seenBy) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var row in data.Rows)
        {
            if (row.Count > 0)
            {
                (entry, seenBy) = (Math.Min(entry, row.Entry), Math.Max(seenBy, row.SeenBy));
            }
        }

        return new Window(entry, seenBy);
    }
}
