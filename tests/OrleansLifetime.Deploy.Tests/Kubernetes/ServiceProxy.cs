using System.Net;
using System.Net.Sockets;
using k8s.Models;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>Stands in for kube-proxy: a Service's lasting address, which leads to its ready pods.</summary>
internal sealed class ServiceProxy(V1Service service, IPAddress address, Func<IEnumerable<RunningPod>> pods)
{
    // As in a cluster, the news of a deletion takes a moment to get here.
    private static readonly TimeSpan Lag = TimeSpan.FromSeconds(1);

    private V1ServicePort Port => service.Spec.Ports.Single();

    public async Task Run(CancellationToken stop)
    {
        using var listener = new TcpListener(address, Port.Port);
        listener.Start();
        while (true)
        {
            _ = Relay(await listener.AcceptTcpClientAsync(stop), stop);
        }
    }

    private bool Serves(RunningPod pod) =>
        service.Spec.Selector.All(pod.Pod.Labels().Contains)
        && pod.IsReady
        && !(pod.DeletedAt + Lag < DateTime.UtcNow);

    private async Task Relay(TcpClient accepted, CancellationToken stop)
    {
        using var client = accepted;
        if (pods().Where(Serves).Shuffle().FirstOrDefault() is not { } pod)
        {
            return;
        }

        using var server = new TcpClient();
        client.NoDelay = server.NoDelay = true;
        try
        {
            await server.ConnectAsync(pod.Address, Pods.PortOf(pod.Pod.Spec.Containers[0], Port.TargetPort), stop);
            var (near, far) = (client.GetStream(), server.GetStream());
            await Task.WhenAny(near.CopyToAsync(far, stop), far.CopyToAsync(near, stop));
        }
        catch (SocketException)
        {
            // The client sees its connection closed.
        }
    }
}
