namespace OrleansLifetime.Statistics.Fitting;

/// <summary>What kind of answer a fit is.</summary>
public enum FitStatus
{
    /// <summary>An interior maximum with positive definite information.</summary>
    Converged,

    /// <summary>On a bound, or levelling off as parameters run to a limit.</summary>
    Boundary,

    /// <summary>One of many equally good points along a flat direction.</summary>
    NotIdentified,

    /// <summary>No estimate exists.</summary>
    NoMaximum,
}
