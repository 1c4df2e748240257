namespace OrleansLifetime.Statistics.Studies;

/// <summary>Computes a study's replicas. Every method is a thread-safe, pure function of the specification and its arguments.</summary>
internal sealed class StudyEngine(StudySpecification study)
{
    public StudySpecification Study => study;

    public ReplicaResult RunReplica(int cell, int replica, CancellationToken cancellation) => throw new NotImplementedException();

    /// <summary>Refits a replica's outer resamples from <paramref name="outerFrom"/> up to, but not including, <paramref name="outerTo"/>.</summary>
    public byte[] RunBatch(int cell, int replica, int outerFrom, int outerTo, CancellationToken cancellation) => throw new NotImplementedException();

    /// <summary>Gives the bits of <see cref="RunReplica"/> from batches that cover the outer resamples in order.</summary>
    public ReplicaResult Finish(int cell, int replica, IEnumerable<byte[]> batches, CancellationToken cancellation) => throw new NotImplementedException();

    /// <summary>The samples fitted for a batch. Those of all batches, and one for <see cref="Finish"/>, make the replica's fits.</summary>
    public static long FitsIn(byte[] batch) => Intervals.Bootstrap.OuterBatch.FromBytes(batch).Refits.Refits;

    /// <exception cref="InputException">The study has no such cell or replica.</exception>
    public ReplicaReplay Replay(int cell, int replica, CancellationToken cancellation) => throw new NotImplementedException();

    public double MeasureSecondsPerReplica(int cell, double budgetSeconds, CancellationToken cancellation) => RoughSecondsPerReplica(cell);

    /// <summary>One core's time for a replica, to within a factor of ten or so. Nothing is computed.</summary>
    public double RoughSecondsPerReplica(int cell) => 2e-3 + (study.FitsPerReplica * 1e-7 * Math.Min(study.Cells[cell].SampleSize, 60));
}
