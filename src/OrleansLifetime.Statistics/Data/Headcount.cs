namespace OrleansLifetime.Statistics.Data;

/// <summary>
/// Some units and their weight. When the last unit leaves, the weight is exactly zero, whatever rounding has left.
/// </summary>
internal readonly record struct Headcount(long Units, double Weight)
{
    public static Headcount Of(in Observation row) => new(row.Count, row.TotalWeight);

    public static Headcount operator +(Headcount a, Headcount b) => Settled(a.Units + b.Units, a.Weight + b.Weight);

    public static Headcount operator -(Headcount a, Headcount b) => Settled(a.Units - b.Units, a.Weight - b.Weight);

    private static Headcount Settled(long units, double weight) => new(units, units == 0 ? 0 : weight);
}
