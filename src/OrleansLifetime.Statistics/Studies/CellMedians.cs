using System.Runtime.InteropServices;
using OrleansLifetime.Numerics.Summaries;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>
/// The values behind a cell's exact medians. A column is one target's estimates or one method's widths for it, and
/// there is room for only so many: the columns from <paramref name="from"/> up to, but not including, <paramref
/// name="to"/>.
/// </summary>
/// <param name="replicas">The most that will be added.</param>
internal sealed class CellMedians(int from, int to, int replicas)
{
    /// <summary>
    /// Medians are those of a cell's first million replicas, so that memory does not grow with a longer study.
    /// </summary>
    public const int MostReplicas = 1_000_000;

    private readonly List<double>[] columns =
        [.. Enumerable.Range(from, to - from).Select(_ => new List<double>(Math.Min(replicas, MostReplicas)))];

    public int From => from;

    public int To => to;

    /// <summary>The memory that one column takes.</summary>
    public static long BytesPerColumn(int replicas) => sizeof(double) * (long)Math.Min(replicas, MostReplicas);

    public void Add(int column, int replica, double value)
    {
        if (column >= from && column < to && replica < MostReplicas && !double.IsNaN(value))
        {
            columns[column - from].Add(value);
        }
    }

    /// <summary>One for each column that is kept.</summary>
    public Quartiles[] Summarise() => Array.ConvertAll(columns, Quartiles.Of);

    /// <summary>Forgets the values, and gives their memory back.</summary>
    public void Release() => Array.ForEach(columns, column =>
    {
        column.Clear();
        column.TrimExcess();
    });

    public void Write(BinaryWriter writer)
    {
        foreach (var column in columns)
        {
            writer.Write7BitEncodedInt(column.Count);
            writer.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(column)));
        }
    }

    /// <summary>Adds what another, of the same columns, has written.</summary>
    public void Append(BinaryReader reader)
    {
        foreach (var column in columns)
        {
            var known = column.Count;
            CollectionsMarshal.SetCount(column, known + reader.Read7BitEncodedInt());
            reader.ReadExactly(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(column)[known..]));
        }
    }
}
