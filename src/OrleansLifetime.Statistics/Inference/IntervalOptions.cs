using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.Calibrated;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>What is estimated, and the intervals that each of those targets gets.</summary>
internal sealed record IntervalOptions(IReadOnlyList<Target> Targets, IReadOnlyList<IntervalMethod> Methods, double Level = 0.95, Side Side = Side.Two)
{
    // 1 − 0.95 is not exactly 0.05, and 39 resamples must serve it.
    private const double Rounding = 1e-9;

    public BootstrapOptions Bootstrap { get; init; } = new();

    /// <summary>The probability left beyond each limit.</summary>
    public double Tail => Side == Side.Two ? (1 - Level) / 2 : 1 - Level;

    /// <summary>The outer resamples that are drawn: none unless a method needs them.</summary>
    public int Outer => Requires(Needs.OuterRefits) ? Bootstrap.Outer : 0;

    public int Inner => Requires(Needs.InnerRefits) ? Bootstrap.Inner : 0;

    public long Refits => Outer * (1L + Inner);

    /// <summary>Whether any method draws samples, and so uses <see cref="Bootstrap"/>.</summary>
    public bool Simulates => Requires(Needs.OuterRefits) || Requires(Needs.Calibration);

    /// <summary>Whether calibrated limits are sought. A study's coverage needs only the test at the true value.</summary>
    public bool SeeksCalibratedLimits { get; init; } = true;

    /// <summary>About how many samples a calibration simulates; 0 without one.</summary>
    public long CalibrationSamples => !Requires(Needs.Calibration) ? 0
        : SeeksCalibratedLimits ? (long)Targets.Count * Bootstrap.Outer * (SetSearch.SamplesForPoints + SetSearch.SamplesForEdges)
        : Targets.Count * (long)Math.Ceiling(MonteCarloTest.ExpectedSamples(Bootstrap.Outer, 1 - Level));

    /// <summary>The fewest resamples for which no limit lies past the extreme one.</summary>
    public int FewestResamples => FewestFor(Tail);

    /// <summary>Why the outer resamples cannot serve the level, or null if they can.</summary>
    public string? WhyTooFew =>
        Outer > 0 && Outer < FewestResamples ? TooFew("whose limits would lie beyond the extreme resample", FewestResamples)
        : Requires(Needs.Calibration) && Bootstrap.Outer < FewestFor(1 - Level) ? TooFew("at which no value could then be ruled out", FewestFor(1 - Level))
        : null;

    /// <summary>Without the methods that cannot follow this estimator.</summary>
    public IntervalOptions Suiting(Estimator estimator) => this with { Methods = [.. Methods.Where(method => method.WhyNotFor(estimator) is null)] };

    public bool Requires(Needs needs)
    {
        for (var m = 0; m < Methods.Count; m++)
        {
            if (Methods[m].Requires(needs))
            {
                return true;
            }
        }

        return false;
    }

    private static int FewestFor(double tail) => (int)Math.Min(Math.Ceiling(((1 - Rounding) / tail) - 1), int.MaxValue);

    private string TooFew(string consequence, int fewest) =>
        $"{Bootstrap.Outer} outer resamples are too few for the level {NumberText.Exact(Level)}, {consequence}. Use at least {fewest}, or a lower level.";
}
