using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains.Planning;

/// <summary>A unit of work, as its study tracks it.</summary>
internal abstract class PlannedUnit(ReplicaRange range)
{
    public ReplicaRange Range => range;

    /// <summary>How often its computation has thrown.</summary>
    public int Failures { get; set; }
}

/// <summary>Whole replicas; or, given its batches, the last step of a split one.</summary>
internal sealed class PlannedReplicas(ReplicaRange range, byte[][]? batches = null) : PlannedUnit(range)
{
    public byte[][]? Batches => batches;
}

internal sealed class PlannedBatch(SplitReplica replica, int from, int to) : PlannedUnit(replica.Range)
{
    public SplitReplica Replica => replica;

    public int From => from;

    public int To => to;
}

/// <summary>A replica that costs too much for one unit, whose outer resamples go out in batches.</summary>
internal sealed class SplitReplica(ReplicaRange range, int outer)
{
    private readonly SortedList<int, byte[]> batches = [];
    private int handedOut;

    public ReplicaRange Range => range;

    public int OuterDone { get; private set; }

    public bool HasMore => handedOut < outer;

    public PlannedBatch Take(double size)
    {
        var from = handedOut;
        handedOut += (int)Math.Clamp(size, 1, outer - from);
        return new PlannedBatch(this, from, handedOut);
    }

    /// <returns>The last step, once every batch is in.</returns>
    public PlannedReplicas? Add(PlannedBatch batch, byte[] bytes)
    {
        batches.Add(batch.From, bytes);
        OuterDone += batch.To - batch.From;
        return OuterDone == outer ? new PlannedReplicas(range, [.. batches.Values]) : null;
    }
}
