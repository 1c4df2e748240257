using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Reports;
using OrleansLifetime.Reports.Models;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Cli.Models;

/// <summary>The model and parameters that the `model` commands share.</summary>
internal static class ModelOptions
{
    public static Argument<string> Name { get; } = new("MODEL") { Description = "A baseline, an alias or generator(model); see 'lifetime model list'." };

    public static Option<string[]> Parameters { get; } = new("--param") { Description = "A parameter's value. Repeatable.", HelpName = "NAME=V" };

    private static Option<string[]> Also { get; } = new("--also")
    {
        Description = "Another setting to draw in the figures: the parameters that differ from --param. Repeatable.",
        HelpName = "NAME=V,...",
    };

    private static Option<double?> GreatestX { get; } = new("--x-max") { Description = "Where the figures' x axis ends.", HelpName = "X" };

    /// <summary>A command that takes a model with a value for each parameter.</summary>
    public static Command DistributionCommand(string name, string description, bool figures, params Option[] options)
    {
        var command = new Command(name, description) { Name, Parameters };
        Array.ForEach([.. options, CommonOptions.Define, .. figures ? [Also, GreatestX] : Array.Empty<Option>()], command.Options.Add);
        OutputOptions.AddTo(command, figures);
        return command;
    }

    public static ModelCatalogue Catalogue(ParseResult parsed) => ModelCatalogue.BuiltIn.WithAll(parsed.All(CommonOptions.Define).Zip(CommonOptions.Definitions(parsed)));

    public static Distribution Distribution(ParseResult parsed, ModelCatalogue? catalogue = null) =>
        Distribution((catalogue ?? Catalogue(parsed)).Resolve(parsed.GetRequiredValue(Name)), parsed, Parameters);

    /// <summary>Adds the figures of <paramref name="law"/> and of each --also setting.</summary>
    public static Report WithFigures(Report report, ParseResult parsed, Distribution law)
    {
        List<Distribution> settings = [law];
        foreach (var text in parsed.GetValue(Also) ?? [])
        {
            var changes = OptionText.NamedNumbers([text], Also.Name);
            var changed = changes.Keys.Select(law.Model.IndexOf).ToList();
            var kept = law.Model.Parameters.Select((parameter, i) => KeyValuePair.Create(parameter.Name, law.Parameters[i])).Where((_, i) => !changed.Contains(i));
            settings.Add(new Distribution(law.Model, law.Model.ParameterVector(kept.Concat(changes))));
        }

        return settings.Count == 1 || OutputOptions.WantsFigures(parsed)
            ? report with { Figures = () => ModelFigures.Of(settings, parsed.GetValue(GreatestX)) }
            : throw new InputException("--also adds a curve to the figures, so it needs --plots DIR or --report FILE.html.");
    }

    public static Distribution Distribution(Model model, ParseResult parsed, Option<string[]> parameters) =>
        new(model, model.ParameterVector(parsed.NamedNumbers(parameters)));
}
