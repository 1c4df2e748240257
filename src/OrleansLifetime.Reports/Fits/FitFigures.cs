using OrleansLifetime.Numerics.Special;
using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Inference.Profile;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Reports.Fits;

/// <summary>All the figures of a fit or a comparison.</summary>
internal static class FitFigures
{
    private const double DefaultLevel = 0.95;

    /// <param name="fits">Of one group, best first. Profiles and bootstrap distributions are those of the first.</param>
    public static IEnumerable<Figure> Of(IReadOnlyList<FitAssessment> fits)
    {
        var best = fits[0];
        if (!best.Fit.HasEstimate)
        {
            return [];
        }

        var level = best.Intervals is [var interval, ..] ? interval.Level : DefaultLevel;
        var targets = best.Targets.Count > 0 ? best.Targets : Target.List(best.Fit.Model, best.Fit.Options, []);
        IEnumerable<Figure> figures =
        [
            .. FittedCurves.Of(fits.Where(fit => fit == best || fit.IsComparable).Select(fit => fit.Fit), level),
            .. targets.Select(target => Profile(best, target, level)).OfType<Figure>(),
            .. best.Bootstrap is { } bootstrap ? BootstrapFigures.Of(bootstrap) : [],
        ];
        return best.Group is not { } group ? figures : figures.Select(figure => figure with { Name = $"{figure.Name} {group}", Caption = $"Group {group}. {figure.Caption}" });
    }

    private static Figure? Profile(FitAssessment assessed, Target target, double level)
    {
        var fit = assessed.Fit;
        var interval = assessed.Intervals.FirstOrDefault(each => each.Target == target.Name && each.Method == IntervalMethod.Profile)
            ?? ProfileIntervals.Compute(fit, [target], level, Side.Two)[0];
        var cutOff = Math.Pow(StandardNormal.Quantile(interval.Side.Tail(level)), 2);
        var top = Math.Max(1, 1.6 * cutOff);
        var lower = interval.LowerOpen || interval.Side == Side.Upper ? double.NaN : interval.Lower;
        var upper = interval.UpperOpen || interval.Side == Side.Lower ? double.NaN : interval.Upper;
        var curve = ProfileCurve.Trace(fit, target, top, (double.IsNaN(lower) ? interval.Estimate : lower, double.IsNaN(upper) ? interval.Estimate : upper));
        if (curve.Count < 3)
        {
            return null;
        }

        var percent = NumberText.Brief(100 * level, 6);
        var quantity = fit.Options.Estimator == Estimator.Mle ? "log-likelihood" : "log product of spacings";
        var chart = new Chart(Scale.Suiting(target.Name, curve[0].Value, curve[^1].Value), Scale.Linear($"Profile {quantity} less its maximum", -top / 2))
            .Line("Profile", curve.Select(point => (point.Value, -point.Deviance / 2)), Pen.Series(0))
            .Horizontal($"{percent}% cut-off", -cutOff / 2, Pen.Guide)
            .Points("Estimate", [(interval.Estimate, 0)], Pen.Data);
        if (double.IsFinite(lower) || double.IsFinite(upper))
        {
            chart.Verticals("Limits", [lower, upper], Pen.Series(1) with { Thickness = 1.3 });
        }

        var open = interval.LowerOpen || interval.UpperOpen ? " A side that never falls to the cut-off is open." : "";
        return new Figure($"profile {target.Name}", $"Profile {quantity} of {target.Name} in {fit.Model.Name}, with its {percent}% limits.{open}", chart);
    }
}
