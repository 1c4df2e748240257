using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace OrleansLifetime.Statistics;

/// <summary>
/// Writes or reads the fields that a <see cref="BinaryWriter"/> does, without its virtual calls: a study's rows go by the million.
/// </summary>
internal ref struct ByteCursor(Span<byte> bytes)
{
    /// <summary>The most bytes that a count takes, at seven bits to a byte.</summary>
    public const int LongestCount = 10;

    private const int More = 0x80;

    private readonly Span<byte> bytes = bytes;

    public int Position { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteByte(byte value) => bytes[Position++] = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteDouble(double value) => BinaryPrimitives.WriteDoubleLittleEndian(Take(sizeof(double)), value);

    /// <param name="value">Not negative.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteCount(long value)
    {
        for (; value >= More; value >>= 7)
        {
            WriteByte((byte)(value | More));
        }

        WriteByte((byte)value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte ReadByte() => Take(1)[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReadDouble() => BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));

    /// <exception cref="EndOfStreamException">The bytes end, or the count is above <paramref name="most"/>.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ReadCount(long most = long.MaxValue)
    {
        var (value, shift, next) = (0UL, 0, More);
        for (; next >= More && shift < 7 * LongestCount; shift += 7)
        {
            next = ReadByte();
            value |= (ulong)(next & (More - 1)) << shift;
        }

        return next < More && value <= (ulong)most ? (long)value : throw new EndOfStreamException();
    }

    /// <summary>Room for a list, whose length cannot exceed the bytes that there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T[] ReadLength<T>() => ReadCount(bytes.Length) is > 0 and var length ? new T[length] : [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Take(int length)
    {
        if (length > bytes.Length - Position)
        {
            throw new EndOfStreamException();
        }

        Position += length;
        return bytes.Slice(Position - length, length);
    }
}
