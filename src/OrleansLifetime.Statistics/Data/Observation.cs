namespace OrleansLifetime.Statistics.Data;

internal enum ObservationKind
{
    Exact,
    RightCensored,
    LeftCensored,
    IntervalCensored,
}

/// <summary><paramref name="Count"/> units that failed between two times; an open end is infinite.</summary>
/// <param name="Entry">When the units came under observation; negative infinity without left truncation.</param>
internal readonly record struct Observation(double Left, double Right, int Count = 1, double Entry = double.NegativeInfinity)
{
    public ObservationKind Kind =>
        Left == Right ? ObservationKind.Exact
        : double.IsPositiveInfinity(Right) ? ObservationKind.RightCensored
        : double.IsNegativeInfinity(Left) ? ObservationKind.LeftCensored
        : ObservationKind.IntervalCensored;

    public bool IsTruncated => !double.IsNegativeInfinity(Entry);

    public static Observation Exact(double time, int count = 1) => new(time, time, count);

    public static Observation RightCensored(double time, int count = 1) => new(time, double.PositiveInfinity, count);

    public static Observation LeftCensored(double time, int count = 1) => new(double.NegativeInfinity, time, count);
}
