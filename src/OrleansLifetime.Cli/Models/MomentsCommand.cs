using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Reports.Models;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Properties;

namespace OrleansLifetime.Cli.Models;

/// <summary>The table of moments over a grid of parameters that papers on a new law print.</summary>
internal static class MomentsCommand
{
    private const int MostSettings = 10_000;

    private static readonly Option<string[]> Grid = new("--grid")
    {
        Description = "A parameter's values. Repeatable: every combination gets a row.",
        HelpName = "NAME=V,V,...",
    };

    public static Command Create()
    {
        var command = ModelOptions.DistributionCommand("moments", "Tabulates moments and the median over a grid of parameters.", figures: false, Grid);
        command.SetAction(parsed =>
        {
            var model = ModelOptions.Catalogue(parsed).Resolve(parsed.GetRequiredValue(ModelOptions.Name));
            var rows = Settings(parsed).Select(values => new Distribution(model, model.ParameterVector(values))).Select(MomentRow.Of).ToList();
            OutputOptions.Write(parsed, DistributionTables.Of(model, rows), new { Model = model.Name, Rows = rows });
        });
        return command.WithExamples("lifetime model moments nhg --param lambda=1 --grid p=-5,0,0.5 --grid alpha=0.5,1,2 --format latex");
    }

    /// <summary>The first parameter of the grid changes most slowly.</summary>
    private static List<KeyValuePair<string, double>[]> Settings(ParseResult parsed)
    {
        List<KeyValuePair<string, double>[]> settings = [[.. parsed.NamedNumbers(ModelOptions.Parameters)]];
        foreach (var text in parsed.GetValue(Grid) ?? [])
        {
            if (text.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var list])
            {
                throw new InputException($"{Grid.Name} takes one parameter's values, as in shape=0.5,1,2, but got '{text}'.");
            }

            double[] values = [.. OptionText.Split(list).Select(item => OptionText.Number(item, $"{Grid.Name} {name}"))];
            settings = (long)settings.Count * values.Length <= MostSettings
                ? [.. from setting in settings from value in values select setting.Append(new(name, value)).ToArray()]
                : throw new InputException($"The grid has over {NumberText.Count(MostSettings, "setting")}. Give fewer values.");
        }

        return settings;
    }
}
