using System.Globalization;
using System.Net;
using k8s.Models;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>Looks up by name what a pod refers to.</summary>
internal sealed record PodSources(
    Func<string, IDictionary<string, string>> Secret,
    Func<string, IDictionary<string, string>> ConfigMap,
    Func<string, string> ClaimedFolder);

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
        foreach (var service in manifests.All<V1Service>().Where(service => service.Spec.Selector.All(pod.Metadata.Labels.Contains)))
        {
            // A service leads to its oldest pod, since a later one may have been ended by another test.
            network.Services.TryAdd(service.Name(), address);
        }

        var sources = new PodSources(
            secret => Secrets[secret].ToDictionary(key => key, key => File.ReadAllText(network.SecretFile(key))),
            map => manifests.Named<V1ConfigMap>(map).Data,
            _ => network.NewFolder());
        return network.Plan(pod.Spec, podName, address, sources, entryPoint);
    }

    public static ContainerPlan Plan(
        this LoopbackNetwork network,
        V1PodSpec pod,
        string name,
        IPAddress address,
        PodSources sources,
        string[] entryPoint)
    {
        var container = pod.Containers.Single();
        var environment = (container.Env ?? []).ToDictionary(variable => variable.Name, ValueOf);
        var command = (container.Command ?? entryPoint).Concat(container.Args).Select(Expand);
        var mounts = container.VolumeMounts.ToDictionary(
            mount => mount.MountPath,
            mount => Fill(network, sources, pod.Volumes?.FirstOrDefault(volume => volume.Name == mount.Name)));
        return new ContainerPlan(address, [.. command], environment, mounts);

        string ValueOf(V1EnvVar variable) => variable.ValueFrom switch
        {
            null => variable.Value,
            { FieldRef.FieldPath: "status.podIP" } => address.ToString(),
            { FieldRef.FieldPath: "metadata.name" } => name,
            { ResourceFieldRef: { Resource: "requests.cpu", Divisor: var divisor } } =>
                Math.Ceiling(container.Resources.Requests["cpu"].ToDouble() / divisor.ToDouble())
                    .ToString(CultureInfo.InvariantCulture),
            { SecretKeyRef: { } secret } => sources.Secret(secret.Name)[secret.Key],
            _ => throw new NotSupportedException(variable.Name),
        };

        string Expand(string word) => environment.Aggregate(
            word, (text, variable) => text.Replace($"$({variable.Key})", variable.Value, StringComparison.Ordinal));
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

    private static string Fill(LoopbackNetwork network, PodSources sources, V1Volume? volume)
    {
        if (volume?.PersistentVolumeClaim is { } claim)
        {
            return sources.ClaimedFolder(claim.ClaimName);
        }

        var (files, chosen) = volume switch
        {
            { Secret: { } secret } => (sources.Secret(secret.SecretName), secret.Items),
            { ConfigMap: { } map } => (sources.ConfigMap(map.Name), map.Items),
            _ => (new Dictionary<string, string>(), null),
        };
        var folder = network.NewFolder();
        var paths = chosen?.Select(item => (item.Key, item.Path)) ?? files.Keys.Select(key => (key, key));
        foreach (var (key, path) in paths)
        {
            File.WriteAllText(Path.Combine(folder, path), files[key]);
        }

        return folder;
    }
}
