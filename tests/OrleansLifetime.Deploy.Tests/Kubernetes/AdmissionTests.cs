using k8s;
using k8s.Models;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>What a real control plane makes of the manifests. It has no node, so no pod runs.</summary>
public sealed class AdmissionTests(ControlPlane plane) : IClassFixture<ControlPlane>
{
    private const string Namespace = ControlPlane.Namespace;

    public static TheoryData<string> Folders => [.. Manifests.Folders];

    [Theory]
    [MemberData(nameof(Folders))]
    public async Task Every_pod_is_admitted_at_the_restricted_level(string folder)
    {
        await Start(folder);
        var level = (await plane.Api.CoreV1.ReadNamespaceAsync(Namespace, cancellationToken: Tools.Token))
            .GetLabel("pod-security.kubernetes.io/enforce");
        Assert.Equal("restricted", level);

        // The level is enforced on pods, which the controllers make, and not on their templates.
        foreach (var app in Manifests.Of(folder).Pods.Select(pod => pod.Metadata.Labels["app.kubernetes.io/name"]))
        {
            await Waiting.Until($"a pod of {app} exists", async () => (await plane.Pods(app)).Count > 0);
        }
    }

    [Fact]
    public async Task A_pod_that_falls_short_of_the_restricted_level_is_refused()
    {
        await Start("base");
        await Waiting.Until("pods can be made", async () => (await plane.Pods()).Count > 0);
        using var kubectl = plane.StartKubectl("run", "plain", "--image", "lifetime:0.1.0");
        Assert.NotEqual(0, await kubectl.Exit(Tools.Token));
        Assert.Contains("violates PodSecurity \"restricted", kubectl.Log, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_local_overlay_over_the_base_leaves_the_number_of_silos_to_its_user()
    {
        await Start("base");
        await UntilTheAutoscalerSees(2);
        await plane.Apply("overlays/local");
        await plane.Kubectl("scale", "deployment/silo", "--replicas", "1");
        await UntilTheAutoscalerSees(1);
        Assert.Equal(1, (await plane.SiloDeployment()).Spec.Replicas);
    }

    [Fact]
    public async Task The_keda_overlay_over_the_base_tells_keda_to_take_over_the_one_autoscaler()
    {
        await Start("base");
        await Apply("overlays/keda");
        var autoscalers = await plane.Kubectl("get", "hpa", "-o", "jsonpath={.items[*].metadata.name}");
        var stored = await plane.Kubectl("get", "scaledobject/silo", "-o", "yaml");
        var keda = Manifests.Parse(stored).Named<Custom<ScaledObjectSpec>>("silo");
        Assert.Equal(autoscalers.Trim(), keda.Spec.Advanced?.HorizontalPodAutoscalerConfig?.Name);
        Assert.Equal("true", keda.GetAnnotation("scaledobject.keda.sh/transfer-hpa-ownership"));
    }

    [Fact]
    public async Task The_disruption_budget_does_not_protect_silos_that_cannot_start()
    {
        const string Started = """{ "status": { "phase": "Running" } }""";
        await Start("overlays/local");
        await Waiting.Until("both pods exist", async () => (await plane.Pods("silo")).Count == 2);
        foreach (var name in (await plane.Pods("silo")).Select(pod => pod.Name()))
        {
            await plane.Kubectl("patch", "pod", name, "--subresource=status", "-p", Started);
            var eviction = new V1Eviction { Metadata = new() { Name = name, NamespaceProperty = Namespace } };
            await plane.Api.CoreV1.CreateNamespacedPodEvictionAsync(
                eviction, name, Namespace, cancellationToken: Tools.Token);
            Assert.DoesNotContain(await plane.Pods("silo"), pod => pod.Name() == name);
        }
    }

    /// <summary>Leaves nothing at work but what the folder has.</summary>
    private async Task Start(string folder)
    {
        await plane.Start();
        await plane.Kubectl("apply", "-f", Repository.PathOf("k8s/base/namespace.yaml"));
        await plane.Kubectl("delete", "hpa,deployment,statefulset,job", "--all", "--cascade=foreground");
        await Waiting.Until("no pod is left", async () => (await plane.Pods()).Count == 0);
        await Apply(folder);
    }

    private async Task Apply(string folder)
    {
        var custom = Manifests.Of(folder).Objects.Select(item => (item.ApiVersion, item.Kind)).Distinct()
            .Where(item => CustomResources.Kinds.ContainsKey($"{item.ApiVersion}/{item.Kind}"));
        foreach (var (apiVersion, kind) in custom)
        {
            var parts = apiVersion.Split('/');
            await plane.Define(parts[0], parts[1], kind, $"{kind.ToLowerInvariant()}s");
        }

        await plane.Apply(folder);
    }

    private Task UntilTheAutoscalerSees(int silos) => Waiting.Until(
        $"the autoscaler sees {silos}", async () => (await plane.Autoscaler()).Status?.CurrentReplicas == silos);
}
