namespace OrleansLifetime.Statistics.Objectives;

internal enum Estimator
{
    /// <summary>Maximum likelihood.</summary>
    Mle,

    /// <summary>Matches as many raw moments as there are free parameters.</summary>
    Moments,

    /// <summary>Maximum product of spacings.</summary>
    Mps,
}
