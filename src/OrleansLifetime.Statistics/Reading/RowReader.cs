using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Turns one row into an observation, or refuses it by its line.</summary>
internal sealed class RowReader(SourceTable table, Columns columns, char decimalMark, StatusColumn? status)
{
    public Observation Read(RowCursor row)
    {
        for (var column = table.Width; column < row.Width; column++)
        {
            if (!row.IsBlank(column))
            {
                throw table.Refuse(row.Line, $"it has {row.Copy().Width} cells, but the table has {NumberText.Count(table.Width, "column")}. "
                    + "Name every column in the header, and put quotes around a cell that holds the separator.");
            }
        }

        if (table.IsSpaced && row.Width < table.Width)
        {
            throw table.Refuse(row.Line, $"it has {NumberText.Count(row.Width, "cell")}, but the table has {table.Width} columns, and spaces do not show which is empty. "
                + "Write NA in empty cells and keep spaces out of names, or separate the columns with commas.");
        }

        var observation = columns.Time is { } time ? ReadTime(row, time) : ReadInterval(row, columns.Left!.Value, columns.Right!.Value);
        if (columns.Count is { } count)
        {
            observation = observation with { Count = ReadCount(row, count) };
        }

        return columns.Entry is { } entry && !row.IsBlank(entry) ? WithEntry(observation, Number(row, entry), row) : observation;
    }

    private Observation ReadTime(RowCursor row, int column)
    {
        var marked = ObservationKind.Exact;
        if (!TryPlain(row, column, out var time))
        {
            (var number, marked) = Numerals.SplitCensoringMark(row.Text(column));
            time = Numerals.Parse(number, decimalMark) ?? throw NotANumber(row, column);
        }

        var kind = status?.Read(row) ?? marked;
        if (marked != ObservationKind.Exact && kind != marked)
        {
            throw table.Refuse(row.Line, $"the time {SourceTable.Quote(row.Text(column))} is marked as {DataEcho.Word(marked)}, but its status says {DataEcho.Word(kind)}. Correct one of them.");
        }

        return kind switch
        {
            ObservationKind.Exact => Observation.Exact(time),
            ObservationKind.RightCensored => Observation.RightCensored(time),
            ObservationKind.LeftCensored => Observation.LeftCensored(time),
            ObservationKind.IntervalCensored => throw table.Refuse(row.Line, "an interval-censored row needs two times. Give them in columns named left and right."),
        };
    }

    private Observation ReadInterval(RowCursor row, int leftColumn, int rightColumn)
    {
        var (left, right) = (End(row, leftColumn, -1), End(row, rightColumn, 1));
        if (double.IsInfinity(left) && double.IsInfinity(right))
        {
            throw table.Refuse(row.Line, $"both {table.Label(leftColumn)} and {table.Label(rightColumn)} are open, so the row says nothing. Fill one in or remove the row.");
        }

        if (left > right)
        {
            throw table.Refuse(row.Line, $"the interval ends at {NumberText.Exact(right)}, before it starts at {NumberText.Exact(left)}. Correct it; for a unit still running, leave the end empty.");
        }

        var stated = status?.Read(row);
        if (stated == ObservationKind.RightCensored && left == right)
        {
            return Observation.RightCensored(left);
        }

        if (stated is not null && stated == ObservationKind.RightCensored != double.IsInfinity(right))
        {
            throw table.Refuse(row.Line, $"the status says {DataEcho.Word(stated.Value)}, but the interval is {(double.IsInfinity(right) ? "open" : "closed")} on the right. "
                + $"If {table.Label(leftColumn)} is when observation began, use --entry {table.Argument(leftColumn)} --time {table.Argument(rightColumn)}; to ignore the status, add --status none.");
        }

        return new Observation(left, right);
    }

    private double End(RowCursor row, int column, int openSign)
    {
        if (row.IsBlank(column))
        {
            return openSign * double.PositiveInfinity;
        }

        if (TryPlain(row, column, out var end))
        {
            return end;
        }

        var text = row.Text(column);
        return Numerals.IsMissing(text) || Numerals.InfinitySign(text) == openSign ? openSign * double.PositiveInfinity : Number(row, column);
    }

    private int ReadCount(RowCursor row, int column) => Number(row, column) is >= 0 and <= int.MaxValue and var count && double.IsInteger(count)
        ? (int)count
        : throw table.Refuse(row.Line, $"the count {SourceTable.Quote(row.Text(column))} must be a whole number from 0 to {int.MaxValue}. If {table.Label(column)} is no count, add --count none.");

    private Observation WithEntry(Observation observation, double entry, RowCursor row)
    {
        var leftCensored = observation.Kind == ObservationKind.LeftCensored || (observation.Left == 0 && entry > 0 && double.IsFinite(observation.Right));
        if (entry >= observation.Right || (entry > observation.Left && !leftCensored))
        {
            var time = entry >= observation.Right ? observation.Right : observation.Left;
            return time == 0 && entry == 0 ? observation : throw table.Refuse(
                row.Line, $"the entry, {NumberText.Exact(entry)}, is not before the time, {NumberText.Exact(time)}. Both are ages of the unit; correct one, or add --entry none.");
        }

        return observation with { Entry = entry, Left = leftCensored ? entry : observation.Left };
    }

    private double Number(RowCursor row, int column) =>
        TryPlain(row, column, out var value) ? value : Numerals.Parse(row.Text(column), decimalMark) ?? throw NotANumber(row, column);

    private bool TryPlain(RowCursor row, int column, out double value)
    {
        var stored = row.StoredNumber(column);
        value = stored ?? 0;
        return stored is not null || Numerals.TryParsePlain(row.Bytes(column), decimalMark, out value);
    }

    private InputException NotANumber(RowCursor row, int column)
    {
        var text = row.Text(column);
        var where = table.Header is null && table.Width == 1 ? "" : $" in {table.Label(column)}";
        var cause = text switch
        {
            "" => $"the value{where} is empty. Fill it in or remove the row.",
            _ when Numerals.IsNumber(text) => $"{SourceTable.Quote(text)}{where} does not suit the decimal {(decimalMark == '.' ? "point" : "comma")} in use. Write all numbers in one way.",
            [.., '*'] when Numerals.IsNumber(text[..^1]) => $"{SourceTable.Quote(text)}{where} is not a number. For a unit still running, write {text[..^1]}+.",
            _ when DateTime.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out _) && text.AsSpan().ContainsAny("-/:") =>
                $"{SourceTable.Quote(text)}{where} is a date or a time of day. Give each unit's age as a plain number, such as hours.",
            _ => $"{SourceTable.Quote(text)}{where} is not a finite number. Correct it or remove the row.",
        };
        return table.Refuse(row.Line, cause);
    }
}
