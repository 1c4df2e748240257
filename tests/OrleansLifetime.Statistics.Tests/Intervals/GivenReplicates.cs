using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Tests.Fitting;

namespace OrleansLifetime.Statistics.Tests.Intervals;

/// <summary>The bootstrap methods applied to numbers that a test supplies. A normal fit only lends its real mean and its positive sd as targets.</summary>
internal sealed record GivenReplicates(double Estimate, Replicate[] Replicates, double StandardError = double.NaN, double Acceleration = double.NaN)
{
    public Interval IntervalOf(string method, double level, Side side = Side.Two, bool positive = false)
    {
        var fit = Fits.Of("normal", LifetimeData.Complete([1, 2, 4]));
        var evidence = new Evidence(fit, Target.Parse(positive ? "sd" : "mean", fit.Model), default)
        {
            Estimate = Estimate,
            StandardError = StandardError,
            Refits = new BootstrapDistribution(Replicates) { Acceleration = Acceleration },
        };
        return IntervalMethod.Named(method)!.Of(evidence, new IntervalOptions([], [], level, side));
    }

    public (double Lower, double Upper, LimitDoubts Doubts) LimitsOf(string method, double level, Side side = Side.Two, bool positive = false)
    {
        var interval = IntervalOf(method, level, side, positive);
        return (interval.Lower.Value, interval.Upper.Value, interval.Doubts);
    }
}
