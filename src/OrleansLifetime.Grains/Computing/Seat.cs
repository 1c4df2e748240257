using System.Diagnostics;

namespace OrleansLifetime.Grains.Computing;

/// <summary>
/// Lets a thread of its own compute in the place of one of the pool's. Work that waits for batches cannot run on the
/// pool itself, where it would hold the very thread that they need.
/// </summary>
/// <param name="overtime">How many such threads may go on without a worker, because they cannot pause and others are waiting.</param>
internal sealed class Seat(ComputePool pool, SemaphoreSlim overtime, string lane, CancellationToken cancellation) : IDisposable
{
    // As long as a unit of a study.
    private static readonly TimeSpan Turn = TimeSpan.FromSeconds(1);

    private readonly int owner = Environment.CurrentManagedThreadId;
    private TaskCompletionSource? leaving;
    private long takenAt;

    /// <summary>Waits for a worker. One that is held is given up once the next turn is queued, so the lane keeps its account.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled, or the pool takes no more.</exception>
    public void Take()
    {
        var (taken, left) = (new TaskCompletionSource(), new TaskCompletionSource());
        var held = pool.Run(lane, _ =>
        {
            taken.SetResult();
            Hold(left.Task);
            return true;
        });
        Leave();
        leaving = left;
        Task.WhenAny(taken.Task, held).Unwrap().WaitAsync(cancellation).GetAwaiter().GetResult();
        takenAt = Stopwatch.GetTimestamp();
    }

    /// <summary>Lets others go first, if it has had its turn. It does nothing on another thread.</summary>
    public void Share()
    {
        if (Environment.CurrentManagedThreadId == owner && leaving is not null && Stopwatch.GetElapsedTime(takenAt) > Turn)
        {
            Take();
        }
    }

    public void Leave()
    {
        leaving?.SetResult();
        leaving = null;
    }

    public void Dispose() => Leave();

    /// <summary>One search may take minutes, with no step at which it could share.</summary>
    private void Hold(Task left)
    {
        while (!left.Wait(2 * Turn, CancellationToken.None))
        {
            if (pool.HasQueued && overtime.Wait(0, CancellationToken.None))
            {
                left.ContinueWith(_ => overtime.Release(), TaskScheduler.Default);
                return;
            }
        }
    }
}
