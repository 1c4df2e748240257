using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace OrleansLifetime.Cli.Tests;

public sealed class StudyCommandTests : IDisposable
{
    private const string Study = """
        name: small
        model: weibull
        truth: { shape: 1.5, scale: 2 }
        sampleSizes: [15]
        replicas: 20
        intervals: [percentile]
        bootstrap: { outer: 39 }
        """;

    private readonly ScratchFolder folder = new();

    private string State => $"--state={folder.PathOf("state")}";

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_study_is_run_listed_read_replayed_and_deleted()
    {
        var run = Lifetime.Run("study", "run", folder.Write("study.yaml", Study), State, "--format=json");
        Assert.Contains("20 replicas, 800 fits", run.Error);
        Assert.Equal(("completed", 800), (run.Json.GetProperty("status").GetString(), run.Json.GetProperty("cells")[0].GetProperty("fits").GetInt32()));
        var id = run.Json.GetProperty("id").GetString()!;

        Assert.Matches($"{id} +small +completed +20 +20", Lifetime.Run("study", "list", State).Output);
        var rows = Lifetime.Run("study", "results", id, "--rows", State).Output.TrimEnd().Split('\n');
        Assert.Equal(1 + (20 * 2), rows.Length);
        var estimate = rows[1 + (7 * 2)].Split(',')[Array.IndexOf(rows[0].Split(','), "estimate")];
        Assert.Contains(estimate, Lifetime.Json("study", "replay", id, "0", "7", State).GetRawText());

        Assert.Equal(0, Lifetime.Run("study", "delete", id, State).ExitCode);
        var gone = Lifetime.Run("study", "status", id, State);
        Assert.Equal(2, gone.ExitCode);
        Assert.Contains($"There is no study {id}", gone.Error);
    }

    [Fact]
    public void A_dry_run_and_a_mistake_touch_no_state()
    {
        var plan = Lifetime.Json("study", "run", folder.Write("study.yaml", Study), "--dry-run", "--replicas=1000", State);
        Assert.Equal(40_000, plan.GetProperty("fits").GetInt32());

        var mistake = Lifetime.Run("study", "run", folder.Write("wrong.yaml", Study + "\nlevle: 0.9"), State);
        Assert.Equal(2, mistake.ExitCode);
        Assert.Contains("wrong.yaml, line 8", mistake.Error);
        Assert.False(Directory.Exists(folder.PathOf("state")));
    }

    [Fact]
    public async Task A_killed_run_keeps_what_it_stored_and_frees_its_folder()
    {
        string[] run = ["study", "run", folder.Write("study.yaml", Study), "--replicas=1000000", "--workers=1", State];
        using var doomed = Lifetime.Start(run);
        string id;
        try
        {
            id = await AwaitMessage(doomed, @"Study (\w+) is submitted");
            await AwaitMessage(doomed, @"  [1-9][\d,]* of 1,000,000 replicas.* fits/s");
            var second = Lifetime.Run(run);
            Assert.Equal(2, second.ExitCode);
            Assert.Contains("in use by another lifetime", second.Error);
        }
        finally
        {
            doomed.Kill();
            await doomed.WaitForExitAsync(TestContext.Current.CancellationToken);
        }

        var again = Lifetime.Json(["study", "submit", .. run[2..]]);
        Assert.Equal(id, again.GetProperty("id").GetString());
        Assert.InRange(again.GetProperty("run").GetProperty("resumedReplicas").GetInt32(), 1, 999_999);
    }

    [Fact]
    public async Task A_server_gives_the_bits_of_this_machine_for_studies_and_fits()
    {
        var token = new Dictionary<string, string> { ["LIFETIME_TOKEN"] = "0123456789abcdef" };
        using var server = Lifetime.Start(["serve", $"--state={folder.PathOf("served")}"], new(token) { ["LIFETIME_URLS"] = "http://127.0.0.1:0", ["LIFETIME_WORKERS"] = "2" });
        string remote;
        try
        {
            remote = "--server=" + await AwaitMessage(server, @"Serving (\S+) with 2 workers");
            string[] run = ["study", "run", folder.Write("study.yaml", Study), "--format=json"];
            Assert.Equal(Part(Lifetime.Run([.. run, State]), "cells"), Part(Lifetime.Run([.. run, remote], environment: token), "cells"));
            Assert.Contains("LIFETIME_TOKEN", Lifetime.Run("study", "list", remote).Error);

            string[] fit = ["fit", "examples/data/reactor-pumps.csv", "--model=weibull", "--interval=double-percentile,calibrated-profile", "--outer=199", "--inner=50", "--gof-bootstrap=49", "--format=json"];
            var local = Lifetime.Run(fit);
            var served = Lifetime.Run([.. fit, remote], environment: token);
            Assert.Equal(Part(local, "intervals"), Part(served, "intervals"));
            Assert.Equal(Part(local, "goodnessOfFit"), Part(served, "goodnessOfFit"));
        }
        finally
        {
            server.Kill();
            await server.WaitForExitAsync(TestContext.Current.CancellationToken);
        }

        var unreachable = Lifetime.Run("study", "list", remote);
        Assert.Equal(1, unreachable.ExitCode);
        Assert.Contains("does not answer", unreachable.Error);
    }

    [Theory]
    [InlineData("fit examples/data/reactor-pumps.csv --model weibull --interval percentile,calibrated-profile --outer 39")]
    [InlineData("compare examples/data/reactor-pumps.csv --model weibull --model exponential")]
    [InlineData("model eval weibull --param shape=2 --param scale=1 --at 1")]
    public async Task Commands_without_a_silo_run_with_orleans_removed(string arguments)
    {
        var absent = new Regex(@"^(Orleans\.|OrleansLifetime\.(Contracts|Grains|Server)\.|OpenTelemetry)");
        foreach (var file in new DirectoryInfo(AppContext.BaseDirectory).GetFiles().Where(file => !absent.IsMatch(file.Name)))
        {
            file.CopyTo(folder.PathOf(file.Name));
        }

        var start = new ProcessStartInfo(folder.PathOf("lifetime"), arguments) { WorkingDirectory = Repository.Root, RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start)!;
        var cancellation = TestContext.Current.CancellationToken;
        var printed = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(cancellation), process.StandardError.ReadToEndAsync(cancellation));
        await process.WaitForExitAsync(cancellation);
        Assert.True(process.ExitCode == 0, printed[1]);
        Assert.NotEmpty(printed[0]);
    }

    private static string Part(Outcome outcome, string name)
    {
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return JsonSerializer.Serialize(outcome.Json.GetProperty(name));
    }

    /// <summary>Reads standard error up to a matching line, and gives the pattern's first group.</summary>
    private static async Task<string> AwaitMessage(Process process, string pattern)
    {
        var lines = new List<string>();
        var cancellation = TestContext.Current.CancellationToken;
        while (await process.StandardError.ReadLineAsync(cancellation).AsTask().WaitAsync(TimeSpan.FromMinutes(3), cancellation) is { } line)
        {
            lines.Add(line);
            if (Regex.Match(line, pattern) is { Success: true } match)
            {
                return match.Groups[1].Value;
            }
        }

        throw new InvalidOperationException($"No line matches {pattern}:\n{string.Join('\n', lines)}");
    }
}
