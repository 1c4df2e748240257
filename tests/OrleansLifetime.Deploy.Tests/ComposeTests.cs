using System.Net;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;
using YamlDotNet.Core;
using YamlDotNet.Serialization;
using YamlDotNet.Serialization.NamingConventions;

namespace OrleansLifetime.Deploy.Tests;

[Collection<OnLocalCluster>]
public sealed class ComposeTests
{
    private static readonly ComposeFile Compose = new DeserializerBuilder().WithNamingConvention(UnderscoredNamingConvention.Instance).IgnoreUnmatchedProperties().Build()
        .Deserialize<ComposeFile>(new MergingParser(new Parser(new StringReader(File.ReadAllText(Repository.PathOf("deploy/compose.yaml"))))));

    [Fact]
    public void Ports_are_published_on_loopback_alone_and_every_mount_exists()
    {
        foreach (var service in Compose.Services.Values)
        {
            Assert.True(service.ReadOnly);
            Assert.All(service.Ports, port => Assert.StartsWith("127.0.0.1:", port, StringComparison.Ordinal));
            Assert.All(service.Secrets, secret => Assert.Equal($"secrets/{secret}", Compose.Secrets[secret]["file"]));
            Assert.All(
                service.Volumes.Select(volume => volume.Split(':')[0]),
                source => Assert.True(Compose.Volumes.ContainsKey(source) || File.Exists(Repository.PathOf($"deploy/{source}")), source));
        }
    }

    [Fact]
    public async Task Its_redis_and_silos_form_a_cluster_that_completes_a_study()
    {
        LoopbackNetwork.Require();
        using var network = new LoopbackNetwork();
        var redis = Plan(network, "redis");
        await network.Start(redis with { Command = [.. redis.Command.SkipLast(1), $"{redis.Command[^1]} --bind {redis.Address}"] }).UntilLogged("Ready to accept connections");
        var silos = Compose.Services.Where(service => service.Value.Build is not null).Select(service => network.Start(Plan(network, service.Key))).ToList();
        foreach (var silo in silos)
        {
            await silo.Until("it is ready", async () => await network.StatusOf($"http://{silo.Plan.Address}:8080/health/ready") == HttpStatusCode.OK);
        }

        var service = await network.Connect(silos[0]);
        await Waiting.Until("the silos have met", async () => (await service.GetSilos(Tools.Token)).Count == 2);
        var study = await service.Submit("{ model: exponential, truth: { rate: 1 }, sampleSizes: [10], replicas: 50, intervals: [wald] }", Tools.Token);
        Assert.Equal(StudyStatus.Completed, (await service.UntilEnded(study.Id)).Status);
    }

    private static ContainerPlan Plan(LoopbackNetwork network, string name)
    {
        var service = Compose.Services[name];
        var address = network.Services[name] = network.NewAddress();
        var fixedAddress = service.Networks.GetValueOrDefault("default")?["ipv4_address"];
        var mounts = service.Secrets.ToDictionary(secret => $"/run/secrets/{secret}", network.SecretFile);
        service.Volumes.ForEach(volume => mounts[volume.Split(':')[1]] = network.NewFolder());
        return new ContainerPlan(
            address,
            [.. service.Build is null ? [] : LoopbackNetwork.EntryPoint, .. service.Command.Select(word => word.Equals(fixedAddress) ? address.ToString() : Interpolate(word))],
            service.Environment.ToDictionary(variable => variable.Key, variable => Interpolate(variable.Value)),
            mounts);
    }

    /// <summary>As Compose does when no variable is set.</summary>
    private static string Interpolate(string text) => System.Text.RegularExpressions.Regex.Replace(text, @"\$(\$)|\$\{\w+:-(\w+)\}", "$1$2");

    private sealed class ComposeFile
    {
        public Dictionary<string, Service> Services { get; set; } = [];

        public Dictionary<string, Dictionary<string, string>> Secrets { get; set; } = [];

        public Dictionary<string, object> Volumes { get; set; } = [];
    }

    private sealed class Service
    {
        public object? Build { get; set; }

        public bool ReadOnly { get; set; }

        public List<string> Command { get; set; } = [];

        public Dictionary<string, string> Environment { get; set; } = [];

        public Dictionary<string, Dictionary<string, object>> Networks { get; set; } = [];

        public List<string> Ports { get; set; } = [];

        public List<string> Secrets { get; set; } = [];

        public List<string> Volumes { get; set; } = [];
    }
}
