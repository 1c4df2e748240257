using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Reports.Models;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Reports.Fits;

/// <summary>One or more fits of the same sample, drawn over the data.</summary>
internal sealed class FittedCurves
{
    private const int MostModels = 4;

    private readonly List<FitResult> fits;
    private readonly List<string> labels;
    private readonly List<TruncatedLaw> laws;
    private readonly Empirical data;
    private readonly double[] times;
    private readonly (double, double, double)[]? band;

    private FittedCurves(List<AnalysisResult> results, (double, double, double)[]? band)
    {
        (fits, labels, this.band) = (results.ConvertAll(result => result.Fit), results.ConvertAll(result => result.Label), band);
        data = new Empirical(fits[0].Data);
        laws = fits.ConvertAll(fit => new TruncatedLaw(fit.Distribution, data.Window));
        times = ModelFigures.Grid(data.From, data.To);
    }

    private string Subject => fits.Count == 1 ? $"the fitted {fits[0].Model.Name}" : $"the {fits.Count} best models";

    private string Condition => (data.Window.HasEntry, data.Window.HasSeenBy) switch
    {
        (false, false) => "",
        (true, false) => $" For units that reach the first entry, {NumberText.Brief(data.From)}.",
        (false, true) =>
            " For units that fail by the last age at which a failure could be seen, "
                + $"{NumberText.Brief(data.Window.SeenBy)}.",
        (true, true) =>
            $" For units that fail between {NumberText.Brief(data.From)} and {NumberText.Brief(data.Window.SeenBy)}, "
                + "the ages that were observed.",
    };

    /// <param name="fits">Best first. Those without an estimate are left out.</param>
    /// <param name="level">Of the band on the Weibull plot, which is drawn around the first fit.</param>
    public static IEnumerable<Figure> Of(IEnumerable<AnalysisResult> fits, double level, (double, double, double)[]? band) =>
        fits.Where(result => result.Fit.HasEstimate).Take(MostModels).ToList() is [_, ..] best ? new FittedCurves(best, band).All(level) : [];

    private IEnumerable<Figure> All(double level)
    {
        yield return OverBars("Density", data.DensityBars(), (law, x) => law.Density(x), "the histogram of the data");
        yield return OverStaircase("cdf", "Share failed, F", survival => 1 - survival);
        yield return OverStaircase("survival", "Survival", survival => survival);
        yield return OverBars("Hazard", data.HazardBars(), (law, x) => law.Hazard(x), $"the mean hazard of the {data.Curve.Name} curve in each bin");

        var positions = data.Positions();
        if (positions.Count == 0)
        {
            yield break;
        }

        yield return AgainstDiagonal("pp", "P-P", Scale.Share("Observed share failed"),
            Scale.Share("Fitted share failed"), law =>
                positions.Select(point => (point.Failed, law.Failed(point.Time))));
        yield return AgainstDiagonal("qq", "Q-Q", Scale.Linear("Fitted quantile"), Scale.Linear("Observed time"),
            law => positions.Select(point => (law.Quantile(point.Failed), point.Time)));
        if (positions[0].Time > 0)
        {
            yield return WeibullPlot(positions, level);
        }
    }

    private Figure OverBars(
        string name,
        List<(double X0, double Y0, double X1, double Y1)> bars,
        Func<TruncatedLaw, double, double> value,
        string barsAre)
    {
        var (from, to) = (bars.Select(bar => bar.X0).Append(data.From).Min(), bars.Select(bar => bar.X1).Append(data.To).Max());
        var grid = ModelFigures.Grid(from, to);
        var curves = laws.ConvertAll(law => Array.ConvertAll(grid, x => value(law, x)));
        var tallest = bars.Select(bar => bar.Y1).DefaultIfEmpty().Max();
        var top = Math.Min(Spread.Ceiling(curves, tallest), tallest > 0 ? 3 * tallest : double.PositiveInfinity);
        var chart = new Chart(Scale.Linear("Time", from, to), Scale.Linear(name, 0, top)).Boxes("Data", bars, Pen.Data);
        foreach (var (index, label) in labels.Index())
        {
            chart.Line(label, grid.Zip(curves[index]), Pen.Series(index));
        }

        return new Figure(name, $"{name} of {Subject}, over {barsAre}.{Condition}", chart);
    }

    private Figure OverStaircase(string name, string title, Func<double, double> ofSurvival)
    {
        var chart = new Chart(Scale.Linear("Time", data.From, data.To), Scale.Share(title))
            .Line(data.Curve.Name, data.Staircase.Select(corner => (corner.X, ofSurvival(corner.Y))), Pen.Data);
        AddCurves(chart, law => times.Select(x => (x, ofSurvival(1 - law.Failed(x)))));
        return new Figure(name, $"The {name} of {Subject}, over the {data.Curve.Name} estimate.{Condition}", chart);
    }

    private Figure AgainstDiagonal(
        string name, string title, Scale across, Scale up, Func<TruncatedLaw, IEnumerable<(double X, double Y)>> points)
    {
        var clouds = laws.ConvertAll(law => points(law).ToList());
        var values = clouds.SelectMany(cloud => cloud).SelectMany(point => new[] { point.X, point.Y }).Where(double.IsFinite).DefaultIfEmpty().ToList();
        var (from, to) = double.IsNaN(across.From) ? (values.Min(), values.Max()) : (0, 1);
        var chart = new Chart(across, up);
        foreach (var (index, label) in labels.Index())
        {
            chart.Points(label, clouds[index], Pen.Series(index));
        }

        return new Figure(name, $"{title} plot of {Subject}.{Condition}", chart.Line("Perfect fit", [(from, from), (to, to)], Pen.Guide));
    }

    private Figure WeibullPlot(List<(double Time, double Failed)> positions, double level)
    {
        var margin = Math.Max(0.15, 0.06 * Math.Log(data.To / positions[0].Time));
        var grid = Array.ConvertAll(Spread.Evenly(Math.Log(positions[0].Time) - margin, Math.Log(data.To) + margin, 150), Math.Exp);
        var paper = Scale.WeibullPaper("Share failed (%)") with { From = positions[0].Failed / 2.5, To = 1 - Math.Pow(1 - positions[^1].Failed, 2) };
        var percent = NumberText.Brief(100 * level, 6);
        var chart = new Chart(Scale.Logarithmic("Time") with { From = grid[0], To = grid[^1] }, paper)
            .Band($"{percent}% band", band ?? [], Pen.Series(0));
        AddCurves(chart, law => grid.Select(x => (x, law.Failed(x))));
        var about = band is not null ? $"The band joins pointwise {percent}% log-Wald limits for {fits[0].Model.Name}." : $"There is no band, because {fits[0].Model.Name} has no standard errors here.";
        var line = data.Window.Truncates ? "a straight line unless it is truncated, as here" : "a straight line";
        return new Figure("weibull-plot", $"Weibull probability plot, on which a Weibull is {line}. "
            + $"{about}{Condition}", chart.Points("Data", positions, Pen.Data));
    }

    private void AddCurves(Chart chart, Func<TruncatedLaw, IEnumerable<(double, double)>> points)
    {
        foreach (var (index, label) in labels.Index())
        {
            chart.Line(label, points(laws[index]), Pen.Series(index));
        }
    }
}
