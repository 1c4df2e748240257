using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Reads a cell as a number, or refuses it by its line.</summary>
internal sealed class NumberCells(SourceTable table, char decimalMark)
{
    public char DecimalMark => decimalMark;

    public double Read(RowCursor row, int column) =>
        TryPlain(row, column, out var value)
            ? value
            : Numerals.Parse(row.Text(column), decimalMark) ?? throw NotANumber(row, column);

    /// <param name="advice">What else to do about a number that is no count.</param>
    public int ReadCount(RowCursor row, int column, string advice) =>
        Read(row, column) is >= 0 and <= Observation.MostUnits and var count && double.IsInteger(count)
        ? (int)count
        : throw table.Refuse(row.Line, $"the count {SourceTable.Quote(row.Text(column))} must be a whole number from 0 "
            + $"to {Observation.MostUnits}. {advice}");

    /// <summary>The common case, which allocates nothing.</summary>
    public bool TryPlain(RowCursor row, int column, out double value)
    {
        var stored = row.StoredNumber(column);
        value = stored ?? 0;
        return stored is not null || Numerals.TryParsePlain(row.Bytes(column), decimalMark, out value);
    }

    public InputException NotANumber(RowCursor row, int column) => NotANumber(row.Text(column), row.Line, column);

    public InputException NotANumber(string text, long line, int column)
    {
        var where = table.Header is null && table.Width == 1 ? "" : $" in {table.Label(column)}";
        var cell = SourceTable.Quote(text) + where;
        var cause = text switch
        {
            "" => $"the value{where} is empty. Fill it in or remove the row.",
            _ when Numerals.Parse(Quantity.NumberIn(text), decimalMark) is null
                && Numerals.IsNumber(Quantity.NumberIn(text)) =>
                $"{cell} does not suit the decimal {(decimalMark == '.' ? "point" : "comma")} in use. "
                    + "Write all numbers in one way.",
            [.., '*' or 'S'] when Numerals.IsNumber(text[..^1].TrimEnd()) =>
                $"{cell} is not a number. For a unit still running, write {text[..^1].TrimEnd()}+.",
            _ when Dates.IsDate(text) =>
                $"{cell} is a date. For ages from dates, name the column where they start with --from, and where they "
                    + "end with --to.",
            _ => $"{cell} is not a finite number. Correct it or remove the row.",
        };
        return table.Refuse(line, cause);
    }
}
