using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace OrleansLifetime.Cli.Options;

/// <summary>Says in plain words what is wrong with a command line.</summary>
internal static partial class UsageError
{
    public static string Describe(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var path = new List<string>();
        for (var step = command; step is not (null or RootCommand); step = step.Parents.OfType<Command>().FirstOrDefault())
        {
            path.Insert(0, step.Name);
        }

        return $"{Cause(parsed, command)} See '{string.Join(' ', ["lifetime", .. path])} --help'.";
    }

    private static string Cause(ParseResult parsed, Command command)
    {
        var commands = string.Join(", ", command.Subcommands.Where(child => !child.Hidden).Select(child => child.Name));
        var stray = parsed.Tokens.Where(token => token.Type == TokenType.Argument).Select(token => token.Value)
            .FirstOrDefault(text => text.StartsWith("--", StringComparison.Ordinal));
        if (stray is not null)
        {
            return $"There is no option {stray.Split('=')[0]} here.";
        }

        if (commands.Length > 0)
        {
            return parsed.UnmatchedTokens is [var word, ..] ? $"There is no command '{word}'. Choose from {commands}." : $"Name a command: {commands}.";
        }

        if (parsed.UnmatchedTokens is [var extra, ..])
        {
            return $"'{extra}' was not expected. Repeat an option for each of its values, and quote names with spaces.";
        }

        var error = parsed.Errors[0];
        if (error.SymbolResult is ArgumentResult { Tokens.Count: 0, Parent: CommandResult } missing)
        {
            return $"{missing.Argument.Name} is missing.";
        }

        return WrongType().Match(error.Message) is { Success: true } match
            ? $"{match.Groups[2]} takes {(match.Groups[3].Value.Contains("Int") ? "a whole number" : "a number, with a decimal point")}, but got '{match.Groups[1]}'."
            : Whitespace().Replace(error.Message, " ").TrimEnd('.', ' ') + ".";
    }

    [GeneratedRegex(@"^Cannot parse argument '(.*)' for (?:option|command) '(.*)' as expected type '(.*(?:Int|Double).*)'")]
    private static partial Regex WrongType();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Whitespace();
}
