using System.Runtime.CompilerServices;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>All that is kept of one simulated sample. Cells and replicas count from 0.</summary>
/// <param name="Censored">How many of the sample's units were censored.</param>
/// <param name="Targets">In the order of the study's targets; without an estimate, empty or the point reached on a spike.</param>
internal sealed record ReplicaResult(
    int Cell, int Replica, FitStatus Status, double LogLikelihood, int Censored, RefitTally Refits, TargetResult[] Targets)
{
    private const byte Format = 1;

    // An estimate that runs off has no standard error, so that field stores this mark.
    private const double RunsOffMark = double.NegativeInfinity;

    // Among an interval's doubts, this says that a byte follows with the verdict of a test at the true value.
    private const byte TestedMark = 128;

    /// <summary>Samples fitted: the original, the outer and inner resamples, and those of a calibration.</summary>
    public long Fits => 1 + Refits.Refits;

    public bool Failed => Status == FitStatus.NoMaximum;

    public bool IsSpike => Failed && Targets.Length > 0;

    public static ReplicaResult Of(int cell, int replica, AnalysisResult result)
    {
        var status = result.Fit.IsSpike ? FitStatus.NoMaximum : result.Fit.Status;
        var refits = (result.Bootstrap?.Refits ?? default) + (result.Calibration ?? default);
        return new(cell, replica, status, result.Fit.LogLikelihood, (int)result.Data.RightCensored, refits, result.Targets);
    }

    /// <summary>About the most that <see cref="ToBytes"/> takes for one replica.</summary>
    public static int BytesFor(int targets, int methods) => 32 + (targets * (26 + (17 * methods)));

    /// <summary>Packs a block of results.</summary>
    public static byte[] ToBytes(IReadOnlyCollection<ReplicaResult> results) =>
        StoredBytes.Write(Format, writer => writer.WriteList(results, (_, result) => result.Write(writer)));

    /// <exception cref="InvalidDataException">The bytes are damaged, or of a later format.</exception>
    public static ReplicaResult[] FromBytes(byte[] bytes) => StoredBytes.Read(bytes, Format, "replicas", reader => reader.ReadList(Read));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Cell);
        writer.Write7BitEncodedInt(Replica);
        writer.Write((byte)Status);
        writer.Write(LogLikelihood);
        writer.Write7BitEncodedInt(Censored);
        Refits.Write(writer);
        writer.WriteList(Targets, WriteTarget);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteTarget(BinaryWriter writer, TargetResult target)
    {
        writer.Write(target.Estimate);
        writer.Write(target.RunsOff ? RunsOffMark : target.WaldSe);
        if (Refits.Refits > 0)
        {
            writer.Write(target.BootstrapSe);
        }

        writer.WriteList(target.Intervals, WriteInterval);
    }

    private static void WriteInterval(BinaryWriter writer, Interval interval)
    {
        writer.Write(interval.From);
        writer.Write(interval.To);
        if (interval.Tested?.Truth is { } place)
        {
            writer.Write((byte)((byte)interval.Doubts | TestedMark));
            writer.Write((byte)place);
        }
        else
        {
            writer.Write((byte)interval.Doubts);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ReplicaResult Read(BinaryReader reader)
    {
        var (cell, replica, status) = (reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt(), (FitStatus)reader.ReadByte());
        var (logLikelihood, censored, refits) = (reader.ReadDouble(), reader.Read7BitEncodedInt(), RefitTally.Read(reader));
        var targets = reader.ReadList(_ => ReadTarget(reader, hasBootstrap: refits.Refits > 0));
        return new ReplicaResult(cell, replica, status, logLikelihood, censored, refits, targets);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TargetResult ReadTarget(BinaryReader reader, bool hasBootstrap)
    {
        var (estimate, waldSe, bootstrapSe) = (reader.ReadDouble(), reader.ReadDouble(), hasBootstrap ? reader.ReadDouble() : double.NaN);
        var runsOff = waldSe == RunsOffMark;
        return new TargetResult(estimate, runsOff ? double.NaN : waldSe, bootstrapSe, reader.ReadList(ReadInterval), runsOff);
    }

    private static Interval ReadInterval(BinaryReader reader)
    {
        var (from, to, marks) = (reader.ReadDouble(), reader.ReadDouble(), reader.ReadByte());
        var doubts = (LimitDoubts)(marks & ~TestedMark);
        Limit At(double value, double open, LimitDoubts unresolved) =>
            new(value, doubts.HasFlag(unresolved) ? LimitKind.Unresolved : value == open ? LimitKind.Open : LimitKind.Number, doubts);
        return new Interval(At(from, double.NegativeInfinity, LimitDoubts.LowerUnresolved), At(to, double.PositiveInfinity, LimitDoubts.UpperUnresolved))
        {
            Tested = (marks & TestedMark) == 0 ? null : new TestedSet((TruthPlace)reader.ReadByte()),
        };
    }
}
