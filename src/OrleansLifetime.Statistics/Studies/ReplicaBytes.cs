using System.Buffers;
using System.Runtime.CompilerServices;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>The stored form of a block of replicas, framed as all <see cref="StoredBytes"/> are.</summary>
internal static class ReplicaBytes
{
    private const byte Format = 1;

    // An estimate that runs off has no standard error, so that field stores this mark.
    private const double RunsOffMark = double.NegativeInfinity;

    // Among an interval's doubts, this says that a byte follows with the verdict of a test at the true value.
    private const byte TestedMark = 128;

    // In a replica's status, this says that the same sample follows by another estimator.
    private const byte NextMark = 128;

    private const int MostOfReplica = 1 + sizeof(double) + (8 * ByteCursor.LongestCount);
    private const int MostOfTarget = (3 * sizeof(double)) + ByteCursor.LongestCount;
    private const int MostOfInterval = (2 * sizeof(double)) + 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] Write(ReadOnlySpan<ReplicaResult> results)
    {
        var room = 1 + ByteCursor.LongestCount;
        foreach (var result in results)
        {
            for (var arm = result; arm is not null; arm = arm.Next)
            {
                room += MostOfReplica;
                foreach (ref readonly var target in arm.Targets.AsSpan())
                {
                    room += MostOfTarget + (target.Intervals.Length * MostOfInterval);
                }
            }
        }

        var buffer = ArrayPool<byte>.Shared.Rent(room);
        var cursor = new ByteCursor(buffer);
        cursor.WriteByte(Format);
        cursor.WriteCount(results.Length);
        foreach (var result in results)
        {
            for (var arm = result; arm is not null; arm = arm.Next)
            {
                Write(ref cursor, arm);
            }
        }

        var bytes = buffer[..cursor.Position];
        ArrayPool<byte>.Shared.Return(buffer);
        return bytes;
    }

    public static ReplicaResult[] Read(byte[] bytes) => StoredBytes.Read(bytes, Format, "replicas", reader =>
    {
        var cursor = new ByteCursor(bytes.AsSpan((int)reader.BaseStream.Position));
        var results = cursor.ReadLength<ReplicaResult>();
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = ReadReplica(ref cursor);
        }

        reader.BaseStream.Position += cursor.Position;
        return results;
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Write(ref ByteCursor cursor, ReplicaResult result)
    {
        cursor.WriteCount(result.Cell);
        cursor.WriteCount(result.Replica);
        cursor.WriteByte((byte)((byte)result.Status | (result.Next is null ? 0 : NextMark)));
        cursor.WriteDouble(result.LogLikelihood);
        var (refits, withoutEstimate, audited, improved) = result.Refits;
        foreach (var count in (ReadOnlySpan<long>)[result.Censored, refits, withoutEstimate, audited, improved, result.Targets.Length])
        {
            cursor.WriteCount(count);
        }

        foreach (ref readonly var target in result.Targets.AsSpan())
        {
            cursor.WriteDouble(target.Estimate);
            cursor.WriteDouble(target.RunsOff ? RunsOffMark : target.WaldSe);
            if (refits > 0)
            {
                cursor.WriteDouble(target.BootstrapSe);
            }

            cursor.WriteCount(target.Intervals.Length);
            foreach (ref readonly var interval in target.Intervals.AsSpan())
            {
                Write(ref cursor, interval);
            }
        }
    }

    private static void Write(ref ByteCursor cursor, in Interval interval)
    {
        var place = interval.Tested?.Truth;
        cursor.WriteDouble(interval.From);
        cursor.WriteDouble(interval.To);
        cursor.WriteByte((byte)((byte)interval.Doubts | (place is null ? 0 : TestedMark)));
        if (place is not null)
        {
            cursor.WriteByte((byte)place);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ReplicaResult ReadReplica(ref ByteCursor cursor, int arm = 0)
    {
        var (cell, replica, status) = ((int)cursor.ReadCount(int.MaxValue), (int)cursor.ReadCount(int.MaxValue), cursor.ReadByte());
        var (logLikelihood, censored) = (cursor.ReadDouble(), (int)cursor.ReadCount(int.MaxValue));
        var refits = new RefitTally(cursor.ReadCount(), cursor.ReadCount(), cursor.ReadCount(), cursor.ReadCount());
        var targets = cursor.ReadLength<TargetResult>();
        for (var t = 0; t < targets.Length; t++)
        {
            var (estimate, waldSe, bootstrapSe) = (cursor.ReadDouble(), cursor.ReadDouble(), refits.Refits > 0 ? cursor.ReadDouble() : double.NaN);
            var (runsOff, intervals) = (waldSe == RunsOffMark, cursor.ReadLength<Interval>());
            for (var m = 0; m < intervals.Length; m++)
            {
                intervals[m] = ReadInterval(ref cursor);
            }

            targets[t] = new TargetResult(estimate, runsOff ? double.NaN : waldSe, bootstrapSe, intervals, runsOff);
        }

        return new ReplicaResult(cell, replica, (FitStatus)(status & ~NextMark), logLikelihood, censored, refits, targets)
        {
            Next = (status & NextMark) == 0 ? null : arm < byte.MaxValue ? ReadReplica(ref cursor, arm + 1) : throw new FormatException(),
        };
    }

    private static Interval ReadInterval(ref ByteCursor cursor)
    {
        var (from, to, marks) = (cursor.ReadDouble(), cursor.ReadDouble(), cursor.ReadByte());
        var doubts = (LimitDoubts)(marks & ~TestedMark);
        Limit At(double value, double open, LimitDoubts unresolved) =>
            new(value, doubts.HasFlag(unresolved) ? LimitKind.Unresolved : value == open ? LimitKind.Open : LimitKind.Number, doubts);
        return new Interval(At(from, double.NegativeInfinity, LimitDoubts.LowerUnresolved), At(to, double.PositiveInfinity, LimitDoubts.UpperUnresolved))
        {
            Tested = (marks & TestedMark) == 0 ? null : new TestedSet((TruthPlace)cursor.ReadByte()),
        };
    }
}
