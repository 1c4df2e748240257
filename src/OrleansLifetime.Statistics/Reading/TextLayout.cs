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

        if (lines.Sum(line => (long)line[0].Length) > options.Limits.SampleLength)
        {
            throw new InputException($"The lines of {sourceName} are too long to read here. Give each unit a line, leave out unused columns, or work locally.");
        }

        if (options.Time == ReadOptions.All && !options.IsNevadaChart)
        {
            return PastedList.Open(sourceName, Lines, lines);
        }

        if (lines[0][0].Trim('"').ToLowerInvariant() is ['s', 'e', 'p', '=', > ' ' and < '\u007F' and not '"' and var declared, ..])
        {
            return Delimited(declared);
        }

        var tables = Separators.Where(separator => lines.Exists(line => line[0].Contains(separator))).Select(Delimited).ToList();
        if (options.IsNevadaChart)
        {
            return tables.Find(table => table.Header is not null) ?? Spaced();
        }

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
        if (HasNamedColumns(spaced) && IsHeaderOfWords(spaced) && Mostly(spaced, row => row.Width >= 2))
        {
            return spaced;
        }

        if (!options.HasColumns && PastedList.Resembles(lines))
        {
            PastedList.RefuseIfColumns(sourceName, lines);
            return PastedList.Open(sourceName, Lines, lines);
        }

        tables.Add(spaced);
        return tables.Find(table => Mostly(table, row => row.Width >= 2 && row.HasValue))?.WithHeaderAsTitle()
            ?? column;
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
        return known >= 2 * ColumnNames.ExactScore || (!isTitle && table.Sample.Exists(row => row.HasValue));
    }

    /// <summary>
    /// Words above numbers may be a title. A header has known names, or else one name to a column and no grammar.
    /// </summary>
    private bool IsHeaderOfWords(SourceTable spaced)
    {
        const int LongestSymbol = 3;
        var names = spaced.Header!.Cells;
        if (2 * names.Count(name => options.Names(name) || ColumnNames.Score(name) > 1) >= names.Length)
        {
            return true;
        }

        static bool IsSymbol(string name) =>
            name.Length <= LongestSymbol || name.Skip(1).Any(letter => !char.IsLower(letter));
        var isSentence = names.Any(name =>
            name.ToLowerInvariant() is "of" or "the" or "in" or "for" or "and" or "data" or "table"
                || name.AsSpan().ContainsAny(":,;"));
        var looksLikeNames = names.Any(name => ColumnNames.RoleOf(name) is ColumnRole.Status or ColumnRole.Count)
            || 2 * names.Count(IsSymbol) >= names.Length;
        return Mostly(spaced, row => row.Width == names.Length)
            && (names.Any(options.Names) || (looksLikeNames && !isSentence));
    }

    /// <summary>With no name above it, 112,5 may as well be a time and a count.</summary>
    private bool IsOneColumn(SourceTable column)
    {
        // With no header, 12 s may as well be a time and a status, and 12,5 kg a time and a load.
        if (Mostly(column, row =>
            Quantity.Of(row[0]) is { IsKnown: true } && (column.Header is not null || row[0] is not [.., ' ', _]))
            && (column.Header is not null || !Mostly(column, row => row[0].Contains(',')))
            && column.Header?[0].ToLowerInvariant().Contains("stat", StringComparison.Ordinal) != true)
        {
            return true;
        }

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
