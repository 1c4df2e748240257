using System.Text;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Interprets each distinct text of a column once, and finds it again without allocating.</summary>
internal sealed class CellLookup<T>(int column, Func<string, long, T> interpret)
{
    private const int LongestCached = 256;
    private readonly Dictionary<string, T> known = new(StringComparer.Ordinal);

    public T Read(RowCursor row)
    {
        var bytes = row.Bytes(column);
        if (bytes.Length > LongestCached)
        {
            return interpret(row.Text(column), row.Line);
        }

        Span<char> key = stackalloc char[bytes.Length];
        Encoding.Latin1.GetChars(bytes, key);
        var lookup = known.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!lookup.TryGetValue(key, out var value))
        {
            lookup[key] = value = interpret(row.Text(column), row.Line);
        }

        return value;
    }
}
