using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains.Computing;

/// <summary>All the computing that grains ask for. Tests and benchmarks put in engines that sleep or throw.</summary>
/// <seealso cref="StudyEngine"/>
internal interface IReplicaEngine
{
    double RoughSecondsPerReplica(int cell);

    /// <summary>Does whatever a cell needs only once, so that it is not taken for the cost of its first replicas.</summary>
    void SetUp(int cell, CancellationToken cancellation)
    {
    }

    ReplicaResult[] RunReplicas(int cell, int from, int count, CancellationToken cancellation);

    (byte[] Bytes, long Fits) RunBatch(int cell, int replica, int outerFrom, int outerTo, CancellationToken cancellation);

    ReplicaResult Finish(int cell, int replica, IEnumerable<byte[]> batches, CancellationToken cancellation);
}

internal delegate IReplicaEngine ReplicaEngineFactory(StudySpecification study);

internal sealed class ReplicaEngine(StudyEngine engine) : IReplicaEngine
{
    public ReplicaEngine(StudySpecification study)
        : this(new StudyEngine(study))
    {
    }

    public double RoughSecondsPerReplica(int cell) => RoughCost.OfReplica(engine.Study, cell);

    public void SetUp(int cell, CancellationToken cancellation) => engine.SeedsOf(cell, cancellation);

    public ReplicaResult[] RunReplicas(int cell, int from, int count, CancellationToken cancellation) =>
        engine.RunReplicas(cell, from, count, cancellation);

    public (byte[] Bytes, long Fits) RunBatch(int cell, int replica, int outerFrom, int outerTo, CancellationToken cancellation) =>
        engine.RunBatch(cell, replica, outerFrom, outerTo, cancellation);

    public ReplicaResult Finish(int cell, int replica, IEnumerable<byte[]> batches, CancellationToken cancellation) =>
        engine.Finish(cell, replica, batches, cancellation);
}
