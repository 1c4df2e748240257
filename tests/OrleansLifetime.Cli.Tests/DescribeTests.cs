using System.Xml.Linq;

namespace OrleansLifetime.Cli.Tests;

public sealed class DescribeTests
{
    [Fact]
    public void Standard_input_is_read_the_same_in_any_locale_and_echoed_apart_from_the_result()
    {
        var outcome = Lifetime.Run(["describe", "-", "--format", "json"], "Zeit;Status\n1,5;F\n2,5;S\n4;F\n", new() { ["LC_ALL"] = "de_DE.UTF-8" });

        Assert.Contains("3 rows from standard input as 3 units: 2 failed, 1 right-censored", outcome.Error);
        var first = outcome.Json.GetProperty("survival").GetProperty("steps")[0];
        Assert.Equal((1.5, 2 / 3.0), (first.GetProperty("right").GetDouble(), first.GetProperty("survival").GetDouble()));
    }

    [Fact]
    public void A_report_is_one_file_in_which_the_users_text_stays_text()
    {
        using var scratch = new ScratchFolder();
        var data = scratch.Write("a b.csv", "group,time\n<script>x_{1</script>,1\n<script>x_{1</script>,3\n../up,2\n../up,3\n../up,7\n");

        var outcome = Lifetime.Run("describe", data, "--report", scratch.PathOf("out/report.html"), "--plots", scratch.PathOf("plots"));

        Assert.Equal(0, outcome.ExitCode);
        var html = File.ReadAllText(scratch.PathOf("out/report.html"));
        Assert.DoesNotMatch("<script|<link|src=|href=", html);
        Assert.Contains("&lt;script&gt;", html);
        Assert.Contains($"lifetime describe &#39;{data}&#39; --report", html);
        var plots = Directory.GetFiles(scratch.PathOf("plots"));
        Assert.Equal(4, plots.Length);
        Assert.Equal(4, html.Split("<svg").Length - 1);
        Assert.All(plots, plot => Assert.Equal("svg", XDocument.Load(plot).Root!.Name.LocalName));
    }
}
