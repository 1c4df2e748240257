using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using k8s;
using k8s.Models;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>What kustomize makes of one folder of k8s, read strictly: an unknown kind or field, or a wrong type, throws.</summary>
internal sealed class Manifests(IReadOnlyList<IKubernetesObject<V1ObjectMeta>> objects)
{
    private static readonly ConcurrentDictionary<string, Manifests> Rendered = [];

    public static IEnumerable<string> Folders => Directory.GetDirectories(Repository.PathOf("k8s/overlays")).Select(path => $"overlays/{Path.GetFileName(path)}").Append("base");

    public IReadOnlyList<IKubernetesObject<V1ObjectMeta>> Objects => objects;

    public IEnumerable<V1PodTemplateSpec> Pods =>
        [.. All<V1Deployment>().Select(item => item.Spec.Template), .. All<V1StatefulSet>().Select(item => item.Spec.Template), .. All<V1Job>().Select(item => item.Spec.Template)];

    public static Manifests Of(string folder)
    {
        Tools.Require("kubectl");
        return Rendered.GetOrAdd(folder, _ => Parse(Render(folder)));
    }

    public static Manifests Parse(string yaml) => new([.. KubernetesYaml.LoadAllFromString(yaml, CustomResources.Kinds, strict: true).Cast<IKubernetesObject<V1ObjectMeta>>()]);

    public IEnumerable<T> All<T>() => objects.OfType<T>();

    public T Named<T>(string name)
        where T : IMetadata<V1ObjectMeta> => Assert.Single(All<T>(), item => item.Name() == name);

    public V1PodTemplateSpec Pod(string name) => Assert.Single(Pods, pod => pod.Metadata.Labels["app.kubernetes.io/name"] == name);

    private static string Render(string folder)
    {
        // Some builds of kubectl ask the current cluster for its version first. They get a closed port of ours.
        using var scratch = new ScratchFolder();
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var config = scratch.Write("config", $$"""
            apiVersion: v1
            kind: Config
            current-context: none
            contexts: [{ name: none, context: { cluster: none } }]
            clusters: [{ name: none, cluster: { server: "http://{{closed.LocalEndPoint}}" } }]
            """);
        return Tools.Run("kubectl", ["kustomize", $"k8s/{folder}"], ("KUBECONFIG", config));
    }
}
