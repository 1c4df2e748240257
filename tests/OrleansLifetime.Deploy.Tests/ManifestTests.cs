using System.Globalization;
using k8s.Models;
using OrleansLifetime.Server.Hosting;
using YamlDotNet.Core;

namespace OrleansLifetime.Deploy.Tests;

public sealed class ManifestTests
{
    public static TheoryData<string> Folders => [.. Manifests.Folders];

    [Theory]
    [InlineData("replicsa: 2")]
    [InlineData("replicas: two")]
    public void The_reader_refuses_a_misspelt_field_and_a_wrong_type(string field) =>
        Assert.ThrowsAny<YamlException>(() => Manifests.Parse($"apiVersion: apps/v1\nkind: Deployment\nspec:\n  {field}\n"));

    [Theory]
    [MemberData(nameof(Folders))]
    public void Every_pod_meets_the_restricted_security_standard(string folder)
    {
        var manifests = Manifests.Of(folder);
        Assert.All(manifests.Objects.Where(item => item is not V1Namespace), item => Assert.Equal("lifetime", item.Namespace()));
        Assert.Empty(manifests.All<V1Secret>());
        Assert.NotEmpty(manifests.Pods);
        foreach (var pod in manifests.Pods.Select(pod => pod.Spec))
        {
            Assert.True(pod is { AutomountServiceAccountToken: false, EnableServiceLinks: false, HostNetwork: null, HostPID: null });
            Assert.True(pod.SecurityContext is { RunAsNonRoot: true, RunAsUser: > 0, SeccompProfile.Type: "RuntimeDefault" });
            Assert.All(pod.Volumes ?? [], volume => Assert.NotNull(volume.Secret ?? volume.ConfigMap ?? (object?)volume.EmptyDir));
            var container = Assert.Single(pod.Containers);
            Assert.True(container.SecurityContext is { AllowPrivilegeEscalation: false, ReadOnlyRootFilesystem: true, Capabilities: { Drop: ["ALL"], Add: null } });
            Assert.Matches(@":v?\d", container.Image);
            Assert.True(container.Resources.Requests["memory"].ToDecimal() <= container.Resources.Limits["memory"].ToDecimal());
        }
    }

    [Theory]
    [MemberData(nameof(Folders))]
    public void Every_volume_secret_and_probe_port_that_a_pod_names_exists(string folder)
    {
        var manifests = Manifests.Of(folder);
        var claims = manifests.All<V1StatefulSet>().SelectMany(set => set.Spec.VolumeClaimTemplates).Select(claim => claim.Name());
        foreach (var pod in manifests.Pods.Select(pod => pod.Spec))
        {
            var (container, volumes) = (pod.Containers[0], pod.Volumes ?? []);
            foreach (var mount in container.VolumeMounts)
            {
                Assert.Contains(mount.Name, volumes.Select(volume => volume.Name).Concat(claims));
                if (volumes.FirstOrDefault(volume => volume.Name == mount.Name)?.ConfigMap is { } map)
                {
                    var keys = manifests.Named<V1ConfigMap>(map.Name).Data.Keys;
                    Assert.True(mount.SubPath is null || keys.Contains(mount.SubPath), mount.SubPath);
                }
            }

            foreach (var secret in volumes.Select(volume => volume.Secret).OfType<V1SecretVolumeSource>())
            {
                Assert.Subset(Pods.Secrets[secret.SecretName].ToHashSet(), (secret.Items ?? []).Select(item => item.Key).ToHashSet());
            }

            Assert.All((container.Env ?? []).Select(variable => variable.ValueFrom?.SecretKeyRef).OfType<V1SecretKeySelector>(), key => Assert.Contains(key.Key, Pods.Secrets[key.Name]));
            foreach (var probe in Pods.ProbesOf(container).Where(probe => probe.Exec is null))
            {
                Pods.PortOf(container, probe.HttpGet?.Port ?? probe.TcpSocket.Port);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Folders))]
    public void Every_selector_finds_its_pods_and_their_ports(string folder)
    {
        var manifests = Manifests.Of(folder);
        V1Container Selected(IDictionary<string, string> labels) => Assert.Single(manifests.Pods, pod => Matches(labels, pod.Metadata.Labels)).Spec.Containers[0];

        Assert.All(manifests.All<V1Deployment>(), item => Assert.Same(item.Spec.Template.Spec.Containers[0], Selected(item.Spec.Selector.MatchLabels)));
        Assert.All(manifests.All<V1StatefulSet>(), item => Assert.Same(Selected(item.Spec.Selector.MatchLabels), Selected(manifests.Named<V1Service>(item.Spec.ServiceName).Spec.Selector)));
        Assert.All(manifests.All<V1PodDisruptionBudget>(), item => Selected(item.Spec.Selector.MatchLabels));
        Assert.All(manifests.All<V1Service>(), item => Assert.All(item.Spec.Ports, port => Assert.Equal(port.Port, Pods.PortOf(Selected(item.Spec.Selector), port.TargetPort))));
        foreach (var policy in manifests.All<V1NetworkPolicy>().Select(item => item.Spec).Where(policy => policy.Ingress is not null))
        {
            Assert.All(policy.Ingress.SelectMany(rule => rule.Ports), port => Pods.PortOf(Selected(policy.PodSelector.MatchLabels), port.Port));
        }
    }

    [Theory]
    [InlineData("base", 1)]
    [InlineData("overlays/keda", 1)]
    [InlineData("overlays/local", 0)]
    public void One_thing_sets_the_number_of_silos(string folder, int autoscalers)
    {
        var manifests = Manifests.Of(folder);
        string[] scaled =
        [
            .. manifests.All<V2HorizontalPodAutoscaler>()
                .Where(item => item.Spec.Behavior is not
                { ScaleUp.SelectPolicy: "Disabled", ScaleDown.SelectPolicy: "Disabled" })
                .Select(item => item.Spec.ScaleTargetRef.Name),
            .. manifests.All<Custom<ScaledObjectSpec>>().Select(item => item.Spec.ScaleTargetRef.Name),
        ];
        Assert.Equal(Enumerable.Repeat("silo", autoscalers), scaled);
        Assert.Equal(autoscalers > 0, manifests.Named<V1Deployment>("silo").Spec.Replicas is null);
    }

    [Theory]
    [InlineData("silo", "silo", "silo", true)]
    [InlineData("silo", "redis", "redis", true)]
    [InlineData("prometheus", "silo", "http", true)]
    [InlineData("grafana", "prometheus", "http", true)]
    [InlineData("prometheus", "silo", "silo", false)]
    [InlineData("prometheus", "silo", "gateway", false)]
    [InlineData("grafana", "redis", "redis", false)]
    [InlineData("redis", "grafana", "http", false)]
    public void Network_policies_open_what_is_needed_and_no_more(string from, string to, string port, bool open)
    {
        var manifests = Manifests.Of("overlays/keda");
        var policies = manifests.All<V1NetworkPolicy>().Where(policy => Matches(policy.Spec.PodSelector.MatchLabels, manifests.Pod(to).Metadata.Labels)).ToList();
        Assert.NotEmpty(policies);
        var peers = policies.SelectMany(policy => policy.Spec.Ingress ?? []).Where(rule => rule.Ports.Any(item => item.Port == port)).SelectMany(rule => rule.FromProperty);
        Assert.Equal(open, peers.Any(peer => peer.PodSelector is { } selector && Matches(selector.MatchLabels, manifests.Pod(from).Metadata.Labels)));
    }

    [Fact]
    public void A_silo_has_three_probes_and_time_to_finish_its_units()
    {
        var pod = Manifests.Of("base").Pod("silo").Spec;
        var container = pod.Containers[0];
        Assert.Equal(3, Pods.ProbesOf(container).Count());
        var shutdown = container.Env.Single(item => item.Name == "LIFETIME_SHUTDOWN_TIMEOUT").Value;
        var needed = container.Lifecycle.PreStop.Sleep.Seconds + int.Parse(shutdown, CultureInfo.InvariantCulture);
        Assert.True(pod.TerminationGracePeriodSeconds >= needed + 10);
        Assert.DoesNotContain(container.Env, item => item.Name == "LIFETIME_INSECURE");
    }

    [Fact]
    public void The_startup_probe_outwaits_a_silo_that_cannot_join()
    {
        var probe = Manifests.Of("base").Pod("silo").Spec.Containers[0].StartupProbe;
        Assert.True(probe.PeriodSeconds * probe.FailureThreshold >= MembershipTimes.LongestStart.TotalSeconds + 30);
    }

    [Fact]
    public void The_cluster_autoscaler_may_discard_every_local_volume_of_a_silo()
    {
        var pod = Manifests.Of("base").Pod("silo");
        Assert.Equal(
            pod.Spec.Volumes.Where(volume => volume.EmptyDir is not null).Select(volume => volume.Name),
            pod.Metadata.Annotations["cluster-autoscaler.kubernetes.io/safe-to-evict-local-volumes"].Split(','));
    }

    [Fact]
    public void Cert_manager_fills_the_silos_secret_from_an_authority_of_their_own()
    {
        var manifests = Manifests.Of("overlays/cert-manager");
        var mounted = manifests.Pod("silo").Spec.Volumes.Single(volume => volume.Name == "tls").Secret.SecretName;
        var certificate = Assert.Single(manifests.All<Custom<CertificateSpec>>(), item => item.Spec.SecretName == mounted).Spec;
        Assert.Superset(new HashSet<string> { "server auth", "client auth" }, certificate.Usages!.ToHashSet());

        var signingSecret = manifests.Named<Custom<IssuerSpec>>(certificate.IssuerRef.Name).Spec.Ca!["secretName"];
        var authority = Assert.Single(manifests.All<Custom<CertificateSpec>>(), item => item.Spec.SecretName == signingSecret).Spec;
        Assert.True(authority.IsCA);
        Assert.NotNull(manifests.Named<Custom<IssuerSpec>>(authority.IssuerRef.Name).Spec.SelfSigned);
    }

    [Fact]
    public void The_manifests_name_the_image_of_this_release_and_its_user()
    {
        var dockerfile = File.ReadAllLines(Repository.PathOf("deploy/Dockerfile"));
        foreach (var pod in new[] { Manifests.Of("base").Pod("silo").Spec, Manifests.Of("overlays/job").Pods.Single().Spec })
        {
            Assert.Equal($"lifetime:{Statistics.Studies.StudyResult.ProductVersion}", pod.Containers[0].Image);
            Assert.Contains($"USER {pod.SecurityContext.RunAsUser}:{pod.SecurityContext.RunAsGroup}", dockerfile);
        }

        var copied = dockerfile.Select(line => line.Split(' ')).Where(words => words is ["COPY", [not '-', ..], ..]).SelectMany(words => words[1..^1]);
        Assert.All(copied, source => Assert.True(Path.Exists(Repository.PathOf(source)), source));
    }

    private static bool Matches(IDictionary<string, string>? selector, IDictionary<string, string> labels) => selector?.All(labels.Contains) ?? true;
}
