namespace OrleansLifetime.Cli.Tests;

public sealed class UsageTests
{
    [Fact]
    public void An_unknown_option_is_bad_input()
    {
        var outcome = Lifetime.Run("--frobnicate");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("no option --frobnicate", outcome.Error);
        Assert.Empty(outcome.Output);
    }
}
