namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>The bootstrap intervals that are wanted. All of them share one set of refits.</summary>
/// <param name="Methods">Bootstrap methods only.</param>
internal sealed record BootstrapRequest(IReadOnlyList<Target> Targets, IReadOnlyList<IntervalMethod> Methods, double Level, Side Side, BootstrapOptions Options)
{
    /// <summary>How many refits the default audit checks at least, on average.</summary>
    public int FewestAudits { get; init; }

    public int Inner => Options.InnerFor(Methods);
}
