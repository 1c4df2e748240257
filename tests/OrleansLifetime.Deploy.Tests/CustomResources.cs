using k8s;
using k8s.Models;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>The parts of cert-manager's and KEDA's resources that the manifests use, named as in those projects' API references.</summary>
internal static class CustomResources
{
    public static Dictionary<string, Type> Kinds { get; } = new()
    {
        ["cert-manager.io/v1/Issuer"] = typeof(Custom<IssuerSpec>),
        ["cert-manager.io/v1/Certificate"] = typeof(Custom<CertificateSpec>),
        ["keda.sh/v1alpha1/ScaledObject"] = typeof(Custom<ScaledObjectSpec>),
    };
}

internal sealed class Custom<TSpec> : IKubernetesObject<V1ObjectMeta>
{
    public required string ApiVersion { get; set; }

    public required string Kind { get; set; }

    public required V1ObjectMeta Metadata { get; set; }

    public required TSpec Spec { get; set; }
}

internal sealed class IssuerSpec
{
    public Dictionary<string, string>? SelfSigned { get; set; }

    public Dictionary<string, string>? Ca { get; set; }
}

internal sealed class CertificateSpec
{
    public bool IsCA { get; set; }

    public string? CommonName { get; set; }

    public List<string>? DnsNames { get; set; }

    public required string SecretName { get; set; }

    public string? Duration { get; set; }

    public List<string>? Usages { get; set; }

    public PrivateKey? PrivateKey { get; set; }

    public required V1ObjectReference IssuerRef { get; set; }
}

internal sealed class PrivateKey
{
    public string? Algorithm { get; set; }

    public int? Size { get; set; }

    public string? RotationPolicy { get; set; }
}

internal sealed class ScaledObjectSpec
{
    public required V1ObjectReference ScaleTargetRef { get; set; }

    public int MinReplicaCount { get; set; }

    public int MaxReplicaCount { get; set; }

    public Advanced? Advanced { get; set; }

    public required List<Trigger> Triggers { get; set; }
}

internal sealed class Advanced
{
    public AutoscalerConfig? HorizontalPodAutoscalerConfig { get; set; }
}

internal sealed class AutoscalerConfig
{
    public string? Name { get; set; }

    public V2HorizontalPodAutoscalerBehavior? Behavior { get; set; }
}

internal sealed class Trigger
{
    public required string Type { get; set; }

    public required Dictionary<string, string> Metadata { get; set; }
}
