using OrleansLifetime.Reports;

namespace OrleansLifetime.Cli.Output;

/// <summary>Everything that is not a result goes to standard error through here.</summary>
internal static class Messages
{
    private const string ClearLine = "\r\e[K";
    private static readonly Lock Gate = new();
    private static bool statusShown;

    /// <summary>Whether standard error is a terminal that can redraw a line.</summary>
    public static bool IsInteractive { get; } = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    private static bool UsesColour => IsInteractive && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    public static void Note(string text) => WriteLine("", text);

    public static void Warning(string text) => WriteLine(UsesColour ? "\e[33mwarning:\e[0m " : "warning: ", text);

    public static void Error(string text) => WriteLine(UsesColour ? "\e[31merror:\e[0m " : "error: ", text);

    /// <summary>Redraws the terminal's last line; the next message, or an empty status, erases it.</summary>
    public static void Status(string text)
    {
        lock (Gate)
        {
            var room = Console.WindowWidth > 1 ? Console.WindowWidth - 1 : text.Length;
            Console.Error.Write(ClearLine + PlainText.OneLine(text[..Math.Min(room, text.Length)]));
            statusShown = text.Length > 0;
        }
    }

    private static void WriteLine(string label, string text)
    {
        lock (Gate)
        {
            Console.Error.WriteLine((statusShown ? ClearLine : "") + label + PlainText.Lines(text));
            statusShown = false;
        }
    }
}
