using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;

namespace OrleansLifetime.Statistics.Analysis;

/// <summary>One quantile of life against one covariate, with pointwise log-Wald limits, which are NaN without standard errors.</summary>
/// <param name="Held">A value for every covariate, at which all but this one are held.</param>
internal sealed record LifeCurve(int Variable, double Probability, double[] Held, (double Stress, double Life, double Lower, double Upper)[] Points)
{
    private const int Steps = 40;
    private const double UsualProbability = 0.1;

    /// <summary>For each covariate that is a number: the median, and the first other quantile asked for or else B10.</summary>
    public static LifeCurve[] Of(FitResult fit, IntervalOptions wanted, CancellationToken cancellation)
    {
        if (fit is not { IsUsable: true, Model.Regression.Design: { Table: var table } design })
        {
            return [];
        }

        var asked = wanted.Targets.Select(target => target.At).OfType<Condition>().ToList();
        var probability = wanted.Targets.FirstOrDefault(target => target is { Kind: TargetKind.Quantile, Argument: not 0.5 })?.Argument ?? UsualProbability;
        var settings = fit.Data.Settings();
        double[] ValuesOf(int variable) => [.. settings.Select(setting => table[setting][variable]).Order()];
        double[] held = [.. asked.FirstOrDefault()?.Values ?? table.Variables.Select((_, i) => ValuesOf(i)[design.IsCategory(i) ? 0 : settings.Length / 2])];

        LifeCurve Trace(int variable, double level)
        {
            double[] shown = [.. ValuesOf(variable), .. asked.Select(at => at.Values[variable])];
            var (least, greatest) = (shown.Min(), shown.Max());
            (double, double, double, double) At(int step)
            {
                var stress = least + ((greatest - least) * step / Steps);
                var target = Target.QuantileAt(fit.Model, level, new Condition(design, [.. held.Select((value, i) => i == variable ? stress : value)]));
                var evidence = new Evidence(fit, target, cancellation);
                var limits = IntervalMethod.LogWald.Of(evidence, wanted with { Side = Side.Two });
                return (stress, evidence.Estimate, limits.Lower.Value, limits.Upper.Value);
            }

            return new(variable, level, held, [.. Enumerable.Range(0, Steps + 1).Select(At)]);
        }

        return [.. from variable in Enumerable.Range(0, table.Width) where !design.IsCategory(variable) from level in new[] { 0.5, probability } select Trace(variable, level)];
    }
}
