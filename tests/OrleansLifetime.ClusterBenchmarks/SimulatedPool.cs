using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.ClusterBenchmarks;

/// <summary>
/// Workers that are timers, since every collection of garbage would have to stop ten thousand threads.
/// </summary>
internal sealed class SimulatedPool(int workers) : ComputePool(workers, threads: 0, memory: long.MaxValue)
{
    [ThreadStatic]
    private static double secondsAsked;

    private readonly SemaphoreSlim free = new(workers);
    private long busyTicks;

    /// <summary>Only the time asked for counts as work: a timer that fires late does not.</summary>
    public TimeSpan Busy => TimeSpan.FromTicks(Interlocked.Read(ref busyTicks));

    public override async Task<(T Value, double Seconds)> Run<T>(
        string laneName, Func<CancellationToken, T> compute, Demand demand = default)
    {
        await free.WaitAsync().ConfigureAwait(false);
        try
        {
            secondsAsked = 0;
            var (value, time) = (compute(CancellationToken.None), TimeSpan.FromSeconds(secondsAsked));
            await Task.Delay(time).ConfigureAwait(false);
            Interlocked.Add(ref busyTicks, time.Ticks);
            return (value, time.TotalSeconds);
        }
        finally
        {
            free.Release();
        }
    }

    /// <summary>Lets another engine's work take so long on a simulated worker.</summary>
    internal sealed class Engine(StudySpecification study, IReplicaEngine inner, double secondsPerReplica)
        : IReplicaEngine
    {
        public double RoughSecondsPerReplica(int cell) => secondsPerReplica;

        public ReplicaResult[] RunReplicas(int cell, int from, int count, CancellationToken cancellation)
        {
            secondsAsked += secondsPerReplica * count;
            return inner.RunReplicas(cell, from, count, cancellation);
        }

        public (byte[] Bytes, long Fits) RunBatch(
            int cell, int replica, int outerFrom, int outerTo, CancellationToken cancellation)
        {
            secondsAsked += secondsPerReplica * (outerTo - outerFrom) / study.Outer;
            return inner.RunBatch(cell, replica, outerFrom, outerTo, cancellation);
        }

        public ReplicaResult Finish(
            int cell, int replica, IEnumerable<byte[]> batches, CancellationToken cancellation) =>
            inner.Finish(cell, replica, batches, cancellation);
    }
}
