using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Reports.Models;

/// <summary>What the catalogue holds, and what one model is made of.</summary>
internal static class CatalogueTables
{
    public static Report Of(ModelCatalogue catalogue)
    {
        Table Parts(string title, bool generators) => catalogue.Definitions.Where(part => part.IsGenerator == generators).Aggregate(
            new Table(title, "name", "parameters", "definition"),
            (table, part) => table.Add(part.Name, ParameterList(part), Equation(part)));

        var (baselines, generators) = (Parts("Baselines", generators: false), Parts("Generators", generators: true));
        baselines.Notes.Add("A parameter is above 0 unless its range is given.");
        generators.Notes.Add("G and S are the inner model's cdf and survival. Generators nest, as in elg(geometric(nh)).");
        generators.Notes.Add("G1, S1, G2 and S2 are those of two inner models, as in mixture(exponential,weibull). y is the inner model's variable.");
        var aliases = catalogue.Aliases.Aggregate(new Table("Aliases", "name", "model"), (table, alias) => table.Add(alias.Name, alias.Model));
        return new Report("Models", [baselines, generators, aliases]);
    }

    public static Report Of(Model model)
    {
        var parts = model.Parts.Aggregate(new Table(model.Name, "part", "definition", "source"), (table, part) => table.Add(part.Name, Equation(part), part.Source));
        var axis = model.Support == Support.Real ? "the real line" : "the positive numbers";
        parts.Notes.Add(model.HasEnds ? $"x ranges over a part of {axis}, whose ends 'model summary' gives." : $"x ranges over {axis}.");
        parts.Notes.AddRange(model.IsDefective ? ["Some units may never fail."] : []);
        parts.Notes.AddRange(model.IsNumerical ? ["Probabilities are found numerically, to about ten digits."] : []);
        parts.Notes.Add(model.Evaluator.HasClosedQuantile ? "Quantiles have a formula." : "Quantiles are found numerically.");

        var parameters = new Table("Parameters", "name", "range", "when x is multiplied by c");
        foreach (var (parameter, scaling) in model.Parameters.Zip(model.Scalings))
        {
            parameters.Add(parameter.Name, parameter.RangeText, model.HasScale ? Describe(scaling, model) : null);
        }

        if (!model.HasScale)
        {
            parameters.Notes.Add("The model has no scale parameter, so its fit depends on the unit of the data.");
        }

        var submodels = model.Submodels.Aggregate(
            new Table("Submodels", "model", "reached"), (table, submodel) => table.Add(submodel.Name, submodel.OnBoundary ? "in a limit" : "inside the ranges"));
        return new Report(model.Name, model.Submodels.Count > 0 ? [parts, parameters, submodels] : [parts, parameters]);
    }

    public static object Json(ModelCatalogue catalogue) => new
    {
        Baselines = catalogue.Definitions.Where(part => !part.IsGenerator).Select(Json),
        Generators = catalogue.Definitions.Where(part => part.IsGenerator).Select(Json),
        Aliases = catalogue.Aliases.Select(alias => new { alias.Name, alias.Model }),
    };

    public static object Json(Model model) => new
    {
        Model = model.Name,
        model.Support,
        model.HasScale,
        Parameters = model.Parameters.Select(Json),
        Parts = model.Parts.Select(Json),
        model.Submodels,
    };

    public static string Equation(Definition part) =>
        (part.Kind == LawKind.Transform ? "x" : part.Law.Key) + $" = {part.Law.Text}"
        + (part.Support == Support.Real ? ", x real" : "")
        + (part.Ends is var (lower, upper) ? $", x from {lower.Text} to {upper.Text}" : "")
        + (part.Normalises ? ", normalised" : "")
        + (part.IsDefective ? ", defective" : "");

    public static string ParameterList(Definition part) =>
        string.Join(", ", part.Parameters.Select(parameter => parameter is { Lower: 0, Upper: double.PositiveInfinity } ? parameter.Name : parameter.ToString()));

    private static object Json(Parameter parameter) => new { parameter.Name, parameter.Lower, parameter.Upper, parameter.Closed };

    private static object Json(Definition part) => new
    {
        part.Name,
        Parameters = part.Parameters.Select(Json),
        Gives = part.Law.Key,
        Formula = part.Law.Text,
        Quantile = part.Quantile?.Text,
        Ends = part.Ends is var (lower, upper) ? new[] { lower.Text, upper.Text } : null,
        Defective = part.IsDefective,
        Normalised = part.Normalises,
        InnerModels = part.Arity,
        part.Source,
    };

    private static string Describe(Scaling? scaling, Model model)
    {
        if (scaling is null)
        {
            return "unchanged";
        }

        var size = NumberText.Exact(Math.Abs(scaling.Power));
        var power = scaling.PowerParameter < 0 ? size
            : scaling.PowerParameterExponent > 0 ? model.Parameters[scaling.PowerParameter].Name
            : $"(1/{model.Parameters[scaling.PowerParameter].Name})";
        return scaling.Kind == ScalingKind.Shift
            ? $"{(scaling.Power > 0 ? "plus" : "minus")} {(power == "1" ? "" : power + " ")}log c"
            : $"{(scaling.Power > 0 ? "times" : "divided by")} c{(power == "1" ? "" : "^" + power)}";
    }
}
