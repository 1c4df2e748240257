using System.Globalization;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

internal enum Resampling
{
    Cases,
    Parametric,
}

/// <summary>How resamples are drawn and refitted.</summary>
internal sealed record BootstrapOptions
{
    public const int MaxResamples = 1_000_000;

    public int Outer { get; init; } = 999;

    /// <summary>Resamples of each outer resample; only the double bootstrap methods draw them.</summary>
    public int Inner { get; init; } = 250;

    public Resampling Resample { get; init; }

    /// <summary>How a parametric resample is censored.</summary>
    public CensoringScheme Censoring { get; init; }

    public RefitMode Refit { get; init; }

    /// <summary>The share of refits that a much wider search repeats; null for the default.</summary>
    public double? Audit { get; init; }

    /// <summary>The fewest resamples for which a limit that leaves <paramref name="tail"/> beyond it is not past the extreme one.</summary>
    public static int FewestResamples(double tail) => (int)Math.Min(Math.Ceiling(((1 - 1e-9) / tail) - 1), int.MaxValue);

    public int InnerFor(IEnumerable<IntervalMethod> methods) => methods.Any(IntervalMethods.IsDoubleBootstrap) ? Inner : 0;

    public long RefitsFor(IReadOnlyCollection<IntervalMethod> methods) =>
        methods.Any(IntervalMethods.IsBootstrap) ? Outer * (1L + InnerFor(methods)) : 0;

    /// <summary>Why <see cref="Outer"/> cannot serve the level, or null if it can.</summary>
    public string? WhyTooFew(double level, Side side)
    {
        var fewest = FewestResamples(side.Tail(level));
        return Outer >= fewest ? null : string.Create(
            CultureInfo.InvariantCulture,
            $"{Outer} outer resamples are too few for the level {level}, whose limits would lie beyond the extreme resample. Use at least {fewest}, or a lower level.");
    }
}
