using System.Runtime.CompilerServices;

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
/// <param name="Weight">What each unit's term in the log-likelihood is multiplied by.</param>
/// <param name="SeenBy">The age by which they had to fail to be in the data; infinite without right truncation.</param>
internal readonly record struct Observation(
    double Left,
    double Right,
    int Count = 1,
    double Entry = double.NegativeInfinity,
    double Weight = 1,
    double SeenBy = double.PositiveInfinity)
{
    public const string WeightRange = "above 1e-100 and at most 2e9";

    /// <summary>
    /// Beyond so many units, or so much weight, the rounding of a log-likelihood would move its limits.
    /// </summary>
    public const int MostUnits = int.MaxValue;

    // Declared beside the setting, so that the two share eight bytes.
    public int Count { get; init; } = Count;

    /// <summary>The number of the units' setting among the sample's <see cref="Covariates"/>.</summary>
    public int Setting { get; init; }

    public ObservationKind Kind =>
        Left == Right ? ObservationKind.Exact
        : double.IsPositiveInfinity(Right) ? ObservationKind.RightCensored
        : double.IsNegativeInfinity(Left) ? ObservationKind.LeftCensored
        : ObservationKind.IntervalCensored;

    public bool EntersLate => !double.IsNegativeInfinity(Entry);

    public bool IsRightTruncated => !double.IsPositiveInfinity(SeenBy);

    public bool IsTruncated => EntersLate || IsRightTruncated;

    public double TotalWeight => Count * Weight;

    public bool FollowsEntry => Entry < Right && (Entry <= Left || Kind == ObservationKind.LeftCensored);

    public bool PrecedesSeenBy =>
        !IsRightTruncated
            || (Left == Right ? Right <= SeenBy : double.IsFinite(Right) && Math.Max(Left, Entry) < SeenBy);

    public static bool IsWeight(double weight) => weight is > 1e-100 and <= 2e9;

    /// <summary>A truncated unit is known to have failed within its window, which may narrow its interval.</summary>
    public Observation InsideWindow() => this with { Left = Math.Max(Left, Entry), Right = Math.Min(Right, SeenBy) };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Observation Exact(double time, int count = 1) => new(time, time, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Observation RightCensored(double time, int count = 1) => new(time, double.PositiveInfinity, count);

    public static Observation LeftCensored(double time, int count = 1) => new(double.NegativeInfinity, time, count);
}
