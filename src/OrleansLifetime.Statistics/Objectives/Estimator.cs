namespace OrleansLifetime.Statistics.Fitting;

/// <summary>How parameters are estimated. With x₁ ≤ … ≤ xₙ, Fᵢ is the cdf at xᵢ and pᵢ = i/(n + 1).</summary>
public enum Estimator
{
    /// <summary>Maximum likelihood.</summary>
    Mle,

    /// <summary>Matches as many raw moments as there are free parameters.</summary>
    Moments,

    /// <summary>Maximum product of spacings.</summary>
    Mps,

    /// <summary>Least squares of Fᵢ − pᵢ.</summary>
    Ls,

    /// <summary>The same, each weighted by the reciprocal of its variance.</summary>
    Wls,

    /// <summary>The least Cramér–von Mises distance.</summary>
    Cvm,

    /// <summary>The least Anderson–Darling distance.</summary>
    Ad,

    /// <summary>The least right-tail Anderson–Darling distance.</summary>
    Rad,

    /// <summary>Least squares of xᵢ less the quantile at pᵢ.</summary>
    Quantile,

    /// <summary>Rank regression on X: least squares along the time axis of the model's probability paper.</summary>
    Rrx,

    /// <summary>Rank regression on Y: least squares along its probability axis.</summary>
    Rry,
}
