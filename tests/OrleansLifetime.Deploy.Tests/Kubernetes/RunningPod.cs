using System.Collections.Concurrent;
using System.Net;
using k8s;
using k8s.Models;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>A pod's life on a stand-in node: its container is started, probed, restarted and stopped.</summary>
internal sealed class RunningPod(V1Pod pod, ContainerPlan plan, LoopbackNetwork network, Kubernetes api)
{
    // More than any test causes: past it, waiting would only put off the failure.
    private const int MostRestarts = 10;

    // A kubelet waits 10 s and more before it restarts a container that has failed again.
    private static readonly TimeSpan RestartPause = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource<long> deletion = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly DateTime startedAt = DateTime.UtcNow;

    public V1Pod Pod => pod;

    public IPAddress Address => plan.Address;

    /// <summary>One for each start, the newest last.</summary>
    public ConcurrentQueue<Container> Containers { get; } = [];

    public ConcurrentQueue<int> ExitCodes { get; } = [];

    public bool IsReady { get; private set; }

    public DateTime? DeletedAt { get; private set; }

    private V1Container Spec => pod.Spec.Containers[0];

    public void Delete(long graceSeconds)
    {
        DeletedAt ??= DateTime.UtcNow;
        deletion.TrySetResult(graceSeconds);
    }

    /// <summary>Returns when the pod has been deleted and is gone.</summary>
    public async Task Run(CancellationToken stop)
    {
        do
        {
            var container = network.Start(plan);
            Containers.Enqueue(container);
            await Report("Running", ready: false);
            await Watch(container, stop);
            await Stop(container, stop);
            ExitCodes.Enqueue(await container.Exit(stop));
            Assert.True(ExitCodes.Count <= MostRestarts, $"{pod.Name()} keeps ending:\n{container.Log}");

            var restarts = pod.Spec.RestartPolicy == "Always" && DeletedAt is null;
            var outcome = ExitCodes.Last() == 0 ? "Succeeded" : "Failed";
            await Report(restarts ? "Running" : outcome, ready: false);
            await Task.WhenAny(deletion.Task, Task.Delay(restarts ? RestartPause : Timeout.InfiniteTimeSpan, stop));
            stop.ThrowIfCancellationRequested();
        }
        while (DeletedAt is null);

        var now = new V1DeleteOptions { GracePeriodSeconds = 0, Preconditions = new() { Uid = pod.Uid() } };
        await Races.UnlessGone(
            api.CoreV1.DeleteNamespacedPodAsync(pod.Name(), pod.Namespace(), now, cancellationToken: stop));
    }

    /// <summary>Returns when the container has ended or failed a probe, or the pod has been deleted.</summary>
    private async Task Watch(Container container, CancellationToken stop)
    {
        using var watching = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var probing = Probe(new Prober(Spec, container.Plan, network.Http), watching.Token);
        await Task.WhenAny(probing, container.Exit(watching.Token), deletion.Task);
        await watching.CancelAsync();
        await Races.UnlessCancelled(probing);
        stop.ThrowIfCancellationRequested();
    }

    private async Task Probe(Prober prober, CancellationToken stop)
    {
        if (!await prober.Verdicts(Spec.StartupProbe, stop).FirstAsync(stop))
        {
            return;
        }

        using var alive = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var readiness = FollowReadiness(prober, alive.Token);
        var death = prober.Verdicts(Spec.LivenessProbe, alive.Token).ContainsAsync(false, null, alive.Token).AsTask();
        await Task.WhenAny(readiness, death);
        await alive.CancelAsync();
        await Races.UnlessCancelled(Task.WhenAll(readiness, death));
    }

    private async Task FollowReadiness(Prober prober, CancellationToken stop)
    {
        await foreach (var ready in prober.Verdicts(Spec.ReadinessProbe, stop))
        {
            if (ready != IsReady)
            {
                await Report("Running", ready);
            }
        }
    }

    /// <summary>The preStop pause, then SIGTERM, and SIGKILL when the grace period is over.</summary>
    private async Task Stop(Container container, CancellationToken stop)
    {
        var grace = DeletedAt is null ? pod.Spec.TerminationGracePeriodSeconds!.Value : await deletion.Task;
        var (exit, graceOver) = (container.Exit(stop), Task.Delay(TimeSpan.FromSeconds(grace), stop));
        var pause = TimeSpan.FromSeconds(Spec.Lifecycle?.PreStop?.Sleep.Seconds ?? 0);
        await Task.WhenAny(exit, graceOver, Task.Delay(pause, stop));
        container.Signal("TERM");
        await Task.WhenAny(exit, graceOver);
        container.Signal("KILL");
    }

    private Task Report(string phase, bool ready)
    {
        IsReady = ready;
        var status = new V1PodStatus
        {
            Phase = phase,
            PodIP = Address.ToString(),
            StartTime = startedAt,
            Conditions = [new() { Type = "Ready", Status = ready.ToString(), LastTransitionTime = DateTime.UtcNow }],
        };
        var change = new V1Pod { Metadata = new() { Uid = pod.Uid() }, Status = status };
        var patch = new V1Patch(change, V1Patch.PatchType.StrategicMergePatch);
        return Races.UnlessGone(api.CoreV1.PatchNamespacedPodStatusAsync(patch, pod.Name(), pod.Namespace()));
    }
}
