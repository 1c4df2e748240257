using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Reports.Fits;

/// <summary>All the figures of a fit or a comparison.</summary>
internal static class FitFigures
{
    /// <param name="fits">Of one group, best first. Profiles and bootstrap distributions are those of the first.</param>
    public static IEnumerable<Figure> Of(IReadOnlyList<AnalysisResult> fits)
    {
        var best = fits[0];
        if (best.Curves is not { } curves)
        {
            return [];
        }

        var level = best.Request.Intervals.Level;
        IEnumerable<Figure> figures =
        [
            .. best.Fit.Model.Regression is null
                ? FittedCurves.Of(fits.Where(fit => fit == best || fit.Fit.IsUsable), level, curves.Band)
                : RegressionFigures.Of([.. fits.Where(fit => fit.Fit.IsUsable)], curves.Lives),
            .. curves.Profiles.Where(profile => profile.Points.Count >= 3).Select(profile => Profile(best.Fit, profile, level)),
            .. BootstrapFigures.Of(best),
        ];
        return best.Request.Group is not { } group ? figures : figures.Select(figure => figure with { Name = $"{figure.Name} {group}", Caption = $"Group {group}. {figure.Caption}" });
    }

    private static Figure Profile(FitResult fit, ProfileTrace profile, double level)
    {
        var (target, curve, percent) = (profile.Target, profile.Points, NumberText.Brief(100 * level, 6));
        var quantity = fit.Options.Estimator == Estimator.Mle ? "log-likelihood" : "log product of spacings";
        var chart = new Chart(Scale.Suiting(target, curve[0].Value, curve[^1].Value), Scale.Linear($"Profile {quantity} less its maximum", -profile.Ceiling / 2))
            .Boxes("Gap", profile.Interval.Gaps.Select(gap => (gap.Lower, double.NegativeInfinity, gap.Upper, double.PositiveInfinity)), Pen.Series(3))
            .Line("Profile", curve.Select(point => (point.Value, -point.Deviance / 2)), Pen.Series(0))
            .Horizontal(profile.IsCalibrated ? $"{percent}% χ² cut-off" : $"{percent}% cut-off", -profile.CutOff / 2, Pen.Guide)
            .Points("Estimate", [(profile.Estimate, 0)], Pen.Data);
        if (profile.Interval.Tested is { } tested)
        {
            // A bound's threshold says nothing on the side that it leaves open.
            var bounding = tested.Thresholds.Where(point => profile.Side == Side.Two || point.Value < profile.Estimate == (profile.Side == Side.Lower));
            chart.Line("Calibrated threshold", bounding.Select(point => (point.Value, -point.Deviance / 2)), Pen.Series(2).Solid);
        }

        if (Array.Exists(profile.Limits, double.IsFinite))
        {
            chart.Verticals("Limits", profile.Limits, Pen.Series(1) with { Thickness = 1.3 });
        }

        var ends = profile.Interval.Exists && FitText.NoteOnEnds(profile.Interval) is { } note ? $" The interval is {note}." : "";
        var (limits, rule) = profile.IsCalibrated ? ("calibrated limits", " A value is in the set where the profile lies above the threshold.") : ("limits", "");
        return new Figure($"profile {target}", $"Profile {quantity} of {target} in {fit.Model.Name}, with its {percent}% {limits}.{rule}{ends}", chart);
    }
}
