using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;

namespace OrleansLifetime.Reports.Fits;

/// <summary>A coefficient with the limits of the first interval method, and the ratio that it gives for one unit of its term.</summary>
/// <param name="RatioOf">What exp of it multiplies: the time, the hazard, a parameter or its odds. Null, with no ratio, where it is added.</param>
public sealed record CoefficientRow(string Name, double Estimate, double StandardError, double Lower, double Upper, string? RatioOf)
{
    /// <summary>exp of the estimate.</summary>
    public double Ratio => RatioAt(Estimate);

    /// <summary>exp of the lower limit.</summary>
    public double RatioLower => RatioAt(Lower);

    /// <summary>exp of the upper limit.</summary>
    public double RatioUpper => RatioAt(Upper);

    internal static IEnumerable<CoefficientRow> Of(AnalysisResult result) => Found(result).Select(each => each.Row);

    internal static GroupedTable Table(List<AnalysisResult> fits, IntervalOptions wanted, bool grouped)
    {
        var limits = wanted.Methods is [var first, ..] ? $", with {NumberText.Brief(100 * wanted.Level, 10)}% {first.Name} limits" : "";
        var table = new GroupedTable(
            "coefficients", grouped, $"Coefficients{limits}", "coefficient", "estimate", "std. error", "lower", "upper", "ratio of", "ratio", "ratio lower", "ratio upper", "note");
        foreach (var fit in fits)
        {
            foreach (var (row, interval) in Found(fit))
            {
                string?[] notes = [FitText.NoteOn(fit.Fit, row.Name), interval is { } known ? FitText.NoteOn(known) : null];
                Cell[] ratios = [.. new[] { row.Ratio, row.RatioLower, row.RatioUpper }.Select(ratio => Cell.Number(ratio, 4))];
                var note = Array.Exists(notes, text => text is not null) ? string.Join("; ", notes.OfType<string>()) : null;
                table.Add(fit.Request.Group, [row.Name, row.Estimate, row.StandardError, row.Lower, row.Upper, row.RatioOf, .. ratios, note]);
                table.Notes.Add("A ratio is for one unit of the term, or against a category's first label. The model's own parameters are those where all the terms are zero.");
            }
        }

        return table;
    }

    private static IEnumerable<(CoefficientRow Row, Interval? Interval)> Found(AnalysisResult result)
    {
        var (fit, regression) = (result.Fit, result.Fit.Model.Regression);
        for (var index = regression?.First ?? int.MaxValue; fit.HasEstimate && index < fit.Parameters.Length; index++)
        {
            var name = fit.Model.Parameters[index].Name;
            var interval = result.Intervals.Where(row => row.Target.Name == name).Select(row => (Interval?)row.Interval).FirstOrDefault();
            var (lower, upper) = (interval?.Lower.Value ?? double.NaN, interval?.Upper.Value ?? double.NaN);
            yield return (new(name, fit.Parameters[index], fit.StandardErrors()[index], lower, upper, regression!.EffectOf(index - regression.First).Multiplies), interval);
        }
    }

    private double RatioAt(double coefficient) => RatioOf is null ? double.NaN : Portable.Exp(coefficient);
}
