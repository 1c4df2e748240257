using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Contracts;

/// <summary>A sample as bytes. Most rows need only one time, so a first byte says which of the others follow.</summary>
internal static class PackedRows
{
    private const byte Format = 1, KindBits = 3, EntryBit = 4, WeightBit = 8, SeenByBit = 16;

    public static byte[] Write(LifetimeData data) => StoredBytes.Write(Format, writer => writer.WriteList(data.Rows.ToArray(), WriteRow));

    /// <exception cref="InvalidDataException">The bytes are damaged.</exception>
    /// <exception cref="InputException">The model cannot have given these rows.</exception>
    public static LifetimeData Read(byte[] bytes, Model model)
    {
        var lowest = model.Support == Support.Positive ? 0 : double.NegativeInfinity;
        bool IsPossible(Observation row) =>
            row.Count >= 0 && row.Left <= row.Right && row.Right > lowest && row.Entry <= row.Right
                && row.Left < double.PositiveInfinity
            && Observation.IsWeight(row.Weight) && row.Right <= row.SeenBy;

        var rows = StoredBytes.Read(bytes, Format, "data", reader => reader.ReadList(ReadRow));
        return rows.Length > 0 && Array.TrueForAll(rows, IsPossible)
            ? new LifetimeData(rows)
            : throw new InputException($"The job's data are empty, or hold a row that {model.Name} cannot have given.");
    }

    private static void WriteRow(BinaryWriter writer, Observation row)
    {
        var extras = (row.EntersLate ? EntryBit : 0) | (row.Weight != 1 ? WeightBit : 0) | (row.IsRightTruncated ? SeenByBit : 0);
        writer.Write((byte)((int)row.Kind | extras));
        writer.Write7BitEncodedInt(row.Count);
        writer.Write(row.Kind == ObservationKind.LeftCensored ? row.Right : row.Left);
        if (row.Kind == ObservationKind.IntervalCensored)
        {
            writer.Write(row.Right);
        }

        foreach (var (bit, value) in (ReadOnlySpan<(byte, double)>)[(EntryBit, row.Entry), (WeightBit, row.Weight),
            (SeenByBit, row.SeenBy)])
        {
            if ((extras & bit) != 0)
            {
                writer.Write(value);
            }
        }
    }

    private static Observation ReadRow(BinaryReader reader)
    {
        var (shape, count, time) = (reader.ReadByte(), reader.Read7BitEncodedInt(), reader.ReadDouble());
        var row = (ObservationKind)(shape & KindBits) switch
        {
            ObservationKind.Exact => Observation.Exact(time, count),
            ObservationKind.RightCensored => Observation.RightCensored(time, count),
            ObservationKind.LeftCensored => Observation.LeftCensored(time, count),
            ObservationKind.IntervalCensored => new Observation(time, reader.ReadDouble(), count),
        };
        double Extra(byte bit, double otherwise) => (shape & bit) == 0 ? otherwise : reader.ReadDouble();
        return row with
        {
            Entry = Extra(EntryBit, row.Entry),
            Weight = Extra(WeightBit, row.Weight),
            SeenBy = Extra(SeenByBit, row.SeenBy),
        };
    }
}
