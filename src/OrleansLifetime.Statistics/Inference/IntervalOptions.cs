using OrleansLifetime.Statistics.Inference.Bootstrap;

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

    /// <summary>The fewest resamples for which no limit lies past the extreme one.</summary>
    public int FewestResamples => (int)Math.Min(Math.Ceiling(((1 - Rounding) / Tail) - 1), int.MaxValue);

    /// <summary>Why the outer resamples cannot serve the level, or null if they can.</summary>
    public string? WhyTooFew => Outer == 0 || Outer >= FewestResamples ? null
        : $"{Outer} outer resamples are too few for the level {NumberText.Exact(Level)}, whose limits would lie beyond the extreme resample. "
            + $"Use at least {FewestResamples}, or a lower level.";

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
}
