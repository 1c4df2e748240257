using OrleansLifetime.Reports;

namespace OrleansLifetime.Cli.Output;

/// <summary>Everything that is not a result goes to standard error through here.</summary>
internal static class Messages
{
    /// <summary>Whether standard error is a terminal that can redraw a line.</summary>
    public static bool IsInteractive { get; } = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static bool UsesColour => IsInteractive && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    /// <summary>While a live display owns the terminal, lines go through it, so that they appear above it.</summary>
    public static Action<string>? Redirection { get; set; }

    public static void Note(string text) => WriteLine("", text);

    public static void Warning(string text) => WriteLine("warning:", text, colour: 33);

    public static void Error(string text) => WriteLine("error:", text, colour: 31);

    private static void WriteLine(string label, string text, int colour = 0)
    {
        var redirection = Redirection;
        var prefix = label.Length == 0 ? "" : UsesColour && redirection is null ? $"\e[{colour}m{label}\e[0m " : $"{label} ";
        (redirection ?? Console.Error.WriteLine)(prefix + PlainText.Lines(text));
    }
}
