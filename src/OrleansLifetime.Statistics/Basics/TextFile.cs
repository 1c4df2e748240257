using System.Text;
using System.Text.Unicode;

namespace OrleansLifetime.Statistics;

/// <summary>Opens users' files, whichever of the usual encodings their editor chose.</summary>
internal static class TextFile
{
    private const int MaximumBytes = 16 << 20;

    /// <summary>Reads a small file, such as a definition or a study.</summary>
    public static string Read(string path)
    {
        using var stream = Open(path);
        return Read(stream, path);
    }

    public static string Read(Stream stream, string sourceName)
    {
        using var bytes = new MemoryStream();
        var block = new byte[4096];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            bytes.Write(block, 0, count);
            if (bytes.Length > MaximumBytes)
            {
                throw new InputException($"{sourceName} is larger than {MaximumBytes >> 20} MB. Is it the right file?");
            }
        }

        return Decode(bytes.ToArray());
    }

    public static string Decode(ReadOnlySpan<byte> bytes) => (WideEncoding(bytes)?.GetString(bytes) ?? DecodeNarrow(bytes)).TrimStart('\uFEFF');

    /// <summary>UTF-8 where the bytes are valid as that, and otherwise Windows-1252.</summary>
    public static string DecodeNarrow(ReadOnlySpan<byte> bytes) => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252).GetString(bytes);

    public static FileStream Open(string path)
    {
        try
        {
            // A spreadsheet keeps its file open for writing.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Directory.Exists(path) ? $"{path} is a folder. Name a file in it."
                : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? $"There is no file '{path}'. Check its name and folder."
                : $"{path} cannot be read: {error.Message}",
                error);
        }
    }

    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>UTF-16 or UTF-32, told by the byte-order mark or else by the zero bytes of Latin text; otherwise null.</summary>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };
}
