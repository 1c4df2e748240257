namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>Why a Newton ascent stopped.</summary>
internal enum ClimbEnd
{
    Climbing,

    /// <summary>The free coordinates' Hessian is negative definite, and the step that remains is short.</summary>
    Peak,

    /// <summary>Nothing is left to gain, but the surface is flat or not concave here.</summary>
    Level,
    OutOfSteps,

    /// <summary>It was heading for a peak below the floor that it was given.</summary>
    Abandoned,

    /// <summary>The function or a derivative is not finite at the start.</summary>
    NotFinite,
}

/// <summary>Where an ascent ended. The value is the function's at the point, or negative infinity.</summary>
internal sealed record Summit(double[] Point, double Value, ClimbEnd End, int Iterations)
{
    public bool IsSettled => End is ClimbEnd.Peak or ClimbEnd.Level;
}

/// <summary>When an ascent stops.</summary>
/// <param name="MaxIterations">The most evaluations that it may use.</param>
/// <param name="Tolerance">It stops when a Newton step promises less gain than this.</param>
internal readonly record struct ClimbLimits(int MaxIterations, double Tolerance)
{
    public static ClimbLimits Default => new(200, 1e-10);

    /// <summary>A looser tolerance for a short, undamped step, which the caller then takes unseen.</summary>
    public double ShortStepTolerance { get; init; } = Tolerance;

    /// <summary>In single precision a step that seems to lose less than this is kept: the derivatives know better.</summary>
    public double Noise { get; init; }
}
