using System.CommandLine;
using System.Threading.Channels;
using OrleansLifetime.Cli.Studies;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Storage;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;

namespace OrleansLifetime.Cli.Fitting;

/// <summary>One connection to a server or a cluster, for all of a command's simulations. A calibration has dozens.</summary>
internal sealed class RemoteSession(ParseResult parsed, CancellationToken cancellation) : IDisposable
{
    private Channel<Func<IStudyService, Task>>? jobs;
    private Task? serving;

    /// <summary>The batches in index order. The first call connects.</summary>
    public IReadOnlyList<byte[]> Run(AnalysisRequest request, Simulation simulation, Action<int> itemsDone)
    {
        var batches = new TaskCompletionSource<IReadOnlyList<byte[]>>(TaskCreationOptions.RunContinuationsAsynchronously);
        jobs ??= Channel.CreateUnbounded<Func<IStudyService, Task>>();
        jobs.Writer.TryWrite(async service => batches.SetResult(await RemoteBatches.Run(service, request, simulation, itemsDone, cancellation)));
        serving ??= Destination.Use(parsed, StateAccess.Compute, Serve, cancellation);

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
