using System.Threading.Channels;
using OrleansLifetime.Contracts;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;

namespace OrleansLifetime.Server.Clients;

/// <summary>One connection to a server or a cluster, for all of a request's simulations. A calibration has dozens.</summary>
/// <param name="connect">Keeps a connection open while it awaits its argument.</param>
internal sealed class RemoteSession(Func<Func<IStudyService, Task>, Task> connect, CancellationToken cancellation) : IDisposable
{
    private Channel<Func<IStudyService, Task>>? jobs;
    private Task? serving;

    /// <summary>The batches in index order. The first call connects.</summary>
    public IReadOnlyList<byte[]> Run(AnalysisRequest request, Simulation simulation, Action<int> itemsDone)
    {
        var batches = new TaskCompletionSource<IReadOnlyList<byte[]>>(TaskCreationOptions.RunContinuationsAsynchronously);
        jobs ??= Channel.CreateUnbounded<Func<IStudyService, Task>>();
        jobs.Writer.TryWrite(async service => batches.SetResult(await RemoteBatches.Run(service, request, simulation, itemsDone, cancellation)));
        serving ??= connect(Serve);

        // Serving ends early only by a failure, which is thrown here.
        Task.WhenAny(batches.Task, serving).Unwrap().GetAwaiter().GetResult();
        return batches.Task.Result;
    }

    public void Dispose()
    {
        jobs?.Writer.TryComplete();
        serving?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
    }

    private async Task Serve(IStudyService service)
    {
        await foreach (var job in jobs!.Reader.ReadAllAsync(CancellationToken.None))
        {
            await job(service);
        }
    }
}
