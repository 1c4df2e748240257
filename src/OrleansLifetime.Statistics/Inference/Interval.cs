namespace OrleansLifetime.Statistics.Inference;

/// <summary>A confidence interval. Its limits are NaN where the method gives none, and <see cref="Note"/> says why.</summary>
internal sealed record Interval(string Target, IntervalMethod Method, double Level, double Estimate, double Lower, double Upper)
{
    public Side Side { get; init; }

    /// <summary>The profile never fell far enough on this side; the limit is the end of the target's range or of the bounds.</summary>
    public bool LowerOpen { get; init; }

    /// <inheritdoc cref="LowerOpen"/>
    public bool UpperOpen { get; init; }

    /// <summary>The standard error that the method estimates on the way, if any.</summary>
    public double? StandardError { get; init; }

    public string? Note { get; init; }

    public bool Exists() => !double.IsNaN(Lower) && !double.IsNaN(Upper);

    public bool LiesAbove(double truth) => !LowerOpen && Lower > truth;

    public bool LiesBelow(double truth) => !UpperOpen && Upper < truth;
}
