using System.Diagnostics;

namespace OrleansLifetime.Grains.Computing;

/// <summary>
/// A silo's compute threads. They are apart from the thread pool, so that grains and probes stay prompt at full load.
/// Each study or job queues in its own lane, and a free thread serves the lane that has had the least.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    private const int MaxQueuedPerWorker = 256;

    private readonly object gate = new();
    private readonly Dictionary<string, Lane> lanes = [];
    private int queued;
    private long fits;

    public ComputePool(WorkSettings settings)
    {
        Workers = settings.Workers;
        for (var i = 0; i < Workers; i++)
        {
            new Thread(Work) { IsBackground = true, Name = "compute" }.UnsafeStart();
        }
    }

    public int Workers { get; }

    public DateTimeOffset StartedAt { get; } = DateTimeOffset.UtcNow;

    public int BusyWorkers { get; private set; }

    /// <summary>Samples fitted on these threads.</summary>
    public long Fits => Interlocked.Read(ref fits);

    public bool IsDraining { get; private set; }

    public void CountFits(long count) => Interlocked.Add(ref fits, count);

    /// <returns>The value, and the time that it took on its thread.</returns>
    /// <exception cref="OperationCanceledException">The pool is draining or full, or the lane was cancelled.</exception>
    public async Task<(T Value, double Seconds)> Run<T>(string laneName, Func<CancellationToken, T> compute)
    {
        var value = default(T);
        var item = new Item(cancellation => value = compute(cancellation));
        lock (gate)
        {
            if (IsDraining || queued >= MaxQueuedPerWorker * Workers)
            {
                throw new OperationCanceledException();
            }

            if (!lanes.TryGetValue(laneName, out var lane))
            {
                // A newcomer goes next, but is owed nothing for the time before it came.
                var least = lanes.Count > 0 ? lanes.Values.Min(other => other.SecondsServed) : 0;
                lanes[laneName] = lane = new Lane(laneName) { SecondsServed = Math.BitDecrement(least) };
            }

            lane.Queue.Enqueue(item);
            queued++;
            Monitor.Pulse(gate);
        }

        var seconds = await item.Done.Task;
        return (value!, seconds);
    }

    /// <summary>Drops the lane's queued work and interrupts its running work.</summary>
    public void Cancel(string laneName)
    {
        lock (gate)
        {
            if (lanes.Remove(laneName, out var lane))
            {
                DropQueued(lane);
                _ = lane.Cancellation.CancelAsync();
            }
        }
    }

    /// <summary>Lets running work finish, hands queued work back and takes no more.</summary>
    public void Drain()
    {
        lock (gate)
        {
            IsDraining = true;
            lanes.Values.ToList().ForEach(DropQueued);
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Drains, and interrupts the running work too.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            Drain();
            lanes.Keys.ToList().ForEach(Cancel);
        }
    }

    private void DropQueued(Lane lane)
    {
        for (; lane.Queue.TryDequeue(out var item); queued--)
        {
            item.Done.SetCanceled();
        }
    }

    private void Work()
    {
        while (Take() is var (lane, item))
        {
            var started = Stopwatch.GetTimestamp();
            Exception? failure = null;
            try
            {
                item.Compute(lane.Cancellation.Token);
            }
            catch (Exception error)
            {
                // A cancellation that nobody asked for is a fault, and must not be retried for ever.
                failure = error is OperationCanceledException && !lane.Cancellation.IsCancellationRequested ? new InvalidOperationException(error.Message, error) : error;
            }

            var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
            Release(lane, seconds);
            _ = failure is null ? item.Done.TrySetResult(seconds) : item.Done.TrySetException(failure);
        }
    }

    private (Lane, Item)? Take()
    {
        lock (gate)
        {
            while (queued == 0 && !IsDraining)
            {
                Monitor.Wait(gate);
            }

            if (lanes.Values.Where(lane => lane.Queue.Count > 0).MinBy(lane => (lane.Running, lane.SecondsServed)) is not { } next)
            {
                return null;
            }

            queued--;
            BusyWorkers++;
            next.Running++;
            return (next, next.Queue.Dequeue());
        }
    }

    private void Release(Lane lane, double seconds)
    {
        lock (gate)
        {
            BusyWorkers--;
            lane.Running--;
            lane.SecondsServed += seconds;
            if (lane.Running == 0 && lane.Queue.Count == 0 && lanes.GetValueOrDefault(lane.Name) == lane)
            {
                lanes.Remove(lane.Name);
            }
        }
    }

    private sealed record Item(Action<CancellationToken> Compute)
    {
        public TaskCompletionSource<double> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    private sealed class Lane(string name)
    {
        public string Name => name;

        public Queue<Item> Queue { get; } = new();

        public CancellationTokenSource Cancellation { get; } = new();

        public int Running { get; set; }

        public double SecondsServed { get; set; }
    }
}
