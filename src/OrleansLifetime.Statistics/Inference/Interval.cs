namespace OrleansLifetime.Statistics.Inference;

/// <summary>A confidence interval. Its limits are in order, or both NaN where the method gives none.</summary>
/// <param name="WhyNone">The reason for that, where it is known.</param>
internal readonly record struct Interval(Limit Lower, Limit Upper, string? WhyNone = null)
{
    /// <summary>Null unless the method tests each value in turn. A study may then have a verdict without limits.</summary>
    public TestedSet? Tested { get; init; }

    public IReadOnlyList<Gap> Gaps => Tested?.Gaps ?? [];

    public bool Exists => !double.IsNaN(Lower.Value) && !double.IsNaN(Upper.Value);

    /// <summary>The least value that it covers: an open side covers all.</summary>
    public double From => Lower.IsOpen ? double.NegativeInfinity : Lower.Value;

    public double To => Upper.IsOpen ? double.PositiveInfinity : Upper.Value;

    public LimitDoubts Doubts =>
        Lower.Doubting(LimitDoubts.LowerUnresolved, Lower.Kind == LimitKind.Unresolved).Doubts
        | Upper.Doubting(LimitDoubts.UpperUnresolved, Upper.Kind == LimitKind.Unresolved).Doubts;

    public static Interval None(string? why = null) => new(new Limit(double.NaN), new Limit(double.NaN), why);

    public bool Has(LimitDoubts any) => (Doubts & any) != 0;

    /// <summary>Only the part that was resolved covers. Null where there is neither an interval nor a test.</summary>
    public TruthPlace? PlaceOf(double truth) => Tested?.Truth ?? (
        !Exists ? null
        : double.IsNaN(truth) ? TruthPlace.Unknown
        : truth < From ? TruthPlace.Below
        : truth > To ? TruthPlace.Above
        : TruthPlace.Inside);

    /// <summary>Null where there is no interval, or no true value.</summary>
    public bool? Covers(double truth) => PlaceOf(truth) is { } place and not TruthPlace.Unknown ? place == TruthPlace.Inside : null;
}
