using System.Text.Json;

namespace OrleansLifetime.Cli.Tests;

public sealed class SavedResampleTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_file_is_replaced_by_a_line_for_each_refit_with_counts_in_the_order_of_the_rows()
    {
        double[] times = [7, 1, 30, 4, 4];
        var saved = folder.Write("refits.jsonl", new string('x', 100_000));
        Lifetime.Json(
            "fit", folder.Write("data.csv", "time\n" + string.Join('\n', times)), "--model", "exponential", "--interval", "double-basic", "--outer", "39", "--inner", "2", "--save-resamples", saved);

        var rows = File.ReadLines(saved).Select(line => JsonElement.Parse(line)).ToArray();
        Assert.Equal(Enumerable.Range(0, 39).SelectMany(outer => new[] { $"{outer} ", $"{outer} 0", $"{outer} 1" }), rows.Select(row => $"{row.GetProperty("outer")} {row.GetProperty("inner")}"));
        Assert.All(rows, row =>
        {
            var total = row.GetProperty("counts").EnumerateArray().Zip(times, (count, time) => count.GetInt32() * time).Sum();
            Assert.Equal(5, total * row.GetProperty("estimates").GetProperty("rate").GetDouble(), 0.03);
        });
    }

    [Fact]
    public void A_refit_with_only_a_spike_has_no_estimate_and_its_line_keeps_the_point_reached()
    {
        var saved = folder.Write("refits.jsonl", "");
        var fit = Lifetime.Json(
            "fit", folder.Write("data.csv", "time\n0.2\n0.5\n0.6\n0.8\n1.0\n1.1\n1.5\n2.4"), "--model", "kumaraswamy(loglogistic)",
            "--interval", "percentile", "--outer", "39", "--audit", "0", "--save-resamples", saved);

        var spikes = File.ReadLines(saved).Select(line => JsonElement.Parse(line)).Where(row => row.TryGetProperty("spike", out _)).ToList();
        Assert.NotEmpty(spikes);
        Assert.All(spikes, row => Assert.True(row.GetProperty("estimates").GetProperty("shape").GetDouble() > 0));
        Assert.Equal(spikes.Count, fit.GetProperty("bootstrap").GetProperty("spikes").GetInt32());
        Assert.InRange(fit.GetProperty("bootstrap").GetProperty("withoutEstimate").GetInt32(), spikes.Count, 39);
        Assert.Contains("nothing but a spike", fit.GetProperty("warnings").ToString());
    }

    [Fact]
    public void A_refused_bootstrap_leaves_the_file_as_it_was()
    {
        var saved = folder.Write("refits.jsonl", "earlier");
        var outcome = Lifetime.Run(
            "fit", folder.Write("data.csv", "time\n1\n2\n3"), "--model", "exponential", "--interval", "basic", "--resample", "parametric", "--censoring", "type1", "--save-resamples", saved);
        Assert.Equal((2, "earlier"), (outcome.ExitCode, File.ReadAllText(saved)));
    }
}
