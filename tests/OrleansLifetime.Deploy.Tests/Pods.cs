using System.Globalization;
using System.Net;
using k8s.Models;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>Does for a pod's template what a kubelet would: fills in its variables and volumes, and probes it.</summary>
internal static class Pods
{
    /// <summary>The secrets that docs/kubernetes.md has the operator make.</summary>
    public static Dictionary<string, string[]> Secrets { get; } = new()
    {
        ["lifetime"] = ["token", "redis-password", "grafana-password"],
        ["lifetime-tls"] = ["tls.crt", "tls.key", "ca.crt"],
    };

    public static IEnumerable<V1Probe> ProbesOf(V1Container container) => new[] { container.StartupProbe, container.ReadinessProbe, container.LivenessProbe }.OfType<V1Probe>();

    public static int PortOf(V1Container container, string name) => Assert.Single(container.Ports, port => port.Name == name).ContainerPort;

    /// <summary>Also points the services that select it at it.</summary>
    /// <param name="entryPoint">That of its image.</param>
    public static ContainerPlan Plan(this LoopbackNetwork network, Manifests manifests, string app, string podName, params string[] entryPoint)
    {
        var (pod, address) = (manifests.Pod(app), network.NewAddress());
        var container = pod.Spec.Containers[0];
        foreach (var service in manifests.All<V1Service>().Where(service => service.Spec.Selector.All(pod.Metadata.Labels.Contains)))
        {
            // A service leads to its oldest pod, since a later one may have been ended by another test.
            network.Services.TryAdd(service.Name(), address);
        }

        var environment = (container.Env ?? []).ToDictionary(variable => variable.Name, variable => variable.ValueFrom switch
        {
            null => variable.Value,
            { FieldRef.FieldPath: "status.podIP" } => address.ToString(),
            { FieldRef.FieldPath: "metadata.name" } => podName,
            { ResourceFieldRef: { Resource: "requests.cpu", Divisor: var divisor } } =>
                Math.Ceiling(container.Resources.Requests["cpu"].ToDouble() / divisor.ToDouble()).ToString(CultureInfo.InvariantCulture),
            { SecretKeyRef.Key: var key } => File.ReadAllText(network.SecretFile(key)),
            _ => throw new NotSupportedException(variable.Name),
        });
        var command = (container.Command ?? entryPoint).Concat(container.Args)
            .Select(word => environment.Aggregate(word, (text, variable) => text.Replace($"$({variable.Key})", variable.Value, StringComparison.Ordinal)));
        var mounts = container.VolumeMounts.ToDictionary(
            mount => mount.MountPath, mount => Fill(network, manifests, pod.Spec.Volumes?.FirstOrDefault(volume => volume.Name == mount.Name)));
        return new ContainerPlan(address, [.. command], environment, mounts);
    }

    /// <summary>Waits until each of its HTTP probes has passed.</summary>
    public static async Task Probe(this LoopbackNetwork network, Container running, V1Container container)
    {
        foreach (var probe in ProbesOf(container).Select(probe => probe.HttpGet))
        {
            var url = $"http://{running.Plan.Address}:{PortOf(container, probe.Port)}{probe.Path}";
            await running.Until($"{url} passes", async () => await network.StatusOf(url) == HttpStatusCode.OK);
        }
    }

    private static string Fill(LoopbackNetwork network, Manifests manifests, V1Volume? volume)
    {
        var folder = network.NewFolder();
        if (volume?.Secret is { } secret)
        {
            foreach (var (key, path) in secret.Items?.Select(item => (item.Key, item.Path)) ?? Secrets[secret.SecretName].Select(key => (key, key)))
            {
                File.Copy(network.SecretFile(key), Path.Combine(folder, path));
            }
        }

        if (volume?.ConfigMap is { } map)
        {
            manifests.Named<V1ConfigMap>(map.Name).Data.ToList().ForEach(file => File.WriteAllText(Path.Combine(folder, file.Key), file.Value));
        }

        return folder;
    }
}
