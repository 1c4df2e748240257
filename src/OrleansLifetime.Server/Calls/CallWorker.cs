using System.Diagnostics.CodeAnalysis;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Calls;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Reports.Calls;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Requests;

namespace OrleansLifetime.Server.Calls;

/// <summary>Fits on one of this silo's workers, and fans the simulations out over the cluster as a console would.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore has no handle, and threads may release it after the silo has stopped.")]
internal sealed class CallWorker(ComputePool pool, IStudyService studies, SiloRoster roster, CallLimits limits) : ICallWorker
{
    private readonly SemaphoreSlim overtime = new(pool.Workers);

    public Task<byte[]> Run(string id, CallOrder order, Action<WorkProgress> progress, CancellationToken cancellation)
    {
        var answer = new TaskCompletionSource<byte[]>(TaskCreationOptions.RunContinuationsAsynchronously);
        void Work()
        {
            try
            {
                answer.SetResult(Compute(id, order, progress, cancellation));
            }
            catch (Exception error)
            {
                answer.SetException(error is AggregateException { InnerException: { } inner } ? inner : error);
            }
        }

        // Without the caller's context, whose placement hint would put every batch on this silo.
        new Thread(Work) { IsBackground = true, Name = "call" }.UnsafeStart();
        return answer.Task;
    }

    private async Task<IReadOnlyList<byte[]>> FanOut(
        IStudyService cluster, AnalysisRequest request, Simulation simulation, Action<int> itemsDone, CancellationToken cancellation)
    {
        string? job = null;
        try
        {
            return await RemoteBatches.Run(cluster, request, simulation, itemsDone, cancellation, begun: id => job = id);
        }
        catch (OperationCanceledException) when (job is not null && !pool.IsDraining)
        {
            // Anybody else who has the same job asks for its batches again.
            await roster.Cancel(EngineCache.KeyOfJob(job));
            throw;
        }
    }

    private byte[] Compute(string id, CallOrder order, Action<WorkProgress> progress, CancellationToken cancellation)
    {
        using var seat = new Seat(pool, overtime, $"call/{id}", cancellation);
        var cluster = new PatientStudyService(studies, Place.LongPatience);
        var workshop = new Workshop(Workers: 1, cancellation)
        {
            Progress = sofar =>
            {
                progress(sofar);
                seat.Share();
            },
            Remote = (request, simulation, itemsDone) =>
            {
                seat.Leave();
                var batches = FanOut(cluster, request, simulation, itemsDone, cancellation).GetAwaiter().GetResult();
                seat.Take();
                return batches;
            },
        };

        seat.Take();
        progress(new WorkProgress(0, 0, "fits"));
        var call = limits.Parse(OptionText.Choice<CallKind>(order.Route, "route")!.Value, order.Json);
        return (CallState.Completed(Answer.Of(call.Request, new Remarks(), workshop), call) with { Id = id }).ToJson();
    }
}
