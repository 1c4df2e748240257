namespace OrleansLifetime.Statistics.Inference;

/// <summary>Where a study's true value lies. The values are stored, so they never change.</summary>
internal enum TruthPlace : byte
{
    /// <summary>The target has no true value.</summary>
    Unknown = 0,
    Inside = 1,
    Below = 2,
    Above = 3,
}

/// <summary>A target's true value in a study; NaN if it has none.</summary>
/// <param name="Unconstrained">The same on the target's unconstrained scale, where a survival of 1 − 1e-20 still differs from 1.</param>
internal readonly record struct TrueValue(double Value, double Unconstrained);

/// <summary>The values between two limits that are not in the confidence set.</summary>
public readonly record struct Gap(double Lower, double Upper);

/// <summary>What a method that tests each value in turn knows of its set, besides the outermost values.</summary>
/// <param name="Truth">By the test at the true value itself; null outside a study. In a gap it is below or above as it is of the estimate.</param>
internal sealed record TestedSet(TruthPlace? Truth)
{
    public Gap[] Gaps { get; init; } = [];

    /// <summary>The largest deviance that passes, at values in order; empty unless a figure needs it.</summary>
    public (double Value, double Deviance)[] Thresholds { get; init; } = [];
}
