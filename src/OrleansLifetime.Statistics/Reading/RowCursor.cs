using System.Globalization;
using System.Text;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>One pass over the rows of a file or sheet. A cell past the end of its row is empty.</summary>
internal abstract class RowCursor : IDisposable
{
    private static readonly char[] Padding = [' ', '\t', '\r', '\n', '\u001A', '\u00A0', '\u200B', '\u200E', '\u200F', '\u202F', '\u3000', '\uFEFF'];

    /// <summary>Counted from 1, as an editor or spreadsheet shows it.</summary>
    public abstract long Line { get; }

    public abstract int Width { get; }

    public abstract bool MoveNext();

    /// <summary>The cell's text, undecoded, so that ordinary rows are read without allocating.</summary>
    public abstract ReadOnlySpan<byte> Bytes(int column);

    /// <summary>The number that a workbook stores in the cell, which needs no decimal mark.</summary>
    public virtual double? StoredNumber(int column) => null;

    /// <summary>The mark that a workbook's format shows beside that number.</summary>
    public virtual ObservationKind StoredMark(int column) => ObservationKind.Exact;

    public bool StartsWithDigit(int column) => Bytes(column) is [>= (byte)'0' and <= (byte)'9', ..];

    /// <summary>Blank, or NA and the like.</summary>
    public bool IsMissing(int column) =>
        !StartsWithDigit(column) && (IsBlank(column) || Numerals.IsMissing(Text(column)));

    public string Text(int column) => Trim(TextFile.DecodeNarrow(Bytes(column)));

    public bool IsBlank(int column) => Bytes(column) switch
    {
        [] => true,
        [> 32 and < 127, ..] => false,
        _ => Text(column).Length == 0,
    };

    public SampleRow Copy()
    {
        var cells = new string[Width];
        for (var column = 0; column < cells.Length; column++)
        {
            cells[column] = Text(column);
        }

        return new SampleRow(Line, cells);
    }

    public static string Trim(string text) => text.Trim(Padding);

    public abstract void Dispose();
}

/// <summary>Rows that are already split into cells, each a string, a double, a marked number or null.</summary>
internal sealed class CellCursor(IEnumerable<(long Line, object?[] Cells)> source) : RowCursor
{
    private readonly IEnumerator<(long Line, object?[] Cells)> rows = source.GetEnumerator();

    public override long Line => rows.Current.Line;

    public override int Width => rows.Current.Cells.Length;

    public override bool MoveNext() => rows.MoveNext();

    public override ReadOnlySpan<byte> Bytes(int column) =>
        Encoding.UTF8.GetBytes(Convert.ToString(Cell(column), CultureInfo.InvariantCulture) ?? "");

    public override double? StoredNumber(int column) =>
        Cell(column) is MarkedNumber marked ? marked.Value : Cell(column) as double?;

    public override ObservationKind StoredMark(int column) =>
        (Cell(column) as MarkedNumber)?.Kind ?? ObservationKind.Exact;

    public override void Dispose() => rows.Dispose();

    private object? Cell(int column) => column < Width ? rows.Current.Cells[column] : null;
}
