using OrleansLifetime.Numerics.Special;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>
/// The bootstrap methods. t is the estimate, t* an outer refit, t** its inner refits and Q a quantile of replicates.
/// Sections are those of Davison and Hinkley (1997), Bootstrap Methods and their Application.
/// </summary>
internal sealed class BootstrapIntervals(string name, Needs needs, Func<BootstrapDistribution, Evidence, End, Limit> rule) : IntervalMethod(name, needs)
{
    public static IntervalMethod[] Methods() =>
    [
        // Efron (1981); section 5.3.1.
        new BootstrapIntervals("percentile", Needs.OuterRefits, (refits, _, end) => refits.Quantile(end.Below)),

        // Section 5.2: t* − t stands in for t − θ.
        new BootstrapIntervals("basic", Needs.OuterRefits, (refits, evidence, end) => Reflect(refits.Quantile(end.Above), evidence)) { ReflectsRefits = true },
        new BootstrapIntervals("bca", Needs.Jackknife, Bca),
        new BootstrapIntervals("studentized", Needs.RefitErrors, Studentized),

        // Marinho et al. (2019): the percentile limit at the level Q(u), with u the share of t** ≤ 2t* − t.
        new BootstrapIntervals("double-percentile", Needs.InnerRefits, (refits, _, end) =>
            refits.Calibrated(replicate => replicate.ShareReflected, end.Below)),

        // Section 5.6: the basic limit at the level Q(u), with the same u.
        new BootstrapIntervals("double-basic", Needs.InnerRefits, (refits, evidence, end) =>
            Reflect(refits.Calibrated(replicate => replicate.ShareReflected, end.Above), evidence))
            { ReflectsRefits = true },

            // Hall (1986) and Loh (1987): the level at which the inner percentile limits miss t as often as they should.
        new BootstrapIntervals("calibrated-percentile", Needs.InnerRefits, (refits, _, end) =>
            refits.Calibrated(replicate => end.IsUpper ? replicate.ShareBelow : replicate.ShareAtMost, end.Below)) { CollapsesOnBound = true },
    ];

    protected override Limit LimitAt(Evidence evidence, End end)
    {
        var (refits, target) = (evidence.Refits!, evidence.Target);
        var limit = rule(refits, evidence, end);
        var onBox = target.ParameterIndex is not null
            && evidence.Fit.Options.Bounds.TryGetValue(target.Name, out var bounds)
            && (limit.Value == bounds.Lower || limit.Value == bounds.Upper);
        return (!evidence.Fit.Space.IsBoxed && IsOnRidge(limit.Value, evidence, end) ? limit with { Kind = LimitKind.Unresolved } : limit)
            .Doubting(LimitDoubts.OnSearchBox, onBox && limit.Value > target.Lower && limit.Value < target.Upper)
            .Doubting(LimitDoubts.SpikesLeftOut, refits.HasSpikes);
    }

    protected override string WhyNone(Evidence evidence) => "The estimate, its standard error or all its replicates are missing.";

    /// <summary>A limit far beyond moderate values, and beyond any regular estimate, is only where refits stopped on a ridge.</summary>
    private static bool IsOnRidge(double limit, Evidence evidence, End end)
    {
        var (fit, space) = (evidence.Fit, evidence.Fit.OwnSpace);
        return space.Coordinates.Index().Where(each => each.Item.Index == evidence.Target.ParameterIndex && each.Item.Kind != CoordinateKind.Coupled).Any(each =>
        {
            var (i, outwards) = (each.Index, each.Item.Increases == end.IsUpper ? 1 : -1);
            var (position, middle) = (outwards * each.Item.Of(limit, [], space.Scale), outwards * space.Middle[i]);
            var estimate = outwards * each.Item.Of(fit.Parameters[each.Item.Index], [], space.Scale);
            var moderate = fit.Peaks[0].Courses[i].Kind == CourseKind.Determined ? Math.Max(middle, estimate) : middle;
            return !evidence.Target.IsAtEdge(limit) && double.IsFinite(position) && position > moderate + Tolerances.Moderate && !space.IsBound(i, outwards);
        });
    }

    /// <summary>2t − limit. An infinite estimate has no mirror image.</summary>
    private static Limit Reflect(Limit limit, Evidence evidence) =>
        limit with { Value = double.IsFinite(evidence.Estimate) ? (2 * evidence.Estimate) - limit.Value : double.NaN };

    /// <summary>Efron (1987); section 5.3.2. The percentile limit at a level corrected for bias and acceleration.</summary>
    private static Limit Bca(BootstrapDistribution refits, Evidence evidence, End end)
    {
        var share = refits.ShareBelow(evidence.Estimate);
        if (share is not (> 0 and < 1) || !double.IsFinite(refits.Acceleration))
        {
            return refits.Quantile(end.Below).Doubting(LimitDoubts.PercentileInstead);
        }

        var bias = StandardNormal.Quantile(share);
        var shifted = bias + StandardNormal.Quantile(end.Below);
        var stretch = 1 - (refits.Acceleration * shifted);

        // Past its pole the formula would jump to the other tail.
        var extreme = shifted > 0 ? 1 : 0;
        return refits.Quantile(stretch > 0 ? StandardNormal.Cdf(bias + (shifted / stretch)) : extreme);
    }

    /// <summary>Efron's (1981) bootstrap-t; section 5.2. (t* − t)/se* stands in for (t − θ)/se.</summary>
    private static Limit Studentized(BootstrapDistribution refits, Evidence evidence, End end)
    {
        double Pivot(Replicate replicate) => replicate.StandardError is > 0 and < double.PositiveInfinity
            ? (replicate.Value - evidence.Estimate) / replicate.StandardError
            : double.NaN;

        var pivot = refits.QuantileOf(Pivot, end.Above);
        return pivot with { Value = evidence.Estimate - (evidence.StandardError * pivot.Value) };
    }
}
