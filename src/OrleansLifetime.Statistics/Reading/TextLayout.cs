using System.Text;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Works out whether a text file is a table, one column or a list of numbers, and what separates its cells.</summary>
internal sealed class TextLayout(Stream stream, string sourceName, Encoding? wideEncoding, ReadOptions options)
{
    private const int SampleLines = 200;

    /// <summary>In order of trust: a comma is the likeliest to stand inside a cell.</summary>
    private const string Separators = "\t;|,";

    public SourceTable Detect()
    {
        var lines = Lines().Select(line => new SampleRow(line.Number, [line.Text])).Where(row => !row.IsEmpty).Take(SampleLines).ToList();
        if (lines.Count == 0)
        {
            throw new InputException($"{sourceName} is empty: there are no data to read.");
        }

        if (options.Time == ReadOptions.All)
        {
            return PastedList.Open(sourceName, Lines, lines);
        }

        if (lines[0][0].Trim('"').ToLowerInvariant() is ['s', 'e', 'p', '=', > ' ' and < '\u007F' and not '"' and var declared, ..])
        {
            return Delimited(declared);
        }

        var tables = Separators.Where(separator => lines.Exists(line => line[0].Contains(separator))).Select(Delimited).ToList();
        if (tables.Find(HasNamedColumns) is { } named)
        {
            return named;
        }

        var column = Delimited(CsvCursor.WholeLines);
        if (IsOneColumn(column))
        {
            return column;
        }

        var spaced = Spaced();
        if (spaced.Header is { } header && HasNamedColumns(spaced) && 2 * header.Cells.Count(cell => options.Names(cell) || ColumnNames.Score(cell) > 0) >= header.Width
            && Mostly(spaced, row => row.Width >= 2))
        {
            return spaced;
        }

        if (!options.HasColumns && PastedList.Resembles(lines))
        {
            PastedList.RefuseIfColumns(sourceName, lines);
            return PastedList.Open(sourceName, Lines, lines);
        }

        tables.Add(spaced);
        return tables.Find(table => Mostly(table, row => row.Width >= 2 && row.HasNumber))?.WithHeaderAsTitle() ?? column;
    }

    private static bool Mostly(SourceTable table, Func<SampleRow, bool> holds) => table.Sample.Count > 0 && 2 * table.Sample.Count(holds) >= table.Sample.Count;

    /// <summary>Not so if the header is a title over a block of numbers.</summary>
    private bool HasNamedColumns(SourceTable table)
    {
        if (table.Header is not { Cells.Length: >= 2 } header)
        {
            return false;
        }

        var known = Heading.KnownNames(header, options);
        var isTitle = Mostly(table, row => row.Width >= Math.Max(PastedList.LeastWidth, header.Width + 2) && row.Cells.All(cell => cell.Length == 0 || Numerals.IsTime(cell)));
        return known >= 2 * ColumnNames.ExactScore || (!isTitle && table.Sample.Exists(row => row.HasNumber));
    }

    /// <summary>With no name above it, 112,5 may as well be a time and a count.</summary>
    private bool IsOneColumn(SourceTable column)
    {
        if (!Mostly(column, row => Numerals.IsTime(row[0])) || (column.Header is null && PastedList.HoldsSeveral(column.Sample[0][0]) && !Numerals.IsTime(column.Sample[0][0])))
        {
            return false;
        }

        var named = column.Header is { } header && Heading.KnownNames(header, options) >= ColumnNames.ExactScore;
        var pairs = column.Sample.Select(row => row[0].Split(',', ' ')).Where(parts => parts.Length > 1 && parts[1] != "+").ToList();
        return pairs.Count == 0 || named || (options.DecimalMark is not null && (column.Header is not null || !options.HasColumns))
            || pairs.Exists(parts => parts[1] is ['0', >= '0' and <= '9', ..])
            || (column.Header is not null && !pairs.TrueForAll(parts => parts[1] is "0" or "1" or "2"));
    }

    private SourceTable Delimited(char separator)
    {
        RowCursor Open(bool strict) => new CsvCursor(stream, sourceName, wideEncoding, separator, strict);
        var sample = SampleRow.Take(Open(strict: false));
        return new SourceTable(sourceName, () => Open(strict: true), sample, Heading.Find(sample, options)) { Separator = separator == CsvCursor.WholeLines ? null : separator };
    }

    private SourceTable Spaced()
    {
        RowCursor Open() => new CellCursor(Lines().Select(line => (line.Number, line.Text is ['#', ' ', ..] ? [line.Text] : SplitAtSpaces(line.Text))));
        var sample = SampleRow.Take(Open());
        return new SourceTable(sourceName, Open, sample, Heading.Find(sample, options)) { IsSpaced = true };
    }

    private static object?[] SplitAtSpaces(string line) => [.. line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Select(cell => cell.Trim('"'))];

    private IEnumerable<(long Number, string Text)> Lines()
    {
        using var cursor = new CsvCursor(stream, sourceName, wideEncoding, CsvCursor.WholeLines, strict: false);
        while (cursor.MoveNext())
        {
            yield return (cursor.Line, cursor.RawText);
        }
    }
}
