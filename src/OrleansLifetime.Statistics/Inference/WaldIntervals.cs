using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>Estimate ± z × standard error, by observed information and the delta method (Meeker and Escobar 1998, section 8.4).</summary>
/// <param name="unconstrained">Whether to work on the target's unconstrained scale, and not on its own.</param>
internal sealed class WaldIntervals(string name, bool unconstrained) : IntervalMethod(name, Needs.Nothing)
{
    /// <summary>NaN where the fit gives none, or the target runs off with a ridge. A parameter on a bound is taken as known.</summary>
    public static double StandardError(FitResult fit, Target target)
    {
        if (target.ParameterIndex is { } index)
        {
            return fit.StandardErrors()[index];
        }

        if (fit.Peaks is not [{ Covariance: { } covariance } peak, ..] || fit.Options.Estimator.IsRanked() || (peak.Courses.Length > 0 && Array.TrueForAll(peak.Courses, course => course.Kind == CourseKind.OnBound)))
        {
            return double.NaN;
        }

        var surface = new TargetSurface(fit, target);
        var unconstrainedError = surface.Drift() == 0 ? Information.StandardError(covariance, surface.Gradient(peak.Point)) : double.NaN;
        return unconstrainedError * target.Slope(target.Unconstrained(fit.Parameters)) * surface.Unit;
    }

    protected override Limit LimitAt(Evidence evidence, End end)
    {
        var (target, error) = (evidence.Target, evidence.StandardError);
        if (!double.IsFinite(error))
        {
            return new Limit(double.NaN);
        }

        if (!unconstrained || error == 0)
        {
            return new Limit(evidence.Estimate + (end.Z * error));
        }

        var centre = target.Unconstrained(evidence.Fit.Parameters);
        return new Limit(target.FromUnconstrained(centre + (end.Z * error / target.Slope(centre))));
    }

    protected override string WhyNone(Evidence evidence) => "There is no standard error at this fit.";
}
