using OrleansLifetime.Statistics.Estimation.Refitting;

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

    public RefitMode Refit { get; init; }

    /// <summary>The share of refits that a much wider search repeats; null for the default.</summary>
    public double? Audit { get; init; }

    /// <summary>How many refits the default audit checks at least, on average. One real data set can afford a few whatever they cost.</summary>
    public int FewestAudits { get; init; } = 20;
}
