namespace OrleansLifetime.Statistics.Reading;

/// <summary>A file's decimal mark. It comes from the file and never from the locale, so every machine reads the same numbers.</summary>
/// <param name="Note">For the echo, where the mark is a comma or rests on convention.</param>
internal sealed record DecimalMark(char Mark, string? Note = null)
{
    /// <summary>The first number that only one mark can read decides; 1,250 and 1.250 decide nothing.</summary>
    /// <param name="counts">Those of the numeric columns that hold whole numbers.</param>
    public static DecimalMark Find(SourceTable table, int[] numeric, int[] counts, char? stated)
    {
        if (stated is { } mark)
        {
            return new DecimalMark(mark);
        }

        (string Text, long Line, int Column)? doubtful = null;
        var columnsWithTensOrHundreds = new bool[table.Width];
        foreach (var row in numeric.Length > 0 ? table.Rows() : [])
        {
            foreach (var column in numeric)
            {
                var bytes = row.Bytes(column);
                if (!bytes.ContainsAny((byte)'.', (byte)','))
                {
                    var beforeUnit = bytes.IndexOf((byte)' ') is > 1 and var space && bytes[^1] >= 'A'
                        ? bytes[..space]
                        : bytes;
                    columnsWithTensOrHundreds[column] |= beforeUnit.Length is 2 or 3
                        && char.IsAsciiDigit((char)bytes[1]);
                }
                else if (row.StoredNumber(column) is null)
                {
                    var text = Quantity.NumberIn(Numerals.SplitCensoringMark(row.Text(column)).Number);
                    switch (Numerals.Parse(text, '.'), Numerals.Parse(text, ','))
                    {
                        case (not null, null):
                            return new DecimalMark('.');
                        case (null, not null):
                            return new DecimalMark(',', text.Contains(',') ? "Took commas as decimal marks." : "Took points as thousands marks.");
                        case (not null, not null):
                            doubtful ??= (text, row.Line, column);
                            break;
                    }
                }
            }
        }

        return doubtful is var (example, line, where)
            ? ByConvention(table, example, line, columnsWithTensOrHundreds[where], counts.Contains(where))
            : new DecimalMark('.');
    }

    /// <param name="amongHundreds">Whether the column also has numbers such as 850, beside which a mark is likely to be for thousands.</param>
    private static DecimalMark ByConvention(SourceTable table, string example, long line, bool amongHundreds, bool isCount)
    {
        char? mark = (table.Separator, Comma: example.Contains(',')) switch
        {
            (',', false) => '.',
            (',', true) when amongHundreds || isCount => '.',
            (';', true) when !amongHundreds && !isCount => ',',
            (not ';', false) when !amongHundreds && !isCount => '.',
            _ => null,
        };
        string ReadWith(char decimalMark) => NumberText.Exact(Numerals.Parse(example, decimalMark)!.Value);
        return mark is { } usual
            ? new DecimalMark(usual, table.Separator == ',' && !example.Contains(',') ? null
                : $"Took '{example}' as {ReadWith(usual)}; --decimal {(usual == '.' ? "comma" : "point")} would make it {ReadWith(usual == '.' ? ',' : '.')}.")
            : throw table.Refuse(line, $"'{example}' may be {ReadWith('.')} or {ReadWith(',')}, and no other number settles it. Add --decimal point for the first, or --decimal comma for the second.");
    }
}
