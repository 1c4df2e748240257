using System.CommandLine;
using System.CommandLine.Parsing;
using System.Diagnostics;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Reports.Calls;

namespace OrleansLifetime.Cli.Tests;

public sealed class UsageTests
{
    private const string Data = "examples/data/aarset.csv";

    [Theory]
    [InlineData("--frobnicate", "no option --frobnicate")]
    [InlineData("descrybe", "no command 'descrybe'")]
    [InlineData("describe", "DATA is missing")]
    [InlineData("describe missing.csv", "no file 'missing.csv'")]
    [InlineData("describe examples", "is a folder")]
    [InlineData($"describe {Data} --format xml", "'latex'")]
    [InlineData($"describe {Data} --report {Data}", "ends in .html")]
    [InlineData($"describe {Data} --plots {Data}/plots", "is not a folder")]
    public void A_slip_is_bad_input_with_its_cause(string arguments, string cause)
    {
        var outcome = Lifetime.Run(arguments.Split(' '));

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(cause, outcome.Error);
        Assert.DoesNotContain("   at ", outcome.Error);
    }

    [Fact]
    public void Every_help_has_examples_that_parse()
    {
        static IEnumerable<string> Paths(Command command, string path) => command.Subcommands.SelectMany(child => Paths(child, $"{path} {child.Name}")).Prepend(path);
        var root = Program.CreateRoot();
        foreach (var path in Paths(root, ""))
        {
            using var help = new StringWriter();
            root.Parse($"{path} --help").Invoke(new InvocationConfiguration { Output = help });

            var examples = help.ToString().Split("Examples:")[1].Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            Assert.True(examples.Length > 0, $"lifetime{path} has no example.");
            foreach (var example in examples)
            {
                var words = CommandLineParser.SplitCommandLine(example.Replace('\'', '"')).SkipWhile(word => word != "lifetime").Skip(1).TakeWhile(word => word is not ("|" or ">" or "#"));
                Assert.True(root.Parse([.. words]).Errors is [], example);
            }
        }
    }

    [Fact]
    public void A_command_that_is_stopped_while_it_waits_for_input_exits_with_130()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Signals are sent with the shell's kill.");
        using var process = Lifetime.Start(["describe", "-"]);

        // More than a pipe holds, so that the console is reading by the time this returns.
        process.StandardInput.Write(new string('\n', 1 << 20));
        Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]).Dispose();

        Assert.True(process.WaitForExit(TimeSpan.FromMinutes(1)));
        Assert.Equal(130, process.ExitCode);
    }

    [Fact]
    public void A_report_does_not_repeat_a_password() =>
        Assert.Equal("lifetime --cluster db:6379,password=...,ssl=true --server=https://...@host", CommandLineText.Of(["--cluster", "db:6379,password=x y,ssl=true", "--server=https://me:x@host"]));
}
