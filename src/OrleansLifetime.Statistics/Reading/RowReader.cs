using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Turns one row into observations, or refuses it by its line.</summary>
internal sealed class RowReader
{
    private readonly SourceTable table;
    private readonly Columns columns;
    private readonly bool censoredLeft;
    private readonly NumberCells numbers;
    private readonly TimeCells times;
    private readonly Ages? ages;
    private readonly StatusColumn? status;
    private readonly CellLookup<ObservationKind>? marks;
    private readonly RowExtras extras;

    public RowReader(SourceTable table, Columns columns, ReadOptions options, char decimalMark)
    {
        (this.table, this.columns, censoredLeft) = (table, columns, options.CensoredLeft);
        numbers = new NumberCells(table, decimalMark);
        ages = columns.From is null ? null : new Ages(table, columns, options);
        times = new TimeCells(table, columns.Times, numbers, ages?.Unit ?? options.Unit);
        status = columns.Status is { } statusColumn ? new StatusColumn(table, statusColumn, options) : null;
        marks = columns.Marks is { } markColumn
            ? new(markColumn, (mark, _) => StatusWords.KindOfMark(mark) ?? ObservationKind.Exact)
            : null;
        extras = new RowExtras(table, columns, numbers, Age);
    }

    /// <summary>There is a second where a failure and a suspension stand side by side.</summary>
    public (Observation First, Observation? Second) Read(RowCursor row)
    {
        table.RefuseMisshapen(row);
        ages?.Start(row);
        if (ages is not null || columns.Suspensions is not { } beside || row.IsMissing(beside))
        {
            var observation = columns.Time is { } time
                ? ReadTime(row, time)
                : ReadInterval(row, columns.Left!.Value, columns.Right!.Value);
            return (extras.AddTo(observation, row), null);
        }

        var suspension = Marked(row, beside, times.Read(row, beside), censoredLeft
            ? ObservationKind.LeftCensored
            : ObservationKind.RightCensored);
        if (row.IsMissing(columns.Time!.Value))
        {
            return (extras.AddTo(suspension, row), null);
        }

        return (columns.Count ?? columns.Weight ?? columns.Entry ?? columns.SeenBy) is { } shared
            ? throw table.Refuse(row.Line, $"it has both a failure and a suspension, and {table.Label(shared)} could "
                + "belong to either. Give each a row of its own.")
            : (ReadTime(row, columns.Time.Value), suspension);
    }

    /// <summary>Makes the checks that need every row, and says what the cells were taken to mean.</summary>
    public void Conclude(DataEcho echo)
    {
        echo.Note(status?.Conclude());
        ages?.Conclude(echo);
        times.Conclude(echo);
    }

    private Observation ReadTime(RowCursor row, int column)
    {
        if (ages is null)
        {
            return Marked(row, column, times.Read(row, column), status?.Read(row));
        }

        // A row of dates is one unit, whichever of its two ends is filled.
        var lastSeen = columns.Suspensions is { } withdrawn ? ages.Read(row, withdrawn) : null;
        var (age, hasEnded) = lastSeen is { } left && ages.Read(row, column) is null
            ? (left, false)
            : ages.ReadEnd(row, column);
        if (age > lastSeen)
        {
            throw table.Refuse(row.Line, $"the unit ended after the date in {table.Label(columns.Suspensions!.Value)}, "
                + "when it was last seen. Clear one of the two.");
        }

        if (hasEnded)
        {
            return Marked(row, column, (age, ObservationKind.Exact), status?.Read(row));
        }

        return status is null || row.IsMissing(columns.Status!.Value)
            || status.Read(row) == ObservationKind.RightCensored
            ? Observation.RightCensored(age)
            : throw table.Refuse(row.Line, $"the status says that the unit failed, but {table.Label(column)} has no "
                + "date. Fill it in, or correct the status.");
    }

    /// <summary>A mark and a status must agree, wherever a row has both.</summary>
    private Observation Marked(
        RowCursor row, int column, (double Time, ObservationKind Mark) cell, ObservationKind? stated)
    {
        var (time, marked) = cell;
        if (marks?.Read(row) is { } apart and not ObservationKind.Exact)
        {
            marked = marked == ObservationKind.Exact || marked == apart
                ? apart
                : throw table.Refuse(row.Line, $"the time {SourceTable.Quote(row.Text(column))} has the opposite mark "
                    + $"in {table.Label(columns.Marks!.Value)}. Correct one of them.");
        }

        var kind = stated ?? marked;
        if (marked != ObservationKind.Exact && kind != marked)
        {
            var advice = (marked, kind) is (ObservationKind.LeftCensored, ObservationKind.RightCensored)
                ? "If censored means below the limit, add --censored left; otherwise correct one of them."
                : columns.Marks is null ? "Correct one of them." : "Correct one of them, or add --marks none to go by "
                    + "the status alone.";
            throw table.Refuse(
                row.Line, $"the time {SourceTable.Quote(row.Text(column))} is marked as {DataEcho.Word(marked)}, but "
                    + $"its status says {DataEcho.Word(kind)}. {advice}");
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
        var (left, right) = (Age(row, leftColumn, -1), Age(row, rightColumn, 1));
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
            var (start, end) = (table.Argument(leftColumn), table.Argument(rightColumn));
            var asEntry = ages is null ? $"--entry {start} --time {end}" : $"--entry {start} --to {end}";
            throw table.Refuse(row.Line, $"the status says {DataEcho.Word(stated.Value)}, but the interval is {(double.IsInfinity(right) ? "open" : "closed")} on the right. "
                + $"If {table.Label(leftColumn)} is when observation began, use {asEntry}; to ignore the status, add "
                + "--status none.");
        }

        return new Observation(left, right);
    }

    /// <summary>An age with no mark, which is infinite with this sign where the cell leaves it open.</summary>
    private double Age(RowCursor row, int column, int openSign)
    {
        var open = openSign * double.PositiveInfinity;
        if (ages is not null && ages.Holds(column))
        {
            return ages.Read(row, column, mayPrecede: column == columns.Entry) ?? open;
        }

        if (row.IsMissing(column)
            || (!row.StartsWithDigit(column) && Numerals.InfinitySign(row.Text(column)) == openSign))
        {
            return open;
        }

        return times.Read(row, column) is (var age, ObservationKind.Exact)
            ? age
            : throw numbers.NotANumber(row, column);
    }
}
