using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>How the fit of a replica's own sample ended. The values are stored, so they never change.</summary>
internal enum ReplicaStatus : byte
{
    Converged = 0,
    Boundary = 1,
    NotIdentified = 2,
    NoMaximum = 3,
}

/// <summary>One target in one replica. A value that does not exist is NaN.</summary>
/// <param name="Limits">One for each of the study's interval methods, in their order.</param>
internal readonly record struct TargetResult(double Estimate, double WaldSe, double BootstrapSe, Limits[] Limits);

/// <summary>All that is kept of one simulated sample. Cells and replicas count from 0.</summary>
/// <param name="Censored">How many of the sample's units were censored.</param>
/// <param name="Targets">In the order of the study's targets; empty when the sample has no estimate.</param>
internal sealed record ReplicaResult(
    int Cell, int Replica, ReplicaStatus Status, double LogLikelihood, int Censored, RefitTally Refits, TargetResult[] Targets)
{
    private const byte Format = 1;

    /// <summary>Samples fitted: the original, and the outer and inner resamples.</summary>
    public long Fits => 1 + Refits.Refits;

    public bool Failed => Status == ReplicaStatus.NoMaximum;

    /// <summary>Packs a block of results: about 20 bytes a replica, 17 a target and 17 an interval.</summary>
    public static byte[] ToBytes(IReadOnlyCollection<ReplicaResult> results) => StoredBytes.Write(Format, writer =>
    {
        writer.Write7BitEncodedInt(results.Count);
        foreach (var result in results)
        {
            result.Write(writer);
        }
    });

    /// <exception cref="InvalidDataException">The bytes are damaged, or of a later format.</exception>
    public static ReplicaResult[] FromBytes(byte[] bytes) => StoredBytes.Read(bytes, Format, "replicas", reader =>
    {
        var results = new ReplicaResult[reader.ReadCount()];
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = Read(reader);
        }

        return results;
    });

    private void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Cell);
        writer.Write7BitEncodedInt(Replica);
        writer.Write((byte)Status);
        writer.Write(LogLikelihood);
        writer.Write7BitEncodedInt(Censored);
        Refits.Write(writer);
        writer.Write7BitEncodedInt(Targets.Length);
        foreach (var target in Targets)
        {
            writer.Write(target.Estimate);
            writer.Write(target.WaldSe);
            if (Refits.Refits > 0)
            {
                writer.Write(target.BootstrapSe);
            }

            writer.Write7BitEncodedInt(target.Limits.Length);
            foreach (var limits in target.Limits)
            {
                writer.Write(limits.Lower);
                writer.Write(limits.Upper);
                writer.Write((byte)limits.Doubts);
            }
        }
    }

    private static ReplicaResult Read(BinaryReader reader)
    {
        var (cell, replica, status) = (reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt(), (ReplicaStatus)reader.ReadByte());
        var (logLikelihood, censored, refits) = (reader.ReadDouble(), reader.Read7BitEncodedInt(), RefitTally.Read(reader));
        var targets = new TargetResult[reader.ReadCount()];
        for (var t = 0; t < targets.Length; t++)
        {
            var (estimate, waldSe, bootstrapSe) = (reader.ReadDouble(), reader.ReadDouble(), refits.Refits > 0 ? reader.ReadDouble() : double.NaN);
            var limits = new Limits[reader.ReadCount()];
            for (var m = 0; m < limits.Length; m++)
            {
                limits[m] = new Limits(reader.ReadDouble(), reader.ReadDouble(), (LimitDoubts)reader.ReadByte());
            }

            targets[t] = new TargetResult(estimate, waldSe, bootstrapSe, limits);
        }

        return new ReplicaResult(cell, replica, status, logLikelihood, censored, refits, targets);
    }
}
