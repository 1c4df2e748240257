using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Deploy.Tests;

[Collection<OnLocalCluster>]
public sealed class OtlpTests(LocalCluster cluster) : IDisposable
{
    private const string Cheap = "{ model: exponential, truth: { rate: 1 }, sampleSizes: [10], replicas: 60000, intervals: [wald] }";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--server", 1)]
    [InlineData("--cluster", 2)]
    public async Task One_trace_runs_from_the_console_through_study_replica_and_batch_on_two_silos(string way, int seed)
    {
        await cluster.Start();
        var trace = await TraceOnCluster(way, "study", "run", scratch.Write("study.json", SplitStudy(seed).CanonicalJson));
        await Waiting.Until("the spans are in", () => trace().Any(span => span.Name == "merge") && trace().All(span => PathOf(span, trace()) is not null)
            && trace().Where(span => span.Name == "batch").DistinctBy(span => span.Sender).Count() == 2);

        Assert.Equal(
            ["lifetime study run", "lifetime study run/study", "lifetime study run/study/replica", "lifetime study run/study/replica/batch", "lifetime study run/study/replica/merge"],
            trace().Select(span => PathOf(span, trace())).Distinct().Order());
        Assert.Equal(["silo-a", "silo-b"], trace().Where(span => span.Sender.Service == "lifetime-silo").Select(span => span.Sender.Instance).Distinct().Order());
        Assert.InRange(trace().Count, 6, 16);
    }

    [Fact]
    public async Task A_fits_batches_belong_to_its_consoles_trace()
    {
        await cluster.Start();
        var trace = await TraceOnCluster("--server", "fit", "examples/data/reactor-pumps.csv", "--model", "weibull", "--interval", "percentile");
        await Waiting.Until("a batch is in", () => trace().Any(span => PathOf(span, trace()) == "lifetime fit/batch"));
    }

    [Fact]
    public async Task Silos_send_metrics_and_logs()
    {
        await cluster.Start();
        await Waiting.Until("metrics and logs are in", () =>
            cluster.Collector.Metrics.Contains((new Sender("lifetime-silo", "silo-b"), "lifetime.fits"))
            && cluster.Collector.Metrics.Contains((new Sender("lifetime-silo", "silo-a"), "lifetime.backlog"))
            && cluster.Collector.Logs.Any(log => log.Sender.Instance == "silo-a" && log.Text.StartsWith("Serving ", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_console_with_its_own_silo_sends_all_three_signals_and_a_small_trace_before_it_exits()
    {
        await using var collector = await Collector.Start();
        RunEmbedded(new() { ["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.GrpcUrl, ["OTEL_SERVICE_NAME"] = "renamed" });

        Assert.Contains(collector.Metrics, metric => metric is { Sender.Service: "renamed", Name: "lifetime.replicas" });
        Assert.Contains(collector.Logs, log => log.Text.Contains("has ended: Completed", StringComparison.Ordinal));
        Assert.All(collector.Spans, span => Assert.NotNull(PathOf(span, [.. collector.Spans])));

        // 0, and the powers of two up to 32,768.
        Assert.InRange(collector.Spans.Count(span => span.Name == "replica"), 1, 17);
    }

    [Fact]
    public async Task A_signals_own_variables_send_only_that_signal()
    {
        await using var collector = await Collector.Start();
        RunEmbedded(new() { ["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"] = $"{collector.HttpUrl}/v1/traces", ["OTEL_EXPORTER_OTLP_TRACES_PROTOCOL"] = "http/protobuf" });
        Assert.NotEmpty(collector.Spans);
        Assert.Empty(collector.Metrics);
        Assert.Empty(collector.Logs);
    }

    [Fact]
    public void An_address_without_a_scheme_is_refused_by_name()
    {
        var outcome = Lifetime.Run(["study", "list", "--state", scratch.Root], environment: new() { ["OTEL_EXPORTER_OTLP_ENDPOINT"] = "collector:4317" });
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("OTEL_EXPORTER_OTLP_ENDPOINT must be", outcome.Error, StringComparison.Ordinal);
    }

    /// <summary>The names from the root down to the span; null if the chain is broken.</summary>
    private static string? PathOf(Span span, List<Span> trace) => span.Parent == "" ? span.Name
        : trace.Find(other => other.Id == span.Parent) is { } parent && PathOf(parent, trace) is { } above ? $"{above}/{span.Name}" : null;

    /// <summary>One replica, just costly enough to go out in batches.</summary>
    private static StudySpecification SplitStudy(int seed) => Enumerable.Range(1, 100)
        .Select(size => StudySpecification.Parse(
            $$"""{ model: weibull, truth: { shape: 2, scale: 1 }, sampleSizes: [30], replicas: 1, intervals: [double-percentile], bootstrap: { outer: {{200 * size}}, inner: 500 }, seed: {{seed}} }""",
            "test"))
        .First(study => RoughCost.OfReplica(study, 0) > 1.2);

    private void RunEmbedded(Dictionary<string, string> environment)
    {
        var outcome = Lifetime.Run(["study", "run", "-", "--workers", "1", "--state", scratch.Root], Cheap, environment);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
    }

    /// <summary>Runs the console, and gives a view of its trace as that comes in.</summary>
    private async Task<Func<List<Span>>> TraceOnCluster(string way, params string[] arguments)
    {
        var (network, before) = (cluster.Network, cluster.Collector.Spans.ToHashSet());
        var outcome = await Task.Run(() => Lifetime.Run(
            [.. arguments, way, way == "--server" ? $"http://{cluster.Silos[1].Plan.Address}:8080" : $"{cluster.Redis.Plan.Address}:6379"],
            environment: new()
            {
                ["OTEL_EXPORTER_OTLP_ENDPOINT"] = cluster.Collector.HttpUrl,
                ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
                ["LIFETIME_TOKEN"] = network.Token,
                ["LIFETIME_REDIS_PASSWORD_FILE"] = network.SecretFile("redis-password"),
                ["LIFETIME_TLS_CERT"] = network.SecretFile("tls.crt"),
                ["LIFETIME_TLS_KEY"] = network.SecretFile("tls.key"),
                ["LIFETIME_TLS_CA"] = network.SecretFile("ca.crt"),
            }));
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        var root = Assert.Single(cluster.Collector.Spans.Except(before), span => span.Sender.Service == "lifetime-console");
        return () => [.. cluster.Collector.Spans.Where(span => span.Trace == root.Trace)];
    }
}
