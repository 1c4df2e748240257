using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Reports.Data;

/// <summary>The data alone: histogram with kernel density, TTT curve and survival curve.</summary>
internal static class DataFigures
{
    public const int MostPoints = 400;

    public static IEnumerable<Figure> Of(IReadOnlyList<Description> groups)
    {
        foreach (var group in groups.Where(group => group.Density is not null))
        {
            yield return HistogramOf(group);
        }

        foreach (var some in groups.Where(group => group.Ttt is not null).Chunk(Pen.PaletteSize))
        {
            yield return Ttt(some);
        }

        foreach (var some in groups.Chunk(Pen.PaletteSize))
        {
            yield return Survival(some);
        }
    }

    /// <summary>The corners of a survival curve. It slopes across an interval, inside which its course is unknown.</summary>
    public static List<(double X, double Y)> Staircase(SurvivalCurve curve, double from, double to)
    {
        List<(double X, double Y)> corners = [(from, 1)];
        foreach (var step in Thinning.WithTails(curve.Steps.Count, MostPoints).Select(i => curve.Steps[i]))
        {
            corners.Add((Math.Max(from, step.Left), corners[^1].Y));
            corners.Add((step.Right, step.Survival));
        }

        corners.Add((Math.Max(to, corners[^1].X), corners[^1].Y));
        return corners;
    }

    /// <summary>Where a time axis starts: at 0, unless there are times below it.</summary>
    public static double Origin(double firstTime, double lastTime) => firstTime > 0 ? 0 : firstTime - (0.05 * (lastTime - firstTime));

    private static Figure HistogramOf(Description group)
    {
        var density = group.Density!;
        var from = group.FirstTime >= 0 && density.Points[0].X < 0 ? 0 : double.NaN;
        var chart = new Chart(Scale.Linear("Time", from), Scale.Linear("Density", 0))
            .Boxes(group.Group ?? "Data", group.Bins.Select(bin => (bin.Left, 0.0, bin.Right, bin.Density)), Pen.Data)
            .Line("Kernel density", density.Points.Select(point => (point.X, point.Density)), Pen.Series(0));
        var of = group.Group is null ? "" : $" of group {group.Group}";
        return new Figure($"histogram {group.Group}", $"Histogram{of}, with the Gaussian kernel density (Silverman's bandwidth, {NumberText.Brief(density.Bandwidth, 3)}).", chart);
    }

    private static Figure Ttt(Description[] groups)
    {
        var chart = new Chart(Scale.Share("Share of failures, r/n"), Scale.Share("Scaled total time on test, G(r/n)"));
        foreach (var (index, group) in groups.Index())
        {
            var points = group.Ttt!.Points;
            var shown = Thinning.Indices(points.Count, MostPoints).Select(i => (points[i].Failed, points[i].TimeOnTest));
            chart.Line(group.Group ?? "Data", [(0, 0), .. shown], Pen.Series(index));
        }

        chart.Line("Constant hazard", [(0, 0), (1, 1)], Pen.Guide);
        var suggestion = groups is [var only] ? $" Suggested hazard: {DescriptionTables.Name(only.Ttt!.Shape)}." : "";
        return new Figure("ttt", $"Scaled TTT curve, concave where the hazard rises and convex where it falls.{suggestion}", chart);
    }

    private static Figure Survival(Description[] groups)
    {
        var from = Origin(groups.Min(group => group.FirstTime), groups.Max(group => group.LastTime));
        var chart = new Chart(Scale.Linear("Time", from), Scale.Share("Survival"));
        var withLimits = groups.Length <= 2 && Array.Exists(groups, group => group.Survival.Steps.Any(step => step.StandardError > 0));
        foreach (var (index, group) in groups.Index())
        {
            chart.Band(groups.Length == 1 ? "95% pointwise limits" : null, withLimits ? Limits(group) : [], Pen.Series(index));
            chart.Line(group.Group ?? group.Survival.Name, Staircase(group.Survival, from, group.LastTime), Pen.Series(index));
        }

        var sloped = Array.Exists(groups, group => group.Survival.Estimator == SurvivalEstimator.Turnbull);
        var name = sloped ? "Turnbull" : groups.MaxBy(group => group.Survival.Estimator)!.Survival.Name;
        var caption = $"{name} estimate of "
            + $"survival{(withLimits ? ", with 95% pointwise limits (Greenwood, log-log)" : "")}."
            + (sloped ? " Along a slope the data fix only the ends." : "");
        return new Figure(name.ToLowerInvariant().Replace('–', '-'), caption, chart);
    }

    private static IEnumerable<(double, double, double)> Limits(Description group)
    {
        var steps = Thinning.WithTails(group.Survival.Steps.Count, MostPoints).Select(i => group.Survival.Steps[i]).ToList();
        foreach (var (index, step) in steps.Index())
        {
            var (lower, upper) = step.Limits();
            yield return (step.Right, lower, upper);
            yield return (index + 1 < steps.Count ? steps[index + 1].Right : group.LastTime, lower, upper);
        }
    }
}
