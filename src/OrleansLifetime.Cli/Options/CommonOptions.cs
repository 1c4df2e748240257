using System.CommandLine;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Requests;

namespace OrleansLifetime.Cli.Options;

/// <summary>Options that mean the same in every command that has them.</summary>
internal static class CommonOptions
{
    public static Option<long> Seed { get; } = new("--seed")
    {
        Description = "The seed of all random numbers.",
        HelpName = "N",
        DefaultValueFactory = _ => SharedOptions.UsualSeed,
    };

    public static Option<int?> Workers { get; } = new("--workers")
    {
        Description = "How many threads compute. [default: the cores available]",
        HelpName = "N",
    };

    public static Option<string[]> Define { get; } = new("--define")
    {
        Description = "A YAML file that defines models of your own. Repeatable.",
        HelpName = "FILE",
    };

    public static int WorkerCount(ParseResult parsed) => Workshop.CountWorkers(parsed.GetValue(Workers));

    /// <summary>Null where the command line leaves it to its default.</summary>
    public static T? Given<T>(this ParseResult parsed, Option<T> option)
        where T : struct => parsed.GetResult(option) is { Implicit: false } ? parsed.GetValue(option) : null;

    /// <inheritdoc cref="Given{T}"/>
    public static string? Given(this ParseResult parsed, Option<string> option) => parsed.GetResult(option) is { Implicit: false } ? parsed.GetValue(option) : null;

    public static string[] All(this ParseResult parsed, Option<string[]> option) => parsed.GetValue(option) ?? [];

    public static double[] Numbers(this ParseResult parsed, Option<string[]> option) =>
        [.. OptionText.Items(parsed.All(option), option.Name).Select(item => OptionText.Number(item, option.Name))];

    public static Dictionary<string, double> NamedNumbers(this ParseResult parsed, Option<string[]> option) => OptionText.NamedNumbers(parsed.All(option), option.Name);

    /// <summary>The text of each --define file, in order.</summary>
    public static string[] Definitions(ParseResult parsed) => Array.ConvertAll(parsed.All(Define), TextFile.Read);
}
