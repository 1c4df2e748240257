using k8s;
using k8s.Models;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Tests;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>The local overlay on a real control plane and one node, with a study that lasts until released.</summary>
internal sealed class StudyOnKubernetes : IAsyncDisposable
{
    // At this pace the study would take three silos over half an hour. Its first cell travels in blocks, and its
    // second in batches.
    private static readonly string Text = Examples.StudyText(replicas: 3000);
    private static readonly double[] SecondsPerReplica = [0.1, 2.2];

    private readonly ScratchFolder scratch = new();
    private readonly string id = StudySpecification.Parse(Text, "test").Id;
    private long stored;

    public StudyOnKubernetes(ControlPlane plane)
    {
        var pace = new StartupHook.Pace(id, SecondsPerReplica, scratch.PathOf("release"));
        Network = new LoopbackNetwork { ExtraVariables = StartupHook.Variables(pace) };
        (Plane, Nodes) = (plane, new StandInNodes(plane, Network));
    }

    public ControlPlane Plane { get; }

    public LoopbackNetwork Network { get; }

    public StandInNodes Nodes { get; }

    /// <summary>Through the Service, and so on any silo.</summary>
    public IStudyService Service { get; private set; } = null!;

    public List<RunningPod> Silos => Running("silo");

    public RunningPod Redis => Running("redis").Single();

    /// <summary>Follows the steps of docs/kubernetes.md.</summary>
    public async Task Start()
    {
        await Nodes.AddNode("node-a");
        await Nodes.AddVolume();
        Nodes.Start();
        await Plane.Kubectl("apply", "-f", Repository.PathOf("k8s/base/namespace.yaml"));
        foreach (var (name, keys) in Pods.Secrets)
        {
            var files = keys.Select(key => $"--from-file={Network.SecretFile(key)}");
            await Plane.Kubectl(["create", "secret", "generic", name, .. files]);
        }

        await Plane.Apply("overlays/local");
        await UntilReady(2);
        Service = await Network.Connect(Network.Services["lifetime"]);
        await Submit();
    }

    public async Task Submit()
    {
        await Service.Start(Text);
        stored = 0;
    }

    public Task Until(string what, Func<bool> holds) => Until(what, () => Task.FromResult(holds()));

    public Task Until(string what, Func<Task<bool>> holds) => Waiting.Until(what, async () =>
    {
        await Nodes.Check();
        await Task.Delay(200, Tools.Token);
        return await holds();
    });

    /// <summary>Waits until Kubernetes has just this many silos, all ready and of the newest template.</summary>
    public Task UntilReady(int count) => Until($"{count} silos are ready", async () =>
    {
        var deployment = await Plane.SiloDeployment();
        var status = deployment.Status;
        return status.ObservedGeneration == deployment.Generation()
            && (status.UpdatedReplicas ?? 0, status.ReadyReplicas ?? 0) == (count, count)
            && (await Plane.Pods("silo")).Count == count
            && Silos.Count(silo => silo.IsReady) == count;
    });

    /// <summary>Waits until this many silos form one cluster, and all of them carry the study on.</summary>
    public async Task UntilAtWork(int count)
    {
        await UntilReady(count);
        var before = (await State()).Progress.Done;
        await Until("every silo works on the study", async () =>
            await State() is var state && state.Silos == count && state.Progress.Done > before);

        // Only now: asking a silo about itself could be what brings it to the others' notice.
        foreach (var silo in Silos)
        {
            var service = await Network.Connect(silo.Address);
            await Until($"{silo.Pod.Name()} lists just the pods", async () =>
                (await service.GetSilos(Tools.Token)).Select(member => member.Name).Order()
                    .SequenceEqual(Silos.Select(pod => pod.Pod.Name()).Order()));
        }
    }

    /// <summary>Requires that it is unfinished, and has lost nothing.</summary>
    public async Task<StudyState> State()
    {
        var state = await Service.GetState(id, Tools.Token);
        Assert.False(state.HasEnded(), state.ToString());
        Assert.InRange(state.Progress.Done, stored, state.Progress.Total);
        stored = state.Progress.Done;
        return state;
    }

    public Task FinishWithTheBitsOfAnEmbeddedRun()
    {
        scratch.Write("release", "");
        return FinishWithTheBitsOfAnEmbeddedRun(Text);
    }

    public async Task FinishWithTheBitsOfAnEmbeddedRun(string text)
    {
        var found = await Service.FinalCells(StudySpecification.Parse(text, "test").Id);
        await using var embedded = await EmbeddedSilo.Start(scratch.PathOf("state"), StateAccess.Compute, workers: 1);
        Assert.Equal(await embedded.Service.FinalCells(await embedded.Service.Start(text)), found);
    }

    public async ValueTask DisposeAsync()
    {
        await Nodes.DisposeAsync();
        Network.Dispose();
        scratch.Dispose();
    }

    private List<RunningPod> Running(string app) =>
        [.. Nodes.Pods.Where(pod => pod.DeletedAt is null && pod.Pod.GetLabel("app.kubernetes.io/name") == app)];
}
