using System.Text.RegularExpressions;

namespace OrleansLifetime.Cli.Tests;

public sealed partial class DataManualTests
{
    [Fact]
    public void Every_layout_in_the_manual_is_read_with_the_options_beside_it()
    {
        var examples = Example().Matches(File.ReadAllText(Repository.PathOf("docs/data.md")));

        Assert.True(examples.Count >= 15);
        Assert.All(examples, example =>
        {
            var options = example.Groups["options"].Value.Replace("no options", "")
                .Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var outcome = Lifetime.Run(
                ["describe", "-", .. options], $"{example.Groups["header"]}\n{example.Groups["rows"]}");
            Assert.Equal(0, outcome.ExitCode);
            Assert.DoesNotContain("ignored", outcome.Error);
        });
    }

    [GeneratedRegex(@"```text\n(?<header>\S+) +# (?<options>.*)\n(?<rows>[^`]*)```")]
    private static partial Regex Example();
}
