using System.Diagnostics;
using k8s;
using k8s.Models;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>Stands in for the metrics server: stores each pod's real CPU use where the autoscaler asks.</summary>
internal sealed class MetricsServer(ControlPlane plane, Func<IEnumerable<RunningPod>> pods)
{
    private const string Group = "metrics.k8s.io";
    private const string Version = "v1beta1";
    private const int WindowSeconds = 2;

    public async Task Run(CancellationToken stop)
    {
        await plane.Define(Group, Version, nameof(PodMetrics), "pods");
        while (true)
        {
            await Task.WhenAll([Task.Delay(TimeSpan.FromSeconds(WindowSeconds), stop), .. pods().Select(Measure)]);
        }
    }

    private async Task Measure(RunningPod running)
    {
        var (pod, container) = (running.Pod, running.Containers.LastOrDefault());
        var (before, clock) = (container?.ProcessorTime, Stopwatch.StartNew());
        await Task.Delay(TimeSpan.FromSeconds(WindowSeconds));
        if ((container?.ProcessorTime - before) / clock.Elapsed is not { } cores)
        {
            return;
        }

        var usage = new { cpu = $"{cores * 1000:0}m" };
        var metrics = new
        {
            apiVersion = $"{Group}/{Version}",
            kind = nameof(PodMetrics),
            metadata = new { name = pod.Name(), labels = pod.Labels() },
            timestamp = DateTime.UtcNow,
            window = $"{WindowSeconds}s",
            containers = new[] { new { name = pod.Spec.Containers[0].Name, usage } },
        };
        var patch = new V1Patch(metrics, V1Patch.PatchType.ApplyPatch);
        await plane.Api.CustomObjects.PatchNamespacedCustomObjectAsync(
            patch, Group, Version, pod.Namespace(), "pods", pod.Name(), fieldManager: "metrics", force: true);
    }
}
