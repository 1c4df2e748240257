namespace OrleansLifetime.Statistics.Models;

/// <summary>The values that a model's variable can take.</summary>
public enum Support
{
    /// <summary>Every number above zero.</summary>
    Positive,

    /// <summary>The whole real line.</summary>
    Real,
}
