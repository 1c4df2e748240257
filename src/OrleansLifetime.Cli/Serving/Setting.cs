using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Net;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Cli.Serving;

/// <summary>An option that is also an environment variable: --silo-port is LIFETIME_SILO_PORT. The option wins.</summary>
internal sealed class Setting
{
    /// <param name="valueName">Null for a switch.</param>
    public Setting(string name, string? valueName, string description)
    {
        Variable = "LIFETIME_" + name.TrimStart('-').Replace('-', '_').ToUpperInvariant();
        Option = valueName is null ? new Option<bool>(name) : new Option<string>(name) { HelpName = valueName };
        Option.Description = description;
        Unlisted = valueName is null ? new Option<bool>(name) : new Option<string>(name);
        Unlisted.Hidden = true;
    }

    public Option Option { get; }

    /// <summary>The same option, for commands whose help it would crowd.</summary>
    public Option Unlisted { get; }

    public string Variable { get; }

    public static string? FromEnvironment(string variable) => Environment.GetEnvironmentVariable(variable)?.Trim() is { Length: > 0 } value ? value : null;

    public static void AddTo(Command command, params Setting[] settings) => Array.ForEach(settings, setting => command.Options.Add(setting.Option));

    public bool IsOnCommandLine(ParseResult parsed) => Given(parsed) is not null;

    public string? Text(ParseResult parsed) => Given(parsed) is { } given ? given.GetValueOrDefault<string>() : FromEnvironment(Variable);

    public bool IsOn(ParseResult parsed) => Given(parsed) is { } given ? given.GetValueOrDefault<bool>() : FromEnvironment(Variable)?.ToUpperInvariant() switch
    {
        null or "0" or "FALSE" or "NO" => false,
        "1" or "TRUE" or "YES" => true,
        _ => throw new InputException($"{Variable} is '{FromEnvironment(Variable)}', but must be true or false."),
    };

    public long? Integer(ParseResult parsed, long lowest, long highest) => Text(parsed) switch
    {
        null => null,
        var text when decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && decimal.IsInteger(value) && value >= lowest && value <= highest => (long)value,
        _ => throw Wrong(parsed, $"a whole number from {lowest} to {highest}"),
    };

    public IPAddress? Address(ParseResult parsed) => Text(parsed) switch
    {
        null => null,
        "localhost" => IPAddress.Loopback,
        var text when IPAddress.TryParse(text, out var address) && text.AsSpan().ContainsAny('.', ':') => address,
        _ => throw Wrong(parsed, "an IP address, such as 127.0.0.1"),
    };

    public InputException Wrong(ParseResult parsed, string expected) =>
        new($"{(IsOnCommandLine(parsed) ? Option.Name : Variable)} is '{Text(parsed)}', but must be {expected}.");

    private OptionResult? Given(ParseResult parsed) => (parsed.GetResult(Option) ?? parsed.GetResult(Unlisted)) is { Implicit: false } result ? result : null;
}
