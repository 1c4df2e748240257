using System.Diagnostics;
using System.Net;
using k8s;
using k8s.Models;
using OrleansLifetime.Server.Tests;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>
/// What operators and accidents do to a cluster while a study runs, on a real control plane with stand-in nodes.
/// LIFETIME_KUBERNETES=long adds the steps that wait out Kubernetes' own delays.
/// </summary>
public sealed class OperationsTests(ControlPlane plane, ITestOutputHelper output)
    : IClassFixture<ControlPlane>, IAsyncDisposable
{
    // A twentieth of a core. The base's target would take more than a silo gets on a crowded machine.
    private const int LowTargetPercent = 10;
    private const int MostSilos = 3;

    private StudyOnKubernetes cluster = null!;

    private static bool IsLong => Environment.GetEnvironmentVariable("LIFETIME_KUBERNETES") == "long";

    public ValueTask DisposeAsync() => cluster?.DisposeAsync() ?? ValueTask.CompletedTask;

    [Fact]
    public async Task A_study_goes_on_through_every_step_and_ends_with_the_bits_of_an_embedded_run()
    {
        LoopbackNetwork.Require();
        await plane.Start();
        cluster = new StudyOnKubernetes(plane);
        Func<Task>[] steps = IsLong
            ? [Deploy, LoseRedisVolume, Scale, RollOut, Drain, DeleteRedisPod, .. LongSteps(), Finish]
            : [Deploy, Scale, RollOut, Drain, DeleteRedisPod, AutoscaleUp, Finish];
        try
        {
            foreach (var step in steps)
            {
                var clock = Stopwatch.StartNew();
                await step();
                output.WriteLine($"{step.Method.Name}: {clock.Elapsed.TotalSeconds:0} s");
            }
        }
        finally
        {
            foreach (var pod in cluster.Nodes.Pods)
            {
                output.WriteLine($"{pod.Pod.Name()} at {pod.Address}, exits [{string.Join(", ", pod.ExitCodes)}]");
                output.WriteLine(string.Concat(pod.Containers.Select(container => container.Log)));
            }
        }
    }

    private Func<Task>[] LongSteps() =>
        [KillAll, Freeze, RollOutOnFullRedis, RunJob, AutoscaleUp, AutoscaleDown, ScaleToZero];

    private async Task Deploy()
    {
        await cluster.Start();
        await cluster.UntilAtWork(2);
    }

    private Task Scale() => WithoutHarm(leaving: 1, async () =>
    {
        await ScaleTo(3);
        await ScaleTo(2);
    });

    private Task RollOut() => WithoutHarm(leaving: 2, async () =>
    {
        await Restart();
        await cluster.UntilAtWork(2);
    });

    /// <summary>Redis and both silos are on the node, so the budget must hold one silo back.</summary>
    private async Task Drain()
    {
        await cluster.Nodes.AddNode("node-b");
        var drain = plane.Kubectl("drain", "node-a", "--delete-emptydir-data");
        await cluster.Until("the node is drained", () =>
        {
            Assert.Contains(cluster.Silos, silo => silo.IsReady);
            return drain.IsCompleted;
        });
        Assert.Contains("would violate the pod's disruption budget", await drain, StringComparison.Ordinal);
        await cluster.UntilAtWork(2);
        Assert.All(await plane.Pods(), pod => Assert.Equal("node-b", pod.Spec.NodeName));
        await plane.Kubectl("uncordon", "node-a");
    }

    private async Task DeleteRedisPod()
    {
        var (redis, containers) = (cluster.Redis, SiloContainers());
        await plane.Kubectl("delete", "pod", "redis-0");
        await cluster.Until("Redis is back", () => cluster.Nodes.Pods.Any(
            pod => pod.Pod.Name() == "redis-0" && pod.DeletedAt is null && pod.IsReady));
        await cluster.UntilAtWork(2);
        Assert.NotEqual(redis.Address, cluster.Redis.Address);
        Assert.DoesNotContain(containers, container => container.HasExited);
    }

    private async Task AutoscaleUp()
    {
        var load = await cluster.Service.Start(Examples.StudyText(replicas: 10_000_000));
        cluster.Nodes.ServeMetrics();
        await UseAutoscalerOf("overlays/local", LowTargetPercent);
        await cluster.Until("the local overlay's autoscaler declines to act", async () =>
            (await plane.Autoscaler()).Status.Conditions.Any(condition => condition.Reason == "ScaleUpLimit"));
        Assert.Equal(2, (await plane.SiloDeployment()).Spec.Replicas);

        await UseAutoscalerOf("base", LowTargetPercent);
        await cluster.Until("the base's autoscaler acts", async () =>
            (await plane.SiloDeployment()).Spec.Replicas == MostSilos);
        await cluster.Service.Delete(load, Tools.Token);
        await cluster.UntilAtWork(MostSilos);
    }

    /// <summary>With the base's own target, which silos that mostly sleep are well under.</summary>
    private Task AutoscaleDown() => WithoutHarm(leaving: 1, async () =>
    {
        await UseAutoscalerOf("base");
        await cluster.UntilAtWork(2);
    });

    /// <summary>The autoscaler, whose minimum is 2, must leave it at 0: restoring a backup relies on that.</summary>
    private async Task ScaleToZero()
    {
        await plane.Kubectl("scale", "deployment/silo", "--replicas", "0");
        await cluster.Until("the autoscaler is suspended", async () =>
            (await plane.Autoscaler()).Status.Conditions.Any(condition => condition.Reason == "ScalingDisabled"));
        await cluster.UntilReady(0);
        await UseAutoscalerOf("overlays/local");
        await ScaleTo(2);
    }

    private async Task LoseRedisVolume()
    {
        var containers = SiloContainers();
        await cluster.Nodes.AddVolume();
        await plane.Kubectl("delete", "persistentvolumeclaim/data-redis-0", "pod/redis-0");
        await UntilRestarted(containers);
        Assert.All(containers, old => Assert.Contains("has forgotten this silo", old.Log, StringComparison.Ordinal));
        await cluster.Submit();
        await cluster.UntilAtWork(2);
    }

    private async Task KillAll()
    {
        var containers = SiloContainers();
        containers.ForEach(container => container.Signal("KILL"));
        await UntilRestarted(containers);
        await cluster.UntilAtWork(2);
    }

    /// <summary>Its peer votes it dead, and then its liveness probe has it killed.</summary>
    private async Task Freeze()
    {
        var (frozen, peer) = (SiloContainers()[0], SiloContainers()[1]);
        frozen.Signal("STOP");
        var service = await cluster.Network.Connect(peer);
        await cluster.Until("it is not listed", async () => (await service.GetSilos(Tools.Token)).Count == 1);
        await UntilRestarted([frozen]);
        await cluster.UntilAtWork(2);
        Assert.False(peer.HasExited);
    }

    private async Task RollOutOnFullRedis()
    {
        LimitRedis("1");
        await Restart();
        await cluster.UntilReady(2);
        await cluster.State();
        LimitRedis("1gb");
        await cluster.UntilAtWork(2);
    }

    private async Task RunJob()
    {
        await plane.Apply("overlays/job");
        await plane.Kubectl("wait", "--for", "condition=Complete", "--timeout", "4m", "job/submit-study");
        var study = File.ReadAllText(Repository.PathOf("k8s/overlays/job/study.yaml"));
        await cluster.FinishWithTheBitsOfAnEmbeddedRun(study);
    }

    private Task Finish() => cluster.FinishWithTheBitsOfAnEmbeddedRun();

    private async Task ScaleTo(int silos)
    {
        await plane.Kubectl("scale", "deployment/silo", $"--replicas={silos}");
        await cluster.UntilAtWork(silos);
    }

    private async Task Restart()
    {
        await plane.Kubectl("rollout", "restart", "deployment/silo");
        await plane.Kubectl("rollout", "status", "deployment/silo");
    }

    /// <summary>The Service must answer throughout, and silos must leave within their grace period.</summary>
    private async Task WithoutHarm(int leaving, Func<Task> change)
    {
        var gone = cluster.Nodes.Pods.Where(pod => pod.DeletedAt is not null).ToList();
        var changing = change();
        await cluster.Until("the change is over", async () =>
        {
            var url = $"http://{cluster.Network.Services["lifetime"]}:8080/health/live";
            using var request = new HttpRequestMessage(HttpMethod.Get, url) { Headers = { ConnectionClose = true } };
            using var response = await cluster.Network.Http.SendAsync(request, Tools.Token);
            Assert.Equal(HttpStatusCode.OK, response.StatusCode);
            return changing.IsCompleted;
        });
        await changing;
        var left = cluster.Nodes.Pods.Where(pod => pod.DeletedAt is not null).Except(gone);
        Assert.Equal(Enumerable.Repeat(0, leaving), left.Select(pod => pod.ExitCodes.Last()));
    }

    private async Task UseAutoscalerOf(string folder, int? targetPercent = null)
    {
        var rendered = Manifests.Of(folder).Named<V2HorizontalPodAutoscaler>("silo");
        var autoscaler = KubernetesJson.Deserialize<V2HorizontalPodAutoscaler>(KubernetesJson.Serialize(rendered));
        autoscaler.Spec.MaxReplicas = MostSilos;
        var target = autoscaler.Spec.Metrics.Single().Resource.Target;
        target.AverageUtilization = targetPercent ?? target.AverageUtilization;
        await plane.Api.AutoscalingV2.ReplaceNamespacedHorizontalPodAutoscalerAsync(
            autoscaler, autoscaler.Name(), autoscaler.Namespace());
    }

    private List<Container> SiloContainers() => cluster.Silos.ConvertAll(silo => silo.Containers.Last());

    private Task UntilRestarted(List<Container> old) => cluster.Until("they have been restarted", () =>
        !SiloContainers().Intersect(old).Any() && cluster.Silos.All(silo => silo.IsReady));

    private void LimitRedis(string bytes)
    {
        var redis = cluster.Redis.Containers.Last().Plan;
        string[] command = ["-e", "-h", redis.Address.ToString(), "config", "set", "maxmemory", bytes];
        Tools.Run("redis-cli", command, ("REDISCLI_AUTH", redis.Environment["REDISCLI_AUTH"]));
    }
}
