using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains.Planning;

/// <summary>A unit of work, as its study tracks it.</summary>
internal abstract class PlannedUnit(ReplicaRange range)
{
    public ReplicaRange Range => range;

    /// <summary>How often its computation has thrown.</summary>
    public int Failures { get; set; }

    /// <inheritdoc cref="ReplicaUnit.IsSuspect"/>
    public bool IsSuspect { get; set; }
}

/// <summary>Whole replicas; or the last step of a split one, whose batches are all in.</summary>
internal sealed class PlannedReplicas(ReplicaRange range, SplitReplica? split = null) : PlannedUnit(range)
{
    public SplitReplica? Split => split;
}

internal sealed class PlannedBatch(SplitReplica replica, int from, int to) : PlannedUnit(replica.Range)
{
    public SplitReplica Replica => replica;

    public int From => from;

    public int To => to;
}

/// <summary>A replica that costs too much for one unit, whose outer resamples go out in batches.</summary>
/// <param name="room">The memory that is set aside for the batches.</param>
/// <param name="isSuspect">Whether an earlier run may have died of it.</param>
internal sealed class SplitReplica(ReplicaRange range, int outer, IDisposable room, bool isSuspect) : IDisposable
{
    private readonly SortedList<int, HeldBatch> batches = [];
    private int handedOut;
    private bool hadSuspect;

    public ReplicaRange Range => range;

    public int OuterDone { get; private set; }

    public bool HasMore => handedOut < outer;

    public PlannedBatch Take(double size)
    {
        var from = handedOut;
        handedOut += (int)Math.Clamp(size, 1, outer - from);
        return new PlannedBatch(this, from, handedOut) { IsSuspect = isSuspect };
    }

    /// <returns>The last step, once every batch is in.</returns>
    public PlannedReplicas? Add(PlannedBatch batch, byte[] bytes)
    {
        batches.Add(batch.From, new HeldBatch(bytes, batch.To));
        OuterDone += batch.To - batch.From;

        // A suspect last step clears the marks that any of the batches has left.
        hadSuspect |= batch.IsSuspect;
        return OuterDone == outer ? new PlannedReplicas(range, this) { IsSuspect = hadSuspect } : null;
    }

    public HeldBatch? BatchAt(int from) => batches.GetValueOrDefault(from);

    /// <returns>Null if they take more than <paramref name="mostBytes"/>.</returns>
    public byte[][]? AllBatches(int mostBytes) =>
        batches.Values.Sum(batch => (long)batch.Bytes.Length) <= mostBytes
            ? [.. batches.Values.Select(batch => batch.Bytes)]
            : null;

    public void Dispose() => room.Dispose();
}
