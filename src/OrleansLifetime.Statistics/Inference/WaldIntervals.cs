using OrleansLifetime.Numerics.Special;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>Estimate ± z × standard error, by observed information and the delta method.</summary>
internal static class WaldIntervals
{
    /// <param name="fit">A fit with an estimate.</param>
    /// <param name="target">What the interval is for.</param>
    /// <param name="method">Wald works on the target's own scale, log-Wald on its unconstrained one.</param>
    /// <param name="level">The confidence level.</param>
    /// <param name="side">Which limits to give.</param>
    public static Interval Compute(FitResult fit, Target target, IntervalMethod method, double level, Side side)
    {
        var (estimate, error) = (target.Value(fit.Parameters), StandardError(fit, target));
        var interval = new Interval(target.Name, method, level, estimate, double.NaN, double.NaN) { Side = side };
        if (!double.IsFinite(error))
        {
            return interval with { Note = "There is no standard error at this fit." };
        }

        var z = -StandardNormal.Quantile(side.Tail(level));
        var (lower, upper) = (estimate - (z * error), estimate + (z * error));
        if (method == IntervalMethod.LogWald && error > 0)
        {
            var centre = target.Unconstrained(fit.Parameters);
            var reach = z * error / target.Slope(centre);
            (lower, upper) = (target.FromUnconstrained(centre - reach), target.FromUnconstrained(centre + reach));
        }

        return interval with
        {
            Lower = side == Side.Upper ? target.Lower : Math.Clamp(lower, target.Lower, target.Upper),
            Upper = side == Side.Lower ? target.Upper : Math.Clamp(upper, target.Lower, target.Upper),
            StandardError = error,
        };
    }

    /// <summary>NaN where the fit gives none. A parameter on a bound is taken as known.</summary>
    public static double StandardError(FitResult fit, Target target)
    {
        if (target.ParameterIndex is { } index)
        {
            return fit.StandardErrors()[index];
        }

        if (fit.Peaks is not [{ Covariance: { } covariance } peak, ..] || (peak.Courses.Length > 0 && Array.TrueForAll(peak.Courses, course => course.Kind == CourseKind.OnBound)))
        {
            return double.NaN;
        }

        var shape = new TargetSurface(fit.Space, target).Shape(peak.Point);
        return Information.StandardError(covariance, shape.Gradient) * target.Slope(target.Unconstrained(fit.Parameters)) * TargetSurface.UnitOf(fit.Space, target);
    }
}
