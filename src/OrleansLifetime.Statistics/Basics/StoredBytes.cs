namespace OrleansLifetime.Statistics;

/// <summary>Frames the results that are stored or sent: one byte of format version, then little-endian fields.</summary>
internal static class StoredBytes
{
    public static byte[] Write(byte version, Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(version);
        write(writer);
        return stream.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are of another version, cut short or too long.</exception>
    public static T Read<T>(byte[] bytes, byte version, string what, Func<BinaryReader, T> read)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes, writable: false));
        try
        {
            var found = reader.ReadByte();
            if (found != version)
            {
                throw new InvalidDataException($"The stored {what} have format {found}, and this version reads format {version}.");
            }

            var value = read(reader);
            return reader.BaseStream.Position == bytes.Length ? value : throw new InvalidDataException($"The stored {what} are damaged.");
        }
        catch (Exception error) when (error is EndOfStreamException or FormatException)
        {
            throw new InvalidDataException($"The stored {what} are damaged.", error);
        }
    }

    /// <summary>Reads a length, which cannot exceed the bytes that there are, and then so many items.</summary>
    public static T[] ReadList<T>(this BinaryReader reader, Func<BinaryReader, T> read)
    {
        var count = reader.Read7BitEncodedInt();
        var items = count >= 0 && count <= reader.BaseStream.Length ? new T[count] : throw new EndOfStreamException();
        for (var i = 0; i < count; i++)
        {
            items[i] = read(reader);
        }

        return items;
    }

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<BinaryWriter, T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (var item in items)
        {
            write(writer, item);
        }
    }
}
