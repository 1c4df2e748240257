using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;

namespace OrleansLifetime.Contracts;

/// <summary>A regression's formulas and covariates as they travel with a job's rows.</summary>
/// <param name="Values">Every setting of the file, from which the design takes its labels and centres.</param>
/// <param name="Settings">Each row's.</param>
internal sealed record PackedRegression(string[] Formulas, Covariate[] Variables, double[] Values, int[] Settings)
{
    public static PackedRegression? Of(Model model, LifetimeData data) => model.Regression?.Design is not { } design
        ? null
        : new([.. design.Formulas.Select(formula => formula.Text)], [.. design.Table.Variables], [.. design.Table.Values], data.Settings());

    /// <exception cref="InputException">The covariates do not belong to these rows.</exception>
    public (Model Model, LifetimeData Data) Join(Model model, LifetimeData data)
    {
        var width = Variables.Length;
        bool IsValue(double value, int place) => Variables[place % width].Labels is not { } labels
            ? double.IsFinite(value)
            : double.IsInteger(value) && value >= 0 && value < labels.Count;
        var isSound = Formulas.Length > 0 && width > 0 && Array.TrueForAll(Variables, variable => variable is not null)
            && Values.Length % width == 0 && Values.Select(IsValue).All(holds => holds)
            && Settings.Length == data.Rows.Length && Array.TrueForAll(Settings, setting => setting >= 0 && setting < Values.Length / width);
        if (!isSound)
        {
            throw new InputException("The job cannot run. Its regression needs a formula, and a setting of its covariates for each row.");
        }

        var table = new Covariates(Variables, Values);
        var rows = new LifetimeData([.. data.Rows.ToArray().Zip(Settings, (row, setting) => row with { Setting = setting })]) { Covariates = table };
        return (model.With(new Design(RegressionFormula.Parse(Formulas.Select(text => text ?? "")), table)), rows);
    }
}
