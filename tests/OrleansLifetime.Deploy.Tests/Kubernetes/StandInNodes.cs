using System.Collections.Concurrent;
using System.Text;
using k8s;
using k8s.Models;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>Stands in for the nodes: each pod that the scheduler gives them becomes a process on loopback.</summary>
internal sealed class StandInNodes(ControlPlane plane, LoopbackNetwork network) : IAsyncDisposable
{
    private const string Namespace = ControlPlane.Namespace;
    private static readonly TimeSpan SyncPeriod = TimeSpan.FromMilliseconds(300);

    private readonly CancellationTokenSource stopping = new();
    private readonly ConcurrentDictionary<string, RunningPod> pods = [];
    private readonly ConcurrentBag<Task> work = [];

    /// <summary>Every pod that was ever started, the deleted ones too.</summary>
    public IEnumerable<RunningPod> Pods => pods.Values;

    private ICoreV1Operations Core => plane.Api.CoreV1;

    public void Start() => work.Add(Sync());

    public void ServeMetrics() => work.Add(new MetricsServer(plane, () => Pods).Run(stopping.Token));

    public async Task AddNode(string name)
    {
        var room = new Dictionary<string, ResourceQuantity> { ["cpu"] = "16", ["memory"] = "32Gi", ["pods"] = "110" };
        var labels = new Dictionary<string, string> { ["kubernetes.io/hostname"] = name };
        await Core.CreateNodeAsync(new V1Node
        {
            Metadata = new() { Name = name, Labels = labels },
            Status = new() { Capacity = room, Conditions = [new() { Type = "Ready", Status = "True" }] },
        });
    }

    /// <summary>An empty volume that every node can reach, for one claim.</summary>
    public Task AddVolume() => Core.CreatePersistentVolumeAsync(new V1PersistentVolume
    {
        Metadata = new() { GenerateName = "volume-" },
        Spec = new()
        {
            Capacity = new Dictionary<string, ResourceQuantity> { ["storage"] = "100Gi" },
            AccessModes = ["ReadWriteOnce"],
            HostPath = new() { Path = network.NewFolder() },
        },
    });

    /// <summary>Throws whatever has gone wrong in the stand-in itself.</summary>
    public Task Check() => Task.WhenAll(work.Where(task => task.IsFaulted));

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        while (work.Any(task => !task.IsCompleted))
        {
            await Task.WhenAll(work).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        stopping.Dispose();
    }

    private async Task Sync()
    {
        while (true)
        {
            var scheduled = (await plane.Pods()).Where(pod => pod.Spec.NodeName is not null).ToList();
            if (scheduled.FindAll(pod => !pods.ContainsKey(pod.Uid())) is [_, ..] arrived)
            {
                await OpenServices();
                arrived.ForEach(Admit);
            }

            foreach (var (uid, running) in pods)
            {
                // A pod that was deleted by force is simply no longer listed.
                var pod = scheduled.Find(pod => pod.Uid() == uid);
                if (pod is null || pod.DeletionTimestamp() is not null)
                {
                    running.Delete(pod?.Metadata.DeletionGracePeriodSeconds ?? 0);
                }
            }

            await Task.Delay(SyncPeriod, stopping.Token);
        }
    }

    private async Task OpenServices()
    {
        foreach (var service in (await Core.ListNamespacedServiceAsync(Namespace)).Items)
        {
            if (service.Spec.ClusterIP != "None" && !network.Services.ContainsKey(service.Name()))
            {
                var address = network.Services[service.Name()] = network.NewAddress();
                work.Add(new ServiceProxy(service, address, () => Pods).Run(stopping.Token));
            }
        }
    }

    private void Admit(V1Pod pod)
    {
        var container = pod.Spec.Containers[0];
        var sources = new PodSources(ReadSecret, ReadConfigMap, FindVolume);
        var plan = network.Plan(pod.Spec, pod.Name(), network.NewAddress(), sources, Images.EntryPoint(container));
        plan = plan with
        {
            Command = Images.OnAddress(plan.Command, plan.Address),
            Environment = plan.Environment.Concat(Images.Limits(container)).ToDictionary(),
        };
        var running = pods[pod.Uid()] = new RunningPod(pod, plan, network, plane.Api);
        work.Add(running.Run(stopping.Token));
    }

    private Dictionary<string, string> ReadSecret(string name) => Core.ReadNamespacedSecret(name, Namespace).Data
        .ToDictionary(file => file.Key, file => Encoding.UTF8.GetString(file.Value));

    private IDictionary<string, string> ReadConfigMap(string name) =>
        Core.ReadNamespacedConfigMap(name, Namespace).Data;

    private string FindVolume(string claim)
    {
        var volume = Core.ReadNamespacedPersistentVolumeClaim(claim, Namespace).Spec.VolumeName;
        return Core.ReadPersistentVolume(volume).Spec.HostPath.Path;
    }
}
