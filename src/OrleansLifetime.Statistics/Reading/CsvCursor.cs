using System.Text;
using CsvHelper;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Streams delimited text from its start. Only one cursor may be open on a stream at a time.</summary>
internal sealed class CsvCursor : RowCursor
{
    /// <summary>A separator that text does not hold, so that each line is one cell.</summary>
    public const char WholeLines = '\u001F';

    private readonly CsvReader reader;
    private readonly string sourceName;
    private readonly char separator;
    private readonly bool strict;

    /// <param name="strict">Whether to refuse quotation marks that swallow rows; off while separators are being tried.</param>
    public CsvCursor(Stream stream, string sourceName, Encoding? wideEncoding, char separator, bool strict)
    {
        (this.sourceName, this.separator, this.strict) = (sourceName, separator, strict);
        stream.Position = 0;
        var options = new CsvReaderOptions
        {
            Separator = separator,
            Encoding = wideEncoding,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = true,
            TrimInsideQuotes = true,
            TrackLineNumbers = true,
            AllowLineBreaksInQuotes = separator != WholeLines,
        };
        reader = CsvReader.Create(stream, options, leaveOpen: true);
    }

    public override long Line => reader.LineNumber;

    public override int Width => reader.FieldCount;

    /// <summary>The current row as it stands in the file.</summary>
    public string RawText => Trim(TextFile.DecodeNarrow(reader.RawRecord));

    public override bool MoveNext()
    {
        try
        {
            if (!reader.Read())
            {
                return false;
            }
        }
        catch (CsvFormatException error)
        {
            throw new InputException($"{sourceName} cannot be read as text: {error.Message}", error);
        }

        if (strict && reader.RawRecord.ContainsAny((byte)'\n', (byte)'\r') && SwallowsRows())
        {
            throw new InputException($"{sourceName}, line {Line}: a quotation mark opens here and takes in the rows below. Close it or remove it.");
        }

        return true;
    }

    public override ReadOnlySpan<byte> Bytes(int column) => reader.GetSpan(column);

    public override void Dispose() => reader.Dispose();

    /// <summary>A note may run over several lines, but not over lines that are rows themselves.</summary>
    private bool SwallowsRows() =>
        Copy().Cells.SelectMany(cell => cell.Split('\n', '\r').Skip(1))
            .Any(line => line.Split(separator, StringSplitOptions.TrimEntries) is { Length: > 1 } cells && cells.Any(Numerals.IsTime));
}
