using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Reads one sheet of an Excel workbook.</summary>
internal static class Workbook
{
    // A boxed number and its place in the row; and what a row itself takes, in cells.
    private const int BytesPerCell = 32, CellsPerRow = 2;

    /// <summary>An .xlsx file is a zip archive, and an .xls file a compound document.</summary>
    public static bool HasSignature(ReadOnlySpan<byte> start) => start is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static SourceTable Open(Stream stream, string sourceName, ReadOptions options)
    {
        var sheet = Choose(ReadSheets(stream, sourceName, options.Limits.WorkbookBytes), sourceName, options);
        var sample = SampleRow.Take(sheet.Open());
        return new SourceTable($"{sourceName} (sheet {SourceTable.Quote(sheet.Name)})", sheet.Open, sample, Heading.Find(sample, options)) { RowWord = "row" };
    }

    private static Sheet Choose(List<Sheet> sheets, string sourceName, ReadOptions options)
    {
        static string Names(IEnumerable<Sheet> some) => SourceTable.Join(some.Select(sheet => SourceTable.Quote(sheet.Name)));
        if (options.Sheet is { } wanted)
        {
            return sheets.Find(sheet => sheet.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
                ?? (int.TryParse(wanted, CultureInfo.InvariantCulture, out var position) ? sheets.ElementAtOrDefault(position - 1) : null)
                ?? throw new InputException($"{sourceName} has no sheet '{wanted}'. Its sheets are {Names(sheets)}.");
        }

        // A sheet of notes may have a date, so dates count only where they are asked for or there is nothing else.
        List<Sheet> Having(Predicate<SampleRow> data) =>
            sheets.FindAll(sheet => sheet.IsVisible && SampleRow.Take(sheet.Open()).Exists(data));
        return (options.From is null && Having(row => row.HasNumber) is [_, ..] numbered
            ? numbered
            : Having(row => row.HasValue)) switch
        {
            [var only] => only,
            [] => throw new InputException(
                $"{sourceName} has no data: no visible sheet holds a number, a duration or a date."),
            var several =>
                throw new InputException(
                    $"{sourceName} has data on the sheets {Names(several)}. Choose one with --sheet."),
        };
    }

    private static long UnpackedLength(Stream stream)
    {
        var isZip = stream.ReadByte() == 'P';
        stream.Position = 0;
        using var archive = isZip ? new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true) : null;
        var length = archive?.Entries.Sum(entry => entry.Length) ?? stream.Length;
        stream.Position = 0;
        return length;
    }

    private static List<Sheet> ReadSheets(Stream stream, string sourceName, long mostBytes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        void RequireRoom(long bytes)
        {
            if (bytes > mostBytes)
            {
                throw new InputException($"{sourceName} is too large to unpack here. Save the data alone as CSV, or work locally.");
            }
        }

        try
        {
            RequireRoom(UnpackedLength(stream));
            long cellsRead = 0;
            using var reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
            var sheets = new List<Sheet>();
            do
            {
                var rows = new List<(long, object?[])>();
                while (reader.Read())
                {
                    cellsRead += reader.FieldCount + CellsPerRow;
                    RequireRoom(cellsRead * BytesPerCell);
                    var cells = Enumerable.Range(0, reader.FieldCount).Select(column => CellOf(reader, column)).ToArray();
                    rows.Add((rows.Count + 1, cells));
                }

                sheets.Add(new Sheet(reader.Name, reader.VisibleState is null or "visible", rows));
            }
            while (reader.NextResult());

            return sheets;
        }
        catch (Exception error) when (error is not (OutOfMemoryException or InputException))
        {
            // The library reports a damaged archive by many kinds of exception.
            throw new InputException($"{sourceName} is not an Excel workbook that can be read ({error.Message.TrimEnd('.')}). Save it as .xlsx or CSV, with no password.", error);
        }
    }

    /// <summary>
    /// Errors, dates and durations become text, so that they are never taken for an open end or a serial number.
    /// </summary>
    private static object? CellOf(IExcelDataReader reader, int column) => reader.GetCellError(column) is { } error
        ? $"#{error}"
        : reader.GetValue(column) switch
        {
            int whole => CellFormats.Number(whole, FormatOf(reader, column)),
            double number => CellFormats.Number(number, FormatOf(reader, column)),
            DateTime date => CellFormats.Date(date, FormatOf(reader, column)),
            TimeSpan span => CellFormats.Duration(span),
            var value => value,
        };

    private static string? FormatOf(IExcelDataReader reader, int column) =>
        reader.GetNumberFormatString(column, CultureInfo.InvariantCulture);

    private sealed record Sheet(string Name, bool IsVisible, List<(long, object?[])> Rows)
    {
        public CellCursor Open() => new(Rows);
    }
}
