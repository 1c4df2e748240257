using OrleansLifetime.Reports.Data;
using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;

namespace OrleansLifetime.Reports.Fits;

/// <summary>The figures of a regression (Meeker and Escobar 1998, chapters 17 and 19).</summary>
internal static class RegressionFigures
{
    private const int MostModels = 4, MostLines = 9, Bands = 3, MostUnitsInLine = 200;

    /// <param name="fits">Of one sample, best first. Only the residuals are drawn for all.</param>
    public static IEnumerable<Figure> Of(IReadOnlyList<AnalysisResult> fits, LifeCurve[] lives) => fits is not [var best, ..] ? [] :
    [
        .. ProbabilityPlot(best),
        .. lives.GroupBy(curve => curve.Variable).Select(curves => LifeAgainstStress(best, [.. curves])),
        .. ResidualPlot([.. fits.Take(MostModels)]),
    ];

    private static IEnumerable<Figure> ProbabilityPlot(AnalysisResult result)
    {
        var (fit, law) = (result.Fit, result.Fit.Distribution);
        var (groups, isBySetting) = GroupsOf(fit);
        var positions = groups.ConvertAll(group => group.Data.Summarise() is var seen && seen.RightCensored < seen.Units ? new Empirical(group.Data).Positions() : []);
        var all = positions.SelectMany(points => points).ToList();
        if (all.Count == 0)
        {
            yield break;
        }

        var (low, high) = (all.Min(point => point.Failed) / 2.5, 1 - Math.Pow(1 - Math.Max(0.5, all.Max(point => point.Failed)), 2));
        var uses = result.Request.Intervals.Targets.Select(target => target.At).OfType<Condition>().DistinctBy(at => at.Text).Take(Bands)
            .Select(at => (at.Text, Law: fit.Model.Regression!.LawAt(law.Values, at.Terms))).ToList();
        double[] shown = [.. all.Select(point => point.Time).Append(fit.Data.TimeRange().Last).Concat(uses.Select(use => use.Law.Median)).Where(double.IsFinite)];
        var (across, grid) = AxisOf("Time", shown.Min(), shown.Max(), fit.Model.Support);
        var chart = new Chart(across, Scale.WeibullPaper("Share failed (%)") with { From = low, To = high });
        foreach (var (index, (name, data)) in groups.Index())
        {
            var (rows, window) = (data.Rows.ToArray(), Window.Of(data));
            var some = Thinning.Indices(rows.Length, isBySetting ? 2 : MostUnitsInLine).Select(row => rows[row]).ToArray();
            var units = new UnitLaws(data.Covariates!, Array.ConvertAll(some, row => row.Setting));
            var laws = some.Select((_, unit) => new TruncatedLaw(units.Of(unit, law), window)).ToList();
            double Failed(double time) => laws.Zip(some, (own, row) => row.TotalWeight * own.Failed(time)).Sum() / some.Sum(row => row.TotalWeight);
            chart.Line(name, grid.Select(time => (time, Failed(time))), Pen.Series(index)).Points(null, positions[index], Pen.Series(index));
        }

        uses.ForEach(use => chart.Line(use.Text, grid.Select(time => (time, use.Law.CumulativeDistribution(time))), Pen.Data with { Thickness = 2.4 }));
        var lines = isBySetting ? "for each setting of the covariates" : "for each third of the units, by their fitted median life";
        yield return new Figure(
            "probability-plot",
            $"Weibull probability plot of the data and the fitted {fit.Model.Name} {lines}.{(uses.Count > 0 ? " Thick lines are at the stated conditions." : "")}",
            chart);
    }

    /// <summary>Each setting if there are few, and otherwise bands of units with like lives.</summary>
    private static (List<(string Name, LifetimeData Data)> Groups, bool IsBySetting) GroupsOf(FitResult fit)
    {
        var (rows, table) = (fit.Data.Rows.ToArray(), fit.Data.Covariates!);
        if (rows.DistinctBy(row => row.Setting).Count() <= MostLines)
        {
            return ([.. rows.GroupBy(row => row.Setting).Select(same => (table.TextOf(table[same.Key]), fit.Data.WithRows(same)))], true);
        }

        string[] names = ["shortest-lived third", "middle third", "longest-lived third"];
        Array.Sort(new UnitLaws(table, fit.Data.Settings()).Evaluate(ModelFunction.Quantile, fit.Distribution, 0.5), rows);
        return ([.. rows.Chunk((rows.Length + Bands - 1) / Bands).Select((band, i) => (names[i], fit.Data.WithRows(band)))], false);
    }

    private static (Scale Axis, double[] Grid) AxisOf(string title, double least, double greatest, Support support)
    {
        var axis = support == Support.Positive && least > 0 ? Scale.Logarithmic(title) : Scale.Linear(title);
        var (from, to) = (axis.Position(least), axis.Position(greatest));
        var margin = to > from ? 0.08 * (to - from) : 0.1;
        var grid = Array.ConvertAll(Spread.Evenly(from - margin, to + margin, 100), position => axis.Value(position));
        return (axis with { From = grid[0], To = grid[^1] }, grid);
    }

    private static Figure LifeAgainstStress(AnalysisResult result, LifeCurve[] curves)
    {
        var (fit, table, variable) = (result.Fit, result.Fit.Data.Covariates!, curves[0].Variable);
        var (name, rows) = (table.Variables[variable].Name, fit.Data.Rows.ToArray());
        var chart = new Chart(Scale.Linear(name), fit.Model.Support == Support.Positive ? Scale.Logarithmic("Life") : Scale.Linear("Life"));
        foreach (var (index, curve) in curves.Index())
        {
            chart.Band(null, curve.Points.Select(point => (point.Stress, point.Lower, point.Upper)), Pen.Series(index));
            chart.Line(curve.Probability == 0.5 ? "Median" : $"B{NumberText.Brief(100 * curve.Probability)}", curve.Points.Select(point => (point.Stress, point.Life)), Pen.Series(index));
        }

        Observation[] drawn = [.. Thinning.Indices(rows.Length, DataFigures.MostPoints).Select(row => rows[row])];
        var times = TimesAtHeld(fit, drawn, curves[0]);
        foreach (var same in drawn.Index().GroupBy(row => row.Item.Kind == ObservationKind.RightCensored).OrderBy(same => same.Key))
        {
            var points = same.Select(row => (table[row.Item.Setting][variable], times[row.Index]));
            chart.Points(same.Key ? "Still running" : "Failed", points, same.Key ? Pen.Series(2) : Pen.Data);
        }

        var percent = NumberText.Brief(100 * result.Request.Intervals.Level, 6);
        var held = table.Variables.Select((each, i) => $"{each.Name} = {each.TextOf(curves[0].Held[i])}").Where((_, i) => i != variable);
        var others = table.Width > 1 ? $" The curves are at {string.Join(", ", held)}, and each unit is moved to the same quantile there." : "";
        return new Figure($"life {name}", $"Life against {name} by the fitted {fit.Model.Name}, with pointwise {percent}% log-Wald bands.{others}", chart);
    }

    /// <summary>Each unit's time, had its other covariates been those of the curve.</summary>
    private static double[] TimesAtHeld(FitResult fit, Observation[] rows, LifeCurve curve)
    {
        var table = fit.Data.Covariates!;
        var times = Array.ConvertAll(rows, row => double.IsFinite(row.Right) ? row.Right : row.Left);
        if (table.Width > 1)
        {
            double[] moved = [.. rows.SelectMany(row => curve.Held.Select((value, i) => i == curve.Variable ? table[row.Setting][i] : value))];
            new UnitLaws(table, Array.ConvertAll(rows, row => row.Setting)).Evaluate(ModelFunction.LogSurvival, fit.Distribution, times);
            new UnitLaws(new(table.Variables, moved), [.. Enumerable.Range(0, rows.Length)]).Evaluate(ModelFunction.QuantileOfLogSurvival, fit.Distribution, times);
        }

        return times;
    }

    private static IEnumerable<Figure> ResidualPlot(List<AnalysisResult> fits)
    {
        var clouds = fits.ConvertAll(result => new Empirical(Residuals.Of(result.Fit.Distribution, result.Fit.Data)) is var residuals
            ? residuals.Positions().ConvertAll(point => (X: point.Time, Y: new TruncatedLaw(Residuals.Law, residuals.Window).Quantile(point.Failed)))
            : []);
        if (clouds.SelectMany(cloud => cloud).Select(point => Math.Max(point.X, point.Y)).DefaultIfEmpty().Max() is not (> 0 and var top))
        {
            yield break;
        }

        var chart = new Chart(Scale.Linear("Cox–Snell residual"), Scale.Linear("Cumulative hazard of the residuals"));
        foreach (var (index, result) in fits.Index())
        {
            chart.Points(result.Label, clouds[index], Pen.Series(index));
        }

        yield return new Figure(
            "residuals",
            "Cox–Snell residuals: each failure's fitted cumulative hazard, against the one estimated from all the residuals. The last few points scatter most.",
            chart.Line("Perfect fit", [(0, 0), (top, top)], Pen.Guide));
    }
}
