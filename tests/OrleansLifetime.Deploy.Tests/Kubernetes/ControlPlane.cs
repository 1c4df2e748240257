using System.Security.Cryptography;
using k8s;
using k8s.Models;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>Kubernetes' own etcd, API server, controller manager and scheduler, on loopback, with no node.</summary>
public sealed class ControlPlane : IDisposable
{
    internal const string Namespace = "lifetime";

    private readonly ScratchFolder scratch = new();
    private readonly TestAuthority authority = new();
    private readonly Stack<Container> components = [];
    private Task? starting;

    internal Kubernetes Api { get; private set; } = null!;

    private string Kubeconfig => scratch.PathOf("kubeconfig");

    public void Dispose()
    {
        components.ToList().ForEach(component => component.Dispose());
        Api?.Dispose();
        authority.Dispose();
        scratch.Dispose();
    }

    /// <summary>Starts it on first use, or skips the test where it could not run.</summary>
    internal Task Start()
    {
        Tools.Require("etcd", "kube-apiserver", "kube-controller-manager", "kube-scheduler", "kubectl");
        return starting ??= Open();
    }

    /// <summary>Runs kubectl in the product's namespace, requires success, and gives both its streams.</summary>
    internal async Task<string> Kubectl(params string[] arguments)
    {
        using var kubectl = StartKubectl(arguments);
        await kubectl.Succeed(Waiting.Limit);
        return kubectl.Log;
    }

    internal Container StartKubectl(params string[] arguments) => Container.Start([
        "kubectl", "--kubeconfig", Kubeconfig, "--cache-dir", scratch.PathOf("cache"), "-n", Namespace, .. arguments,
    ]);

    /// <summary>A warning fails it too: that is how Pod Security objects to a pod's template.</summary>
    internal Task Apply(string folder) =>
        Kubectl("apply", "--warnings-as-errors", "-k", Repository.PathOf($"k8s/{folder}"));

    /// <summary>Has the API server store a kind, of any content, that some other program would bring.</summary>
    internal async Task Define(string group, string version, string kind, string plural)
    {
        var name = $"{plural}.{group}";
        await Kubectl("apply", "-f", scratch.Write($"{name}.yaml", $$"""
            apiVersion: apiextensions.k8s.io/v1
            kind: CustomResourceDefinition
            metadata:
              name: {{name}}
              annotations: { api-approved.kubernetes.io: "unapproved, for a test" }
            spec:
              group: {{group}}
              scope: Namespaced
              names: { kind: {{kind}}, plural: {{plural}} }
              versions:
                - name: {{version}}
                  served: true
                  storage: true
                  schema:
                    openAPIV3Schema: { type: object, x-kubernetes-preserve-unknown-fields: true }
            """));
        await Waiting.Until($"{name} is served", async () =>
            (await Api.ApiextensionsV1.ReadCustomResourceDefinitionAsync(name)).Status.Conditions?
                .Any(condition => condition is { Type: "Established", Status: "True" }) ?? false);
    }

    /// <param name="app">Null for all.</param>
    internal async Task<IList<V1Pod>> Pods(string? app = null)
    {
        var selector = app is null ? null : $"app.kubernetes.io/name={app}";
        return (await Api.CoreV1.ListNamespacedPodAsync(Namespace, labelSelector: selector)).Items;
    }

    internal Task<V1Deployment> SiloDeployment() => Api.AppsV1.ReadNamespacedDeploymentAsync("silo", Namespace);

    internal Task<V2HorizontalPodAutoscaler> Autoscaler() =>
        Api.AutoscalingV2.ReadNamespacedHorizontalPodAutoscalerAsync("silo", Namespace);

    private async Task Open()
    {
        var server = StartApiServer(await StartEtcd());
        var configuration = KubernetesClientConfiguration.BuildConfigFromConfigFile(Kubeconfig);
        configuration.FirstMessageHandlerSetup = handler => handler.UseProxy = false;
        Api = new Kubernetes(configuration);
        await server.Until("the API server is ready", async () =>
        {
            using var kubectl = StartKubectl("get", "--raw", "/readyz");
            return await kubectl.Exit(Tools.Token) == 0;
        });

        string[] client = [$"--kubeconfig={Kubeconfig}", "--secure-port=0", "--leader-elect=false"];
        Run(["kube-scheduler", .. client]);
        Run([
            "kube-controller-manager", .. client,
            $"--flex-volume-plugin-dir={scratch.PathOf("plugins")}",
            "--controllers=*,-endpoints-controller,-endpointslice-controller", // They refuse loopback addresses.
            "--node-monitor-grace-period=24h", // The stand-in nodes send no heartbeat.
            "--horizontal-pod-autoscaler-sync-period=2s",
            "--pvclaimbinder-sync-period=2s",
        ]);
    }

    private async Task<string> StartEtcd()
    {
        var (clients, peers) = ($"http://127.0.0.1:{Loopback.FreePort()}", $"http://127.0.0.1:{Loopback.FreePort()}");
        await Run([
            "etcd", $"--data-dir={scratch.PathOf("etcd")}", "--logger=zap",
            $"--listen-client-urls={clients}", $"--advertise-client-urls={clients}",
            $"--listen-peer-urls={peers}", $"--initial-advertise-peer-urls={peers}",
            $"--initial-cluster=default={peers}",
        ]).UntilLogged("serving client traffic");
        return clients;
    }

    private Container StartApiServer(string etcd)
    {
        var (port, tls) = (Loopback.FreePort(), authority.Issue("kubernetes"));
        var token = RandomNumberGenerator.GetHexString(32);
        File.WriteAllText(Kubeconfig, $$"""
            apiVersion: v1
            kind: Config
            current-context: test
            contexts: [{ name: test, context: { cluster: test, user: test } }]
            users: [{ name: test, user: { token: "{{token}}" } }]
            clusters:
              - name: test
                cluster: { server: "https://127.0.0.1:{{port}}", certificate-authority: "{{tls.Authority}}" }
            """);
        return Run([
            "kube-apiserver", $"--etcd-servers={etcd}",
            "--bind-address=127.0.0.1", $"--secure-port={port}",
            "--advertise-address=127.0.0.1", "--endpoint-reconciler-type=none",
            $"--tls-cert-file={tls.Certificate}", $"--tls-private-key-file={tls.Key}",
            $"--token-auth-file={scratch.Write("tokens.csv", $"{token},test,test,system:masters")}",
            "--authorization-mode=RBAC", "--service-cluster-ip-range=10.96.0.0/24",
            $"--service-account-key-file={tls.Certificate}", $"--service-account-signing-key-file={tls.Key}",
            "--service-account-issuer=https://127.0.0.1",
        ]);
    }

    private Container Run(string[] command)
    {
        components.Push(Container.Start(command));
        return components.Peek();
    }
}
