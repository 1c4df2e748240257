using System.Net.Sockets;
using System.Runtime.CompilerServices;
using k8s.Models;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>Probes a container as a kubelet does. The API server has filled in every default.</summary>
internal sealed class Prober(V1Container spec, ContainerPlan plan, HttpClient http)
{
    /// <summary>A verdict for each try that meets one of the probe's thresholds. Without a probe, one pass.</summary>
    public async IAsyncEnumerable<bool> Verdicts(V1Probe? probe, [EnumeratorCancellation] CancellationToken stop)
    {
        if (probe is null)
        {
            yield return true;
            await Task.Delay(Timeout.Infinite, stop);
            yield break;
        }

        await Task.Delay(TimeSpan.FromSeconds(probe.InitialDelaySeconds ?? 0), stop);
        using var period = new PeriodicTimer(TimeSpan.FromSeconds(probe.PeriodSeconds!.Value));
        var (last, run) = (false, 0);
        while (true)
        {
            var passed = await Passes(probe, stop);
            (last, run) = (passed, passed == last ? run + 1 : 1);
            if (run >= (passed ? probe.SuccessThreshold : probe.FailureThreshold))
            {
                yield return passed;
            }

            await period.WaitForNextTickAsync(stop);
        }
    }

    private async Task<bool> Passes(V1Probe probe, CancellationToken stop)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(TimeSpan.FromSeconds(probe.TimeoutSeconds!.Value));
        try
        {
            return await (probe switch
            {
                { HttpGet: { } get } => Get(get, deadline.Token),
                { TcpSocket: { } socket } => Connect(socket, deadline.Token),
                _ => Execute(probe.Exec, deadline.Token),
            });
        }
        catch (Exception error) when (error is HttpRequestException or SocketException or OperationCanceledException)
        {
            stop.ThrowIfCancellationRequested();
            return false;
        }
    }

    private async Task<bool> Get(V1HTTPGetAction get, CancellationToken deadline)
    {
        var url = $"http://{plan.Address}:{Pods.PortOf(spec, get.Port)}{get.Path}";
        using var response = await http.GetAsync(url, deadline);
        return response.IsSuccessStatusCode;
    }

    private async Task<bool> Connect(V1TCPSocketAction socket, CancellationToken deadline)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(plan.Address, Pods.PortOf(spec, socket.Port), deadline);
        return true;
    }

    private async Task<bool> Execute(V1ExecAction exec, CancellationToken deadline)
    {
        using var command = new Container(plan with { Command = Images.OnAddress([.. exec.Command], plan.Address) });
        return await command.Exit(deadline) == 0;
    }
}
