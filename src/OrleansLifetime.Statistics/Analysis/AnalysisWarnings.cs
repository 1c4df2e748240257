using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models.Regressions;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Sampling;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Analysis;

/// <summary>Says where the result for one sample could mislead.</summary>
internal static class AnalysisWarnings
{
    private static readonly (LimitDoubts Doubt, string Sentence)[] Doubts =
    [
        (LimitDoubts.Unresolved, "A limit is unresolved for {0}. The value given lies inside the interval, and the limit may lie further out."),
        (LimitDoubts.OnSearchBox, "A limit lies on the search box for {0}. The bounds set it, not the data."),
        (LimitDoubts.ExtremeResample, "A limit is the extreme resample for {0}. More outer and inner resamples may move it."),
        (LimitDoubts.PercentileInstead, "Bias or acceleration is undefined for {0}, so the percentile limits are given."),
        (LimitDoubts.ResamplesLeftOut, "Resamples without an estimate or a standard error were left out for {0}."),
    ];

    public static IEnumerable<string> Of(AnalysisResult result)
    {
        List<string?> warnings = [.. result is { Targets.Length: > 0, Fit.HasEstimate: false }
            ? OfZeroFailure(result)
            : result.Fit.Warnings];
        if (result.Bootstrap is { } bootstrap)
        {
            warnings.AddRange(OfBootstrap(result, bootstrap));
        }

        warnings.Add(AdviceOnEnds(result) ?? AdviceOnMethod(result));
        warnings.Add(OfImpossibleData(result.Fit));
        warnings.AddRange(OfConditions(result.Request.Intervals.Targets));
        var wanted = result.Request.Intervals;
        var simulates = result.Simulated is not null || result.Calibration is not null
            || (result.Bootstrap is not null && wanted.Bootstrap.Resample == Resampling.Parametric);
        warnings.Add(simulates ? SamplingPlan.DoubtAbout(result.Fit.Distribution) : null);
        if (result.Calibration is { } calibration)
        {
            warnings.AddRange(BootstrapWarnings.OfRefits(calibration, result.Request.Intervals.Bootstrap));
            warnings.Add(OfCollapse(result));
            warnings.Add(Naming(
                result,
                "No interval was found for {0}: none of the values that could be tested passed.",
                (method, interval) => method.Requires(Needs.Calibration) && !interval.Exists));
        }

        warnings.Add(Naming(
            result,
            "The confidence set has holes for {0}. The limits are its outermost values, and the values in its gaps are ruled out.",
            (_, interval) => interval.Gaps.Count > 0));
        warnings.AddRange(Doubts.Select(each => Naming(result, each.Sentence, (_, interval) => interval.Has(each.Doubt))));
        if (result.Simulated is { WithoutEstimate: > 0 and var lost, Samples: var samples })
        {
            warnings.Add($"{lost} of the {samples} simulated samples have no estimate. The p-values leave them out, as the data had one.");
        }

        return warnings.OfType<string>().Concat(OfSample(result));
    }

    /// <summary>No interval allows for a relation that is wrong outside the data.</summary>
    public static IEnumerable<string> OfConditions(IEnumerable<Target> targets)
    {
        const double FarShare = 0.25;
        return from at in targets.Select(target => target.At).OfType<Condition>().DistinctBy(at => at.Text)
               let excess = at.Excess()
               where excess.Share > FarShare
               select $"{at.Text} lies far outside the data: {excess.Column.Label} is beyond their range by {NumberText.Brief(100 * excess.Share, 2)}% of its width. "
                   + "The targets there rest on the form of the regression, and their limits do not allow for its being wrong.";
    }

    /// <summary>Those that any model of the same rows would get.</summary>
    public static IEnumerable<string> OfSample(AnalysisResult result)
    {
        string?[] warnings =
        [
            SampleDoubts.OfWeights(result.Data),
            result.Simulated is null ? null : SampleDoubts.OfTies(result.Fit.Data),
            result.EmpiricalGap is not { } gap
                ? null
                : $"{gap} The distances from it and their p-values cannot be trusted; the fit itself uses all the "
                    + "units.",
        ];
        return warnings.OfType<string>();
    }

    /// <summary>The method that the studies of docs/which-interval.md support for an irregular fit, unless it was asked for.</summary>
    private static string? AdviceOnMethod(AnalysisResult result)
    {
        var (fit, methods) = (result.Fit, result.Request.Intervals.Methods);
        var isIrregular = fit.IsUsable && (fit.Status != FitStatus.Converged || FitWarnings.HasRival(fit.Peaks));
        var supported = fit.Options.Estimator == Estimator.Mps ? IntervalMethod.Profile : IntervalMethod.CalibratedProfile;
        if (!isIrregular || methods.Count == 0 || methods.Contains(supported))
        {
            return null;
        }

        var isAvailable = supported.WhyNotFor(fit.Options.Estimator) is null
            && !fit.Peaks[0].Has(CourseKind.MeetsData)
            && (!supported.Requires(Needs.Calibration) || result.Request.CanSimulate());
        return isAvailable
            ? $"For an irregular fit like this one, prefer --interval {supported.Name}. In studies of such fits, other methods strayed further from their level."
            : null;
    }

    /// <summary>
    /// Where the density near a moving end behaves as the distance to the power α − 1, the usual theory needs α above 2 (Smith 1985).
    /// </summary>
    private static string? AdviceOnEnds(AnalysisResult result)
    {
        const double NearShare = 1e-6, LeastRegularPower = 2;
        var (fit, wanted) = (result.Fit, result.Request.Intervals);
        if (fit is not { IsUsable: true, Space.HasMovingEnds: true } || fit.Peaks[0].Has(CourseKind.MeetsData))
        {
            return null;
        }

        var law = fit.Distribution.Central;
        var ends = law.Model.Ends;
        var middle = law.QuantileOfFailures(0.5);
        double LogDensityNear(double end, double share) => law.DensityLn(end + (share * (middle - end)));
        bool IsAbrupt(Expr formula, double end) =>
            !formula.IsConstant && 1 + LogDensityNear(end, Math.E * NearShare) - LogDensityNear(end, NearShare) <= LeastRegularPower;

        // Reflected parametric refits serve the likelihood only where its end lies on the failure: see docs/which-interval.md.
        var reflectionServes = wanted.Bootstrap.Resample == Resampling.Parametric
            && (fit.Options.Estimator != Estimator.Mle || fit.Status == FitStatus.Boundary);
        string[] failing = [.. wanted.Methods
            .Where(method => !method.Requires(Needs.Calibration) && !(reflectionServes && method.ReflectsRefits))
            .Select(method => method.Name)];
        var isAtFault = failing.Length > 0 || (wanted.Methods.Count == 0 && !fit.Options.Estimator.IsRanked());
        if (!isAtFault || !(IsAbrupt(ends.Lower, law.Minimum) || IsAbrupt(ends.Upper, law.Maximum)))
        {
            return null;
        }

        var remedy = fit.Options.Estimator == Estimator.Mle ? "--interval calibrated-profile" : "--interval basic --resample parametric";
        return "The fitted density ends abruptly at a point that the parameters move. Standard errors do not hold for that end"
            + (failing.Length > 0 ? $", and nor do the limits of {string.Join(", ", failing)}." : ".")
            + (result.Request.CanSimulate() ? $" Use {remedy}." : "");
    }

    /// <summary>The harder the data press on a bound, the less like them are the samples from any law beside it.</summary>
    private static string? OfCollapse(AnalysisResult result)
    {
        var (fit, side) = (result.Fit, result.Request.Intervals.Side);
        bool IsOnUsersBound(Course course, int i) => course.Kind == CourseKind.OnBound && !fit.Space.IsAtData(i, course.Direction);
        return side != Side.Two && fit.Peaks[0].Courses.Where(IsOnUsersBound).Any()
            ? "The estimate lies on a bound. Where the data point well beyond it, a one-sided limit of calibrated-profile collapses onto it. "
                + "Compare the two-sided interval, or widen the bounds."
            : null;
    }

    private static string? OfImpossibleData(FitResult fit) => fit.HasEstimate && fit.Model.HasEnds && fit.LogLikelihood == double.NegativeInfinity
        ? "The fitted support leaves out an observation, which this estimator allows, so there is no log-likelihood. The estimators mle, mps and ad do not."
        : null;

    private static IEnumerable<string?> OfZeroFailure(AnalysisResult result) =>
    [
        "Nothing failed, so there is no estimate. The bounds rest on the model and its fixed values, which these data "
            + "cannot check.",
        Naming(
            result,
            "A test without failures sets no bound on this side for {0}. Ask for the other --side.",
            (_, interval) => interval.Lower.Kind == LimitKind.Open || interval.Upper.Kind == LimitKind.Open),
    ];

    private static IEnumerable<string?> OfBootstrap(AnalysisResult result, OuterBatch bootstrap)
    {
        var wanted = result.Request.Intervals;
        string[] onBoundary =
        [
            "The estimate lies on a boundary, where no bootstrap interval is sure to have its level.",
            .. wanted.Methods.Where(method => method.CollapsesOnBound).Select(method =>
                $"{method.Name} collapses when the estimate lies on a bound, and then covers far too seldom. Do not rely on it here."),
        ];
        return
        [
            .. result.Fit.Status == FitStatus.Boundary ? onBoundary : [],
            BootstrapWarnings.FewInner(wanted),
            wanted.Bootstrap.Resample == Resampling.Cases ? BootstrapWarnings.SmallCells(result.Fit.Data) ?? BootstrapWarnings.RareLabel(result.Fit.Model, result.Fit.Data) : null,
            .. BootstrapWarnings.OfRefits(bootstrap.Refits, wanted.Bootstrap),
            bootstrap.Spikes == 0 ? null : $"{NumberText.Part(bootstrap.Spikes, bootstrap.Refits.Refits, "refit")} had nothing but a spike, "
                + "which is no estimate; the limits rest on the others. Bounds, or the estimator mps, rule spikes out.",
            Naming(
                result,
                "No interval exists for {0}: the estimate, its standard error or all its replicates are missing.",
                (method, interval) => method.Requires(Needs.OuterRefits) && !interval.Exists),
        ];
    }

    /// <summary>The sentence with the intervals that it applies to; null if there is none.</summary>
    private static string? Naming(AnalysisResult result, string sentence, Func<IntervalMethod, Interval, bool> applies)
    {
        var byMethod = result.Intervals.Where(row => applies(row.Method, row.Interval)).GroupBy(row => row.Method.Name, row => row.Target.Name);
        var list = string.Join("; ", byMethod.Select(targets => $"{targets.Key} of {string.Join(", ", targets)}"));
        return list.Length > 0 ? sentence.Replace("{0}", list, StringComparison.Ordinal) : null;
    }
}
