using System.Globalization;
using System.Net;
using k8s.Models;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>Stands in for the images, with the console that was built here and the Redis that is installed.</summary>
internal static class Images
{
    // What .NET takes for its heap in a container with a memory limit.
    private const decimal HeapShare = 0.75m;

    public static string[] EntryPoint(V1Container container) => IsOurs(container) ? LoopbackNetwork.EntryPoint : [];

    /// <summary>Redis' programs take for granted that a pod has a network of its own.</summary>
    public static string[] OnAddress(IReadOnlyList<string> command, IPAddress address) => command[0] switch
    {
        "redis-server" => [.. command, "--bind", address.ToString()],
        "redis-cli" => [command[0], "-h", address.ToString(), .. command.Skip(1)],
        _ when command[0] == LoopbackNetwork.EntryPoint[0] => [.. command],
        _ => throw new NotSupportedException($"Nothing would keep {command[0]} on its pod's address."),
    };

    /// <summary>Variables that do what the container's limits would.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Limits(V1Container container)
    {
        if (IsOurs(container))
        {
            var heap = (long)(HeapShare * container.Resources.Limits["memory"].ToDecimal());
            yield return new("DOTNET_GCHeapHardLimit", heap.ToString("x", CultureInfo.InvariantCulture));
        }
    }

    private static bool IsOurs(V1Container container) =>
        container.Image.StartsWith("lifetime:", StringComparison.Ordinal);
}
