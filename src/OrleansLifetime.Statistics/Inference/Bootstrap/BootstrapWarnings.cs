using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>Says where a bootstrap is known to mislead.</summary>
internal static class BootstrapWarnings
{
    // A fraction of a percent of refits moves a 2.5% limit little; more than this can.
    private const double NotableShare = 0.01;

    /// <summary>All that applies to the bootstrap of one data set.</summary>
    public static IEnumerable<string> Of(FitResult fit, BootstrapRequest request, IReadOnlyList<TargetBootstrap> targets, RefitTally refits) =>
    [
        .. fit.Status == FitStatus.Boundary ? OfBoundary(request.Methods) : [],
        .. FewInner(request.Options, request.Methods, request.Side.Tail(request.Level)) is { } few ? [few] : Array.Empty<string>(),
        .. OfRefits(refits, request.Options),
        .. OfLimits([.. targets.SelectMany((target, t) => target.Limits.Select((limits, m) => (request.Targets[t].Name, request.Methods[m], limits)))]),
    ];

    public static string Part(long part, long whole, string noun) =>
        FormattableString.Invariant($"{part:N0} of {NumberText.Count(whole, noun)} ({NumberText.Brief(100.0 * part / whole, 2)}%)");

    public static string? FewInner(BootstrapOptions options, IEnumerable<IntervalMethod> methods, double tail) =>
        options.InnerFor(methods) is > 0 and var inner && inner < BootstrapOptions.FewestResamples(tail)
            ? $"With {NumberText.Count(inner, "inner resample")} the double bootstrap cannot resolve a tail of {NumberText.Brief(tail)}, so its limits drift to the extremes. "
                + $"Use at least {BootstrapOptions.FewestResamples(tail)}, and 250 if you can."
            : null;

    public static IEnumerable<string> OfRefits(RefitTally refits, BootstrapOptions options)
    {
        if (refits.WithoutEstimate > NotableShare * refits.Refits)
        {
            yield return $"{Part(refits.WithoutEstimate, refits.Refits, "refit")} had no estimate, as when a resample has too few failures. "
                + "The limits rest on the others and may be too narrow; compare the profile interval.";
        }

        if (refits.Improved > NotableShare * refits.Audited)
        {
            yield return $"The audit found a better maximum for {Part(refits.Improved, refits.Audited, "refit")} that it checked, so the limits may be off. "
                + (options.Refit == RefitMode.Seeded ? "Compare them with those of the swarm refit mode, or narrow the bounds." : "Use more particles, or narrow the bounds.");
        }
    }

    private static IEnumerable<string> OfBoundary(IReadOnlyList<IntervalMethod> methods)
    {
        yield return "The estimate lies on a boundary, where no bootstrap interval is sure to have its level. Compare the profile interval.";
        if (methods.Contains(IntervalMethod.CalibratedPercentile))
        {
            yield return "calibrated-percentile collapses when the estimate lies on a bound, and then covers far too seldom. Do not rely on it here.";
        }
    }

    private static IEnumerable<string> OfLimits(IReadOnlyList<(string Target, IntervalMethod Method, Limits Limits)> intervals)
    {
        (Func<Limits, bool> Applies, string Sentence)[] doubts =
        [
            (limits => !limits.IsDefined, "No interval exists for {0}: the estimate, its standard error or all its replicates are missing."),
            (limits => limits.Doubts.HasFlag(LimitDoubts.OnSearchBox), "A limit lies on the search box for {0}. The bounds set it, not the data."),
            (limits => limits.Doubts.HasFlag(LimitDoubts.ExtremeResample), "A limit is the extreme resample for {0}. More outer and inner resamples may move it."),
            (limits => limits.Doubts.HasFlag(LimitDoubts.PercentileInstead), "Bias or acceleration is undefined for {0}, so the percentile limits are given."),
            (limits => limits.Doubts.HasFlag(LimitDoubts.ResamplesLeftOut), "Resamples without an estimate or a standard error were left out for {0}."),
        ];
        foreach (var (applies, sentence) in doubts)
        {
            var list = string.Join("; ", intervals.Where(interval => applies(interval.Limits)).GroupBy(interval => interval.Method)
                .Select(method => $"{EnumText.NameOf(method.Key)} of {string.Join(", ", method.Select(interval => interval.Target))}"));
            if (list.Length > 0)
            {
                yield return sentence.Replace("{0}", list, StringComparison.Ordinal);
            }
        }
    }
}
