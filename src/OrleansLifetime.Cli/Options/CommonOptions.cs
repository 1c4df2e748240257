using System.CommandLine;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Cli.Options;

/// <summary>Options that mean the same in every command that has them.</summary>
internal static class CommonOptions
{
    public const int MaximumWorkers = 4096;

    public static Option<long> Seed { get; } = new("--seed")
    {
        Description = "The seed of all random numbers.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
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

    public static int WorkerCount(ParseResult parsed) => parsed.GetValue(Workers) switch
    {
        null => Environment.ProcessorCount,
        >= 1 and <= MaximumWorkers and var count => count,
        var count => throw new InputException($"--workers is {count}, but must be from 1 to {MaximumWorkers}."),
    };

    /// <summary>The name and text of each --define file, in order.</summary>
    public static IReadOnlyList<(string SourceName, string Text)> Definitions(ParseResult parsed) =>
        Array.ConvertAll(parsed.GetValue(Define) ?? [], path => (path, TextFile.Read(path)));
}
