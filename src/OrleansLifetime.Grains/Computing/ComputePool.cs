using System.Diagnostics;
using OrleansLifetime.Grains.Memory;

namespace OrleansLifetime.Grains.Computing;

/// <param name="Bytes">The memory that the work will hold.</param>
/// <param name="Alone">Nothing else may run beside it.</param>
internal readonly record struct Demand(long Bytes, bool Alone = false);

/// <summary>
/// A silo's compute threads. They are apart from the thread pool, so that grains and probes stay prompt at full load.
/// Each study or job queues in its own lane, and a free thread serves the lane that has had the least.
/// Work starts only when its memory is free, so large units leave some threads idle.
/// </summary>
internal class ComputePool : IDisposable
{
    private const int MaxQueuedPerWorker = 256;

    private readonly object gate = new();
    private readonly Dictionary<string, Lane> lanes = [];
    private readonly CancellationTokenSource draining = new();
    private readonly long memory;
    private int queued;
    private bool isHeldBack;
    private long fits;

    public ComputePool(WorkSettings settings, MemoryPlan plan)
        : this(settings.Workers, threads: settings.Workers, plan.Units)
    {
    }

    /// <summary>For benchmarks, whose simulated workers are no threads.</summary>
    protected ComputePool(int workers, int threads, long memory)
    {
        (Workers, this.memory, FreeBytes) = (workers, memory, memory);
        for (var i = 0; i < threads; i++)
        {
            new Thread(Work) { IsBackground = true, Name = "compute" }.UnsafeStart();
        }
    }

    public int Workers { get; }

    public DateTimeOffset StartedAt { get; } = DateTimeOffset.UtcNow;

    public int BusyWorkers { get; private set; }

    /// <summary>Samples fitted on these threads.</summary>
    public long Fits => Interlocked.Read(ref fits);

    /// <summary>The memory for units that those at work leave over.</summary>
    public long FreeBytes { get; private set; }

    public bool HasQueued => Volatile.Read(ref queued) > 0;

    public bool IsDraining => draining.IsCancellationRequested;

    public CancellationToken Draining => draining.Token;

    public void CountFits(long count) => Interlocked.Add(ref fits, count);

    public bool IsAtWork(string laneName)
    {
        lock (gate)
        {
            return lanes.GetValueOrDefault(laneName)?.Running > 0;
        }
    }

    /// <returns>The value, and the time that it took on its thread.</returns>
    /// <exception cref="OperationCanceledException">The pool is draining or full, or the lane was cancelled.</exception>
    public virtual async Task<(T Value, double Seconds)> Run<T>(
        string laneName, Func<CancellationToken, T> compute, Demand demand = default)
    {
        var value = default(T);
        var item = new Item(cancellation => value = compute(cancellation), demand.Alone ? long.MaxValue : demand.Bytes);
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
                WakeHeldBack();
            }
        }
    }

    /// <summary>Lets running work finish, hands queued work back and takes no more.</summary>
    public void Drain()
    {
        lock (gate)
        {
            _ = draining.CancelAsync();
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

        GC.SuppressFinalize(this);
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
            Release(lane, item, seconds);
            _ = failure is null ? item.Done.TrySetResult(seconds) : item.Done.TrySetException(failure);
        }
    }

    private (Lane, Item)? Take()
    {
        lock (gate)
        {
            while (!IsDraining)
            {
                // Nothing overtakes the next in turn, or a large unit would never find room.
                var next = lanes.Values.Where(lane => lane.Queue.Count > 0)
                    .MinBy(lane => (lane.Running, lane.SecondsServed));
                if (next is not null && Weight(next.Queue.Peek()) <= FreeBytes)
                {
                    var item = next.Queue.Dequeue();
                    queued--;
                    BusyWorkers++;
                    FreeBytes -= Weight(item);
                    next.Running++;
                    return (next, item);
                }

                isHeldBack |= next is not null;
                Monitor.Wait(gate);
            }

            return null;
        }
    }

    /// <summary>Work that needs all the memory, or more, runs when nothing else does.</summary>
    private long Weight(Item item) => Math.Clamp(item.Bytes, 1, memory);

    private void WakeHeldBack()
    {
        if (isHeldBack)
        {
            isHeldBack = false;
            Monitor.PulseAll(gate);
        }
    }

    private void Release(Lane lane, Item item, double seconds)
    {
        lock (gate)
        {
            BusyWorkers--;
            FreeBytes += Weight(item);
            WakeHeldBack();
            lane.Running--;
            lane.SecondsServed += seconds;
            if (lane.Running == 0 && lane.Queue.Count == 0 && lanes.GetValueOrDefault(lane.Name) == lane)
            {
                lanes.Remove(lane.Name);
            }
        }
    }

    private sealed record Item(Action<CancellationToken> Compute, long Bytes)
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
