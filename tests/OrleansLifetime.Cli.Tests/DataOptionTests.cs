namespace OrleansLifetime.Cli.Tests;

public sealed class DataOptionTests
{
    [Fact]
    public void A_doubt_about_the_file_stands_among_the_warnings_of_every_command()
    {
        string[][] commands =
            [["describe"], ["fit", "--model=exponential"], ["compare", "--model=exponential,rayleigh"]];
        Assert.All(commands, command =>
        {
            var outcome = Lifetime.Run(
                [.. command, "-", "--format=json"], "hours,job\n5,repair\n6,overhaul\n9,repair\n");

            Assert.Equal(2, outcome.Error.Split("warning: 'job' holds only").Length);
            Assert.Contains("--status job", outcome.Json.GetProperty("warnings")[0].GetString());
        });
    }

    [Theory]
    [InlineData("time,count\n1,9\n2,24\n3,30\n4,22\n5,11\n6,4\n", "rounded")]
    [InlineData("entry,time\n0,1\n2,4\n2,5.5\n3,7\n", "entered later")]
    public void Compare_says_once_that_its_p_values_cannot_be_trusted(string text, string warning)
    {
        var outcome = Lifetime.Run(["compare", "-", "--model=weibull,rayleigh", "--gof-bootstrap=9"], text);

        Assert.Single(outcome.Error.Split('\n'), line => line.Contains(warning, StringComparison.Ordinal));
    }

    /// <summary>Two units ran for 366 days each, so the rate is below ln 10 / 732.</summary>
    [Fact]
    public void A_bound_from_no_failures_is_an_answer()
    {
        var outcome = Lifetime.Run(
            ["fit", "-", "--model=exponential", "--from=in", "--to=out", "--as-of=2021-01-01",
                "--interval=zero-failure", "--side=upper", "--level=0.9", "--format=json"],
            "in,out\n2020-01-01,\n2020-01-01,\n");

        Assert.Equal(0, outcome.ExitCode);
        Assert.Equal(
            Math.Log(10) / 732, outcome.Json.GetProperty("intervals")[0].GetProperty("upper").GetDouble(), 1e-12);
    }
}
