using System.Text.RegularExpressions;

namespace OrleansLifetime.Reports.Calls;

/// <summary>The command as a shell would take it, for reports. Reports get passed around, so credentials are left out.</summary>
internal static partial class CommandLineText
{
    public static string Of(IReadOnlyList<string> arguments) =>
        string.Join(' ', ["lifetime", .. arguments.Select((argument, i) => i > 0 && arguments[i - 1] == "--token" ? "..." : Quote(Credential().Replace(argument, "...")))]);

    /// <summary>For arguments that hold no credentials.</summary>
    public static string Verbatim(IEnumerable<string> arguments) => string.Join(' ', ["lifetime", .. arguments.Select(Quote)]);

    private static string Quote(string argument) =>
        argument.Length > 0 && argument.All(letter => char.IsLetterOrDigit(letter) || "-_=+./:,@%".Contains(letter)) ? argument : $"'{argument.Replace("'", @"'\''")}'";

    [GeneratedRegex("(?<=password=)[^,]*|(?<=^--token=).*|(?<=://)[^/]*(?=@)", RegexOptions.IgnoreCase)]
    private static partial Regex Credential();
}
