using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Reports.Studies;

/// <summary>A study's summaries against the sample size, each with its Monte Carlo error.</summary>
internal static class StudyFigures
{
    private const double Normal975 = 1.959963984540054;
    private const string Bars = "Bars are 95% Monte Carlo intervals.";

    /// <param name="replicas">Those of <see cref="ReplicaFigures.Wanted"/>.</param>
    public static IEnumerable<Figure> Of(StudyResult result, IReadOnlyList<ReplicaResult> replicas)
    {
        var settings = Settings(result);
        var targets = settings.Count == 0 ? [] : settings[0].Cells[0].Estimates.Where(row => row.Truth is not null).Select(row => row.Target).Distinct().ToList();
        var partial = result.Partial ? $" Partial: {NumberText.Count(result.Progress.Done)} of {NumberText.Count(result.Progress.Total, "replica")}." : "";
        IEnumerable<Figure?> figures = result.Cells is [{ Estimators: { } estimators }, ..]
            ? OfEstimators(result, replicas, [.. estimators.Select(each => each.Estimator)], targets)
            :
            [
                .. settings.SelectMany(setting => targets.Select(target => Coverage(setting, target, LevelOf(result)))),
                .. targets.SelectMany(target => settings.Chunk(Pen.PaletteSize).Select(some => Bias([.. some.Select(each => (each.Truth, each))], target))),
                .. settings.Select(setting => Variation(setting, targets)),
                .. ReplicaFigures.Of(result, replicas),
            ];
        return figures.OfType<Figure>().Select(figure => figure with { Caption = figure.Caption + partial });
    }

    /// <summary>No study of this design has more figures.</summary>
    public static long MostFor(StudySpecification study) =>
        ((long)study.Settings.Count * ((3 * study.TargetNames.Count) + 1)) + ReplicaFigures.MostFor(study);

    public static double LevelOf(StudyResult result) => result.Specification.GetProperty("level").GetDouble();

    /// <summary>The settings that have results, each with its cells in order of sample size.</summary>
    public static List<Setting> Settings(StudyResult result)
    {
        var several = result.Cells.Any(cell => cell.Setting > 0);
        return [.. result.Cells.Where(cell => cell.Replicas > (cell.Estimators?.Min(each => each.Failed) ?? cell.Failed)).GroupBy(cell => cell.Setting)
            .Select(cells => new Setting(several ? $"setting {cells.Key}" : null, [.. cells.OrderBy(cell => cell.SampleSize)]))];
    }

    /// <summary>The estimators stand side by side in the summaries' figures. Those of single replicas are drawn for each that has intervals.</summary>
    private static IEnumerable<Figure?> OfEstimators(StudyResult result, IReadOnlyList<ReplicaResult> replicas, Estimator[] estimators, List<string> targets)
    {
        foreach (var setting in Settings(result))
        {
            var arms = Array.ConvertAll(estimators, each => (Name: EnumText.NameOf(each), Setting: setting with { Cells = Array.ConvertAll(setting.Cells, cell => cell.Of(each)) }));
            foreach (var target in targets)
            {
                var series = arms.Select(arm => (arm.Name, arm.Setting.Points(target, row => (row.Rmse, row.RmseSe))));
                yield return AgainstSize($"RMSE of {target}", [.. series], (null, 0)) is { } chart
                    ? new Figure($"rmse {target} {setting.Name}", $"Root mean squared error of each estimator of {target} at {setting.Truth}. {Bars}", chart)
                    : null;
                yield return Bias(arms, target) is { } bias
                    ? bias with { Name = $"{bias.Name} {setting.Name}", Caption = $"{bias.Caption} The truth is {setting.Truth}." }
                    : null;
                yield return Coverage(setting, target, LevelOf(result));
            }
        }

        foreach (var (arm, estimator) in estimators.Index().Where(each => result.Cells[0].Of(each.Item).Intervals.Count > 0))
        {
            var (name, alone) = (EnumText.NameOf(estimator), result with { Cells = [.. result.Cells.Select(cell => cell.Of(estimator))] });
            foreach (var figure in ReplicaFigures.Of(alone, [.. replicas.Select(replica => replica.Arms.ElementAt(arm))]).OfType<Figure>())
            {
                yield return figure with { Name = $"{figure.Name} {name}", Caption = $"Estimator {name}. {figure.Caption}" };
            }
        }
    }

    private static Figure? Coverage(Setting setting, string target, double level)
    {
        var series = setting.Cells.SelectMany(cell => cell.Intervals.Where(row => row.Target == target), (cell, row) => (Method: row.Label, Point: new Point(cell.SampleSize, 100 * row.Coverage, 100 * row.CoverageSe)))
            .GroupBy(each => each.Method, each => each.Point).Select(points => (points.Key, points.ToList()));
        return AgainstSize($"Coverage of {target} (%)", [.. series], ($"Nominal {NumberText.Brief(100 * level, 6)}%", 100 * level), ceiling: 100) is { } chart
            ? new Figure($"coverage {target} {setting.Name}", $"Coverage of the intervals for {target} at {setting.Truth}. {Bars}", chart)
            : null;
    }

    private static Figure? Bias((string Name, Setting Setting)[] settings, string target)
    {
        // An estimate that ran to a limit leaves no mean worth drawing.
        var robust = settings.SelectMany(each => each.Setting.Cells).SelectMany(cell => cell.Estimates).Any(row => row.Target == target && row.RanOff > 0);
        var series = settings.Select(each => (each.Name, each.Setting.Points(target, row => robust ? (row.MedianBias, row.MedianBiasSe) : (row.Bias, row.BiasSe))));
        var name = robust ? "Median bias" : "Bias";
        return AgainstSize($"{name} of {target}", [.. series], ("No bias", 0)) is { } chart
            ? new Figure($"bias {target}", $"{name} of the estimate of {target}. {Bars}", chart)
            : null;
    }

    private static Figure? Variation(Setting setting, List<string> targets)
    {
        var series = targets.Select(target => (target, setting.Points(target, row => (row.Cv is { } cv ? Math.Abs(cv) : null, row.CvSe))));
        return AgainstSize("Coefficient of variation", [.. series], (null, 0)) is { } chart
            ? new Figure($"cv {setting.Name}", $"Standard deviation of the estimates over the size of the true value, at {setting.Truth}. {Bars}", chart)
            : null;
    }

    private static Chart? AgainstSize(string title, List<(string Name, List<Point> Points)> series, (string? Name, double Value) guide, double ceiling = double.PositiveInfinity)
    {
        var sizes = series.SelectMany(each => each.Points).Where(point => point.Value is not null).Select(point => point.Size).Distinct().ToList();
        if (sizes.Count == 0)
        {
            return null;
        }

        // Series stand a little apart, so that their bars do not hide each other.
        var span = Math.Max(0.5, Math.Log((double)sizes.Max() / sizes.Min()));
        double Shifted(double size, double share) => size * Math.Exp(share * span);
        var chart = new Chart(Scale.SampleSizes(sizes) with { From = Shifted(sizes.Min(), -0.09), To = Shifted(sizes.Max(), 0.09) }, Scale.Linear(title));
        foreach (var (index, (name, points)) in series.Index())
        {
            var shift = Math.Min(0.018, 0.12 / series.Count) * (index - ((series.Count - 1) / 2.0));
            var known = points.Where(point => point.Value is not null).Select(point => (X: Shifted(point.Size, shift), Y: point.Value!.Value, Half: Normal975 * (point.Error ?? 0))).ToList();
            var pen = Pen.Series(index);
            chart.Segments(null, known.Select(point => (point.X, point.Y - point.Half, point.X, Math.Min(ceiling, point.Y + point.Half))), pen with { Thickness = 1.2 });
            chart.Line(name, known.Select(point => (point.X, point.Y)), pen with { Thickness = 1.4 }, markers: true);
        }

        return chart.Horizontal(guide.Name, guide.Value, Pen.Guide);
    }

    /// <param name="Value">Null where the study has no such figure.</param>
    internal sealed record Point(int Size, double? Value, double? Error);

    /// <param name="Name">Null when it is the study's only setting.</param>
    internal sealed record Setting(string? Name, CellSummary[] Cells)
    {
        public string Truth => string.Join(", ", Cells[0].Truth.Select(parameter => $"{parameter.Key} = {NumberText.Brief(parameter.Value, 6)}"));

        public List<Point> Points(string target, Func<EstimateSummary, (double? Value, double? Error)> pick) =>
            [.. Cells.SelectMany(cell => cell.Estimates.Where(row => row.Target == target).Select(pick), (cell, figure) => new Point(cell.SampleSize, figure.Value, figure.Error))];
    }
}
