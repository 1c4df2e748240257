using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Cli.Models;

/// <summary>The model and parameters that the `model` commands share.</summary>
internal static class ModelOptions
{
    public static Argument<string> Name { get; } = new("MODEL") { Description = "A baseline, an alias or generator(model); see 'lifetime model list'." };

    private static Option<string[]> Parameters { get; } = new("--param") { Description = "A parameter's value. Repeatable.", HelpName = "NAME=V" };

    /// <summary>A command that takes a model with a value for each parameter.</summary>
    public static Command DistributionCommand(string name, string description, bool figures, params Option[] options)
    {
        var command = new Command(name, description) { Name, Parameters };
        Array.ForEach([.. options, CommonOptions.Define], command.Options.Add);
        OutputOptions.AddTo(command, figures);
        return command;
    }

    public static ModelCatalogue Catalogue(ParseResult parsed) => ModelCatalogue.BuiltIn.WithAll(CommonOptions.Definitions(parsed));

    public static Distribution Distribution(ParseResult parsed, ModelCatalogue? catalogue = null) =>
        Distribution((catalogue ?? Catalogue(parsed)).Resolve(parsed.GetRequiredValue(Name)), parsed, Parameters);

    public static Distribution Distribution(Model model, ParseResult parsed, Option<string[]> parameters) =>
        new(model, model.ParameterVector(OptionValues.NamedNumbers(parsed, parameters)));
}
