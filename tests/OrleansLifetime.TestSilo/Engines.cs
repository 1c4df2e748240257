using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Numerics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.TestSilo;

internal static class Engines
{
    public static IServiceCollection UseEngine(this IServiceCollection services, ReplicaEngineFactory create) => services.AddSingleton(create);

    /// <summary>The results of a loop with no grains in it.</summary>
    public static IReadOnlyList<CellSummary> RunBare(StudySpecification study, IReplicaEngine engine, int numericsVersion = NumericsVersion.Current) => Summaries.Of(
        study,
        study.Cells.SelectMany(cell => engine.RunReplicas(cell.Index, 0, study.Replicas, CancellationToken.None)),
        numericsVersion);
}

/// <summary>An engine that takes one replica at a time.</summary>
internal interface IOneByOneEngine : IReplicaEngine
{
    ReplicaResult RunReplica(int cell, int replica, CancellationToken cancellation);

    ReplicaResult[] IReplicaEngine.RunReplicas(int cell, int from, int count, CancellationToken cancellation) =>
        [.. Enumerable.Range(from, count).Select(replica => RunReplica(cell, replica, cancellation))];
}

/// <summary>Makes up results of the right shape in no time. They depend on nothing but the seed, the cell and the replica; stored fixtures hold them.</summary>
internal sealed class InventedEngine(StudySpecification study) : IOneByOneEngine
{
    public double RoughSecondsPerReplica(int cell) => 1e-6;

    public ReplicaResult RunReplica(int cell, int replica, CancellationToken cancellation)
    {
        var random = new Random(unchecked(((((int)study.Seed * 31) + cell) * 1_000_003) + replica));
        var targets = new TargetResult[study.TargetNames.Count];
        for (var t = 0; t < targets.Length; t++)
        {
            var (estimate, reach) = (study.TrueValues(cell)[t] + random.NextDouble() - 0.5, random.NextDouble());
            targets[t] = new TargetResult(estimate, reach, double.NaN, [.. study.Methods.Select(_ => new Interval(new(estimate - reach), new(estimate + reach)))]);
        }

        return new ReplicaResult(cell, replica, FitStatus.Converged, -random.NextDouble(), 0, new RefitTally(study.FitsPerReplica - 1, 0, 0, 0), targets);
    }

    public (byte[] Bytes, long Fits) RunBatch(int cell, int replica, int outerFrom, int outerTo, CancellationToken cancellation) =>
        ([.. Enumerable.Range(outerFrom, outerTo - outerFrom).Select(outer => (byte)outer)], (study.FitsPerReplica - 1) / study.Outer * (outerTo - outerFrom));

    public ReplicaResult Finish(int cell, int replica, IEnumerable<byte[]> batches, CancellationToken cancellation) =>
        batches.SelectMany(batch => batch).SequenceEqual(RunBatch(cell, replica, 0, study.Outer, cancellation).Bytes)
            ? RunReplica(cell, replica, cancellation)
            : throw new InvalidOperationException("The batches do not cover the outer resamples in order.");
}

/// <summary>What the engines of a test have been asked to do.</summary>
internal sealed class EngineLog
{
    private long sleptTicks;
    private int batches;

    /// <summary>How often each replica was computed to its end.</summary>
    public ConcurrentDictionary<(int Cell, int Replica), int> Replicas { get; } = [];

    public int Batches => batches;

    public TimeSpan Slept => TimeSpan.FromTicks(Interlocked.Read(ref sleptTicks));

    public void AddBatch() => Interlocked.Increment(ref batches);

    public void AddSleep(TimeSpan time) => Interlocked.Add(ref sleptTicks, time.Ticks);
}

/// <summary>Makes another engine's work last, with no load on the processor.</summary>
/// <param name="secondsPerReplica">For each cell; the last serves any further cells.</param>
internal sealed class PacedEngine(StudySpecification study, IReplicaEngine inner, double[] secondsPerReplica, EngineLog? log = null) : IOneByOneEngine
{
    /// <summary>May wait or throw, before the last replica of the first cell.</summary>
    public Action<CancellationToken>? BeforeLastReplica { get; init; }

    public static void Sleep(double seconds, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(seconds));
        cancellation.ThrowIfCancellationRequested();
    }

    public double RoughSecondsPerReplica(int cell) => Seconds(cell) + inner.RoughSecondsPerReplica(cell);

    public ReplicaResult RunReplica(int cell, int replica, CancellationToken cancellation)
    {
        if (cell == 0 && replica == study.Replicas - 1)
        {
            BeforeLastReplica?.Invoke(cancellation);
        }

        Pace(Seconds(cell), cancellation);
        return Logged(inner.RunReplicas(cell, replica, 1, cancellation)[0]);
    }

    public (byte[] Bytes, long Fits) RunBatch(int cell, int replica, int outerFrom, int outerTo, CancellationToken cancellation)
    {
        Pace(Seconds(cell) * (outerTo - outerFrom) / study.Outer, cancellation);
        log?.AddBatch();
        return inner.RunBatch(cell, replica, outerFrom, outerTo, cancellation);
    }

    public ReplicaResult Finish(int cell, int replica, IEnumerable<byte[]> batches, CancellationToken cancellation) =>
        Logged(inner.Finish(cell, replica, batches, cancellation));

    private double Seconds(int cell) => secondsPerReplica[Math.Min(cell, secondsPerReplica.Length - 1)];

    private void Pace(double seconds, CancellationToken cancellation)
    {
        // Only the time asked for counts as work: oversleeping on a crowded machine does not.
        var started = Stopwatch.GetTimestamp();
        Sleep(seconds, cancellation);
        log?.AddSleep(TimeSpan.FromSeconds(Math.Min(seconds, Stopwatch.GetElapsedTime(started).TotalSeconds)));
    }

    private ReplicaResult Logged(ReplicaResult result)
    {
        log?.Replicas.AddOrUpdate((result.Cell, result.Replica), 1, (_, count) => count + 1);
        return result;
    }
}
