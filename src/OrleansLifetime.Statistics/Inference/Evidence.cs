using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.Calibrated;
using OrleansLifetime.Statistics.Inference.Profile;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>All that interval methods draw on for one target of a fit.</summary>
internal sealed record Evidence(FitResult Fit, Target Target, CancellationToken Cancellation)
{
    public double Estimate { get; init; } = Fit.HasEstimate ? Target.Value(Fit.Parameters) : double.NaN;

    /// <summary>By observed information; NaN where the fit gives none.</summary>
    public double StandardError { get; init; } = WaldIntervals.StandardError(Fit, Target);

    /// <summary>Null unless a method needs refits.</summary>
    public BootstrapDistribution? Refits { get; init; }

    /// <summary>Null unless a method needs a calibration.</summary>
    public CalibratedSet? Calibrated { get; init; }

    public LikelihoodProfile Profile => field ??= new(Fit, Target, Cancellation);
}
