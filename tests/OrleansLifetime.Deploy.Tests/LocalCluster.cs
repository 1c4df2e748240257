using OrleansLifetime.Contracts;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>The Redis and the two silos of k8s/overlays/local, with a collector for their telemetry. It starts on first use.</summary>
public sealed class LocalCluster : IAsyncDisposable
{
    private Task? starting;

    internal static Manifests Manifests => Manifests.Of("overlays/local");

    internal LoopbackNetwork Network { get; private set; } = null!;

    internal Collector Collector { get; private set; } = null!;

    internal Container Redis { get; private set; } = null!;

    /// <summary>The oldest first.</summary>
    internal List<Container> Silos { get; } = [];

    internal IStudyService Service { get; private set; } = null!;

    public async ValueTask DisposeAsync()
    {
        Network?.Dispose();
        await (Collector?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    internal Task Start()
    {
        LoopbackNetwork.Require();
        Tools.Require("kubectl");
        return starting ??= Open();
    }

    internal async Task<Container> StartSilo(string name)
    {
        var plan = Network.Plan(Manifests, "silo", name, LoopbackNetwork.EntryPoint);
        (plan.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"], plan.Environment["OTEL_BSP_SCHEDULE_DELAY"]) = (Collector.GrpcUrl, "200");
        (plan.Environment["OTEL_METRIC_EXPORT_INTERVAL"], plan.Environment["OTEL_BLRP_SCHEDULE_DELAY"]) = ("3000", "200");
        var silo = Network.Start(plan);
        await Network.Probe(silo, Manifests.Pod("silo").Spec.Containers[0]);
        return silo;
    }

    /// <summary>One silo's /metrics.</summary>
    internal async Task<string> Scrape(Container silo)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"http://{silo.Plan.Address}:8080/metrics") { Headers = { Authorization = new("Bearer", Network.Token) } };
        using var response = await Network.Http.SendAsync(request, Tools.Token);
        return await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync(Tools.Token);
    }

    private async Task Open()
    {
        (Network, Collector) = (new LoopbackNetwork(), await Collector.Start());
        var redis = Network.Plan(Manifests, "redis", "redis-0");
        Redis = Network.Start(redis with { Command = [.. redis.Command, "--bind", redis.Address.ToString()] });
        await Redis.UntilLogged("Ready to accept connections");
        Silos.Add(await StartSilo("silo-a"));
        Silos.Add(await StartSilo("silo-b"));
        Service = await Network.Connect(Silos[0]);
        await Waiting.Until("the silos have met", async () => (await Service.GetSilos(Tools.Token)).Count == 2);
    }
}

/// <summary>Its tests take turns.</summary>
[CollectionDefinition]
public sealed class OnLocalCluster : ICollectionFixture<LocalCluster>;
