using OrleansLifetime.Statistics.Estimation.Refitting;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>Says where a bootstrap is known to mislead.</summary>
internal static class BootstrapWarnings
{
    // A fraction of a percent of refits moves a 2.5% limit little; more than this can.
    private const double NotableShare = 0.01;

    public static string? FewInner(IntervalOptions wanted) => wanted.Inner > 0 && wanted.Inner < wanted.FewestResamples
        ? $"With {NumberText.Count(wanted.Inner, "inner resample")} the double bootstrap cannot resolve a tail of {NumberText.Brief(wanted.Tail)}, "
            + $"so its limits drift to the extremes. Use at least {wanted.FewestResamples}, and 250 if you can."
        : null;

    public static IEnumerable<string> OfRefits(RefitTally refits, BootstrapOptions options)
    {
        if (refits.WithoutEstimate > NotableShare * refits.Refits)
        {
            yield return $"{NumberText.Part(refits.WithoutEstimate, refits.Refits, "refit")} had no estimate, as when a resample has too few failures or only a spike. "
                + "The limits rest on the others and may be too narrow; compare the profile interval of maximum likelihood.";
        }

        if (refits.Improved > NotableShare * refits.Audited)
        {
            yield return $"The audit found a better maximum for {NumberText.Part(refits.Improved, refits.Audited, "refit")} that it checked, so the limits may be off. "
                + (options.Refit == RefitMode.Seeded ? "Compare them with those of the swarm refit mode, or narrow the bounds." : "Use more particles, or narrow the bounds.");
        }
    }
}
