using System.Runtime.InteropServices;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>
/// The counts and moments of some consecutive replicas of a cell. Their size does not grow with the replicas.
/// </summary>
internal sealed class CellSums(int targets, int methods)
{
    public int Replicas => Statuses.Sum();

    /// <summary>The replicas of each <see cref="FitStatus"/>.</summary>
    public int[] Statuses { get; } = new int[Enum.GetValues<FitStatus>().Length];

    public EstimateFold[] Estimates { get; } = new EstimateFold[targets];

    /// <summary>By target, then by method.</summary>
    public IntervalFold[] Intervals { get; } = new IntervalFold[targets * methods];

    public RefitTally Refits { get; private set; }

    public long Censored { get; private set; }

    public int Spikes { get; private set; }

    /// <summary>Adds all but the replica's estimates and intervals.</summary>
    public void Count(ReplicaResult result)
    {
        Statuses[(int)result.Status]++;
        Refits += result.Refits;
        Censored += result.Censored;
        Spikes += result.IsSpike ? 1 : 0;
    }

    public CellSums Append(CellSums later)
    {
        Refits += later.Refits;
        Censored += later.Censored;
        Spikes += later.Spikes;
        for (var i = 0; i < Statuses.Length; i++)
        {
            Statuses[i] += later.Statuses[i];
        }

        for (var i = 0; i < Estimates.Length; i++)
        {
            Estimates[i].Append(later.Estimates[i]);
        }

        for (var i = 0; i < Intervals.Length; i++)
        {
            Intervals[i].Append(later.Intervals[i]);
        }

        return this;
    }

    /// <summary>
    /// The folds go as they lie in memory: the bytes pass between silos of one numerics version, and are never stored.
    /// </summary>
    public void Write(BinaryWriter writer)
    {
        Refits.Write(writer);
        writer.Write(Censored);
        writer.Write(Spikes);
        writer.Write(MemoryMarshal.AsBytes(Statuses.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(Estimates.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(Intervals.AsSpan()));
    }

    public CellSums Read(BinaryReader reader)
    {
        (Refits, Censored, Spikes) = (RefitTally.Read(reader), reader.ReadInt64(), reader.ReadInt32());
        reader.ReadExactly(MemoryMarshal.AsBytes(Statuses.AsSpan()));
        reader.ReadExactly(MemoryMarshal.AsBytes(Estimates.AsSpan()));
        reader.ReadExactly(MemoryMarshal.AsBytes(Intervals.AsSpan()));
        return this;
    }
}
