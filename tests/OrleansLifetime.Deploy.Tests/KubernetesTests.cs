using System.Net;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;
using static OrleansLifetime.Deploy.Tests.Tools;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>Real processes, with the arguments, variables, secrets and probes of the manifests.</summary>
[Collection<OnLocalCluster>]
public sealed class KubernetesTests(LocalCluster cluster)
{
    [Fact]
    public async Task Silos_take_their_name_address_and_workers_from_their_pod()
    {
        await cluster.Start();
        var silos = await cluster.Service.GetSilos(Token);
        Assert.Equal(["silo-a", "silo-b"], silos.Select(silo => silo.Name));
        Assert.Equal(cluster.Silos.Select(silo => $"{silo.Plan.Address}:11111"), silos.Select(silo => silo.Address.Split('@')[0]));
        Assert.All(silos, silo => Assert.Equal(1, silo.Workers));
    }

    [Fact]
    public async Task Redis_is_durable_never_evicts_and_passes_its_probe_only_with_the_password()
    {
        await cluster.Start();
        var redis = cluster.Redis.Plan;
        var probe = LocalCluster.Manifests.Pod("redis").Spec.Containers[0].ReadinessProbe.Exec.Command;
        string[] host = ["-h", redis.Address.ToString()];
        var password = ("REDISCLI_AUTH", redis.Environment["REDISCLI_AUTH"]);

        Assert.Equal("PONG", Run(probe[0], [.. host, .. probe.Skip(1)], password).Trim());
        Assert.StartsWith("NOAUTH", Run("redis-cli", [.. host, "ping"]), StringComparison.Ordinal);
        foreach (var (name, value) in new[] { ("appendonly", "yes"), ("appendfsync", "always"), ("maxmemory-policy", "noeviction"), ("dir", redis.Mounts["/data"]) })
        {
            Assert.Equal($"{name}\n{value}\n", Run("redis-cli", [.. host, "config", "get", name], password));
        }
    }

    [Fact]
    public async Task The_job_submits_its_study_and_the_silos_complete_it()
    {
        await cluster.Start();
        var job = cluster.Network.Start(cluster.Network.Plan(Manifests.Of("overlays/job"), "submit-study", "job", LoopbackNetwork.EntryPoint));
        await job.Succeed(Waiting.Limit);

        var id = StudySpecification.Parse(await File.ReadAllTextAsync(Repository.PathOf("k8s/overlays/job/study.yaml"), Token), "job").Id;
        Assert.Contains(id, job.Log, StringComparison.Ordinal);
        Assert.Equal(StudyStatus.Completed, (await cluster.Service.UntilEnded(id)).Status);
    }

    [Fact]
    public async Task A_new_silo_joins_and_on_sigterm_leaves_within_the_grace_period()
    {
        await cluster.Start();
        var silo = await cluster.StartSilo("silo-c");
        await silo.Until("it is listed", async () => (await cluster.Service.GetSilos(Token)).Count == 3);
        silo.Signal("TERM");
        await silo.Succeed(TimeSpan.FromSeconds(LocalCluster.Manifests.Pod("silo").Spec.TerminationGracePeriodSeconds!.Value));
        await Waiting.Until("it has gone", async () => (await cluster.Service.GetSilos(Token)).Count == 2);
        Assert.DoesNotContain(cluster.Network.Token, silo.Log, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("api/studies")]
    [InlineData("metrics")]
    [InlineData("dashboard/session")]
    [InlineData("orleans/")]
    [InlineData("orleans/DashboardCounters")]
    public async Task Without_the_token_nothing_is_told(string path)
    {
        await cluster.Start();
        Assert.Equal(HttpStatusCode.Unauthorized, await cluster.Network.StatusOf($"http://{cluster.Silos[0].Plan.Address}:8080/{path}"));
    }
}
