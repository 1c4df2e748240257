using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Properties;

namespace OrleansLifetime.Reports.Models;

/// <summary>The values and summary of one distribution.</summary>
internal static class DistributionTables
{
    private const int Digits = 7;

    public static Report Of(Distribution law, IReadOnlyList<PointValues> points, IReadOnlyList<QuantileValue> quantiles)
    {
        var values = new Table(law.ToString(), "x", "pdf", "cdf", "survival", "hazard", "log pdf", "log cdf", "log survival");
        foreach (var point in points)
        {
            values.Add(Cell.Exact(point.X), point.Pdf, point.Cdf, point.Survival, point.Hazard, point.LogPdf, point.LogCdf, point.LogSurvival);
        }

        var levels = quantiles.Aggregate(
            new Table(points.Count > 0 ? "Quantiles" : $"Quantiles of {law}", "p", "x"), (table, quantile) => table.Add(Cell.Exact(quantile.P), Number(quantile.X)));
        return new Report(law.ToString(), [.. new[] { values, levels }.Where(table => table.Rows.Count > 0)]);
    }

    public static Report Of(Distribution law, DistributionSummary summary)
    {
        var (mean, variance, skewness, kurtosis) = summary.Moments;
        var table = new Table(law.ToString(), "property", "value")
            .Add("mean", Number(mean))
            .Add("variance", Number(variance))
            .Add("standard deviation", Number(Math.Sqrt(variance)))
            .Add("skewness", Number(skewness))
            .Add("excess kurtosis", Number(kurtosis))
            .Add("median", Number(summary.Median));
        foreach (var mode in summary.Modes)
        {
            table.Add("mode", Number(mode));
        }

        table.Add("hazard shape", summary.HazardShape);
        if (summary.NeverFailing is { } share)
        {
            table.Add("share that never fails", Number(share));
        }

        var limits = new Table("Limits", "function", $"as x -> {NumberText.Brief(law.Minimum, Digits)}", $"as x -> {NumberText.Brief(law.Maximum, Digits)}")
            .Add("density", Limit(summary.DensityLimits.Lower), Limit(summary.DensityLimits.Upper))
            .Add("hazard", Limit(summary.HazardLimits.Lower), Limit(summary.HazardLimits.Upper));
        return new Report(law.ToString(), [table, limits]);
    }

    public static Report Of(Model model, IReadOnlyList<MomentRow> rows)
    {
        const int Brief = 5;
        var table = new Table(
            $"Moments of {model.Name}",
            [.. model.Parameters.Select(parameter => parameter.Name), "E[X]", "E[X^2]", "E[X^3]", "E[X^4]", "variance", "skewness", "excess kurtosis", "median"]);
        foreach (var (parameters, raw, (_, variance, skewness, kurtosis), median) in rows)
        {
            table.Add([.. parameters.Values.Select(Cell.Exact), .. raw.Concat([variance, skewness, kurtosis, median]).Select(value => Number(value, Brief))]);
        }

        return new Report(table.Title, [table]);
    }

    public static Report Of(Distribution law, string property, object value) =>
        new(law.ToString(), [new Table(law.ToString(), "property", "value").Add(property, value is double number ? Number(number, digits: 10) : (string)value)]);

    private static Cell Number(double value, int digits = Digits) => double.IsNaN(value) ? "undefined" : Cell.Number(value, digits);

    private static Cell Limit(double value) => double.IsNaN(value) ? "not found" : value;
}
