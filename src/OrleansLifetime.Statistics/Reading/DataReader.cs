using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Reads failure data as people save them. What could be read in two ways is refused, with the option that settles it.</summary>
internal static class DataReader
{
    private const int BytesToIdentify = 512;

    public static DataSet Read(string path, ReadOptions? options = null)
    {
        using var stream = TextFile.Open(path);
        return Read(stream, path, options);
    }

    public static DataSet Read(Stream stream, string sourceName, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        using var copy = stream.CanSeek ? null : CopyOf(stream, sourceName);
        var table = Open(copy ?? stream, sourceName, options);
        options.Opened?.Invoke(table);
        if (table.Sample.Count == 0)
        {
            throw table.Refuse(table.Header is null && table.Titles.Count == 0
                ? "it is empty: there are no data to read."
                : "it has a heading but no rows of data.");
        }

        if (options is { IsNevadaChart: true, Covariates.Count: > 0 })
        {
            throw table.Refuse("a warranty chart has no columns of covariates. Leave out --regress or --layout.");
        }

        return options.IsNevadaChart ? new NevadaChart(table, options).Read() : new TableReader(table, options).Read();
    }

    private static SourceTable Open(Stream stream, string sourceName, ReadOptions options)
    {
        Span<byte> start = stackalloc byte[BytesToIdentify];
        stream.Position = 0;
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        if (Workbook.HasSignature(start))
        {
            return Workbook.Open(stream, sourceName, options);
        }

        var wideEncoding = TextFile.WideEncoding(start);
        if ((wideEncoding is null && start.Count((byte)0) > 1) || start.StartsWith("%PDF"u8))
        {
            throw new InputException($"{sourceName} is neither text nor an Excel workbook. Unpack it, or save the data as CSV or .xlsx.");
        }

        return options.Sheet is null
            ? new TextLayout(stream, sourceName, wideEncoding, options).Detect()
            : throw new InputException($"{sourceName} is not a workbook, so it has no sheets. Leave out --sheet.");
    }

    /// <summary>The layout is found before the rows are read, and a pipe can be read only once.</summary>
    private static MemoryStream CopyOf(Stream stream, string sourceName)
    {
        var copy = new MemoryStream();
        try
        {
            stream.CopyTo(copy);
            return copy;
        }
        catch (IOException error)
        {
            throw new InputException($"{sourceName} cannot be read ({error.Message.TrimEnd('.')}). A pipe may hold up to 2 GB; give larger data as a file.", error);
        }
    }
}
