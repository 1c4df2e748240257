using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Reads cells as times in one unit. Units are converted only to one that the user has chosen.</summary>
internal sealed class TimeCells
{
    private const string Choose = "Choose one unit for all the times, as in --unit days.";

    private readonly SourceTable table;
    private readonly NumberCells numbers;
    private readonly TimeUnit? wanted;
    private readonly TimeColumn?[] states;
    private Sighting? first;
    private Sighting? shortClock;

    /// <param name="wanted">Null to take the times as they stand.</param>
    public TimeCells(SourceTable table, IEnumerable<int> columns, NumberCells numbers, TimeUnit? wanted)
    {
        (this.table, this.numbers, this.wanted, states) = (table, numbers, wanted, new TimeColumn?[table.Width]);
        foreach (var column in columns)
        {
            states[column] = new TimeColumn(column, table.UnitOf(column));
        }
    }

    /// <summary>The time, and what a mark such as the + of 12+ says of it.</summary>
    public (double Time, ObservationKind Mark) Read(RowCursor row, int column)
    {
        var state = states[column]!;
        if (numbers.TryPlain(row, column, out var plain))
        {
            return (Bare(plain, state), row.StoredMark(column));
        }

        var cell = row.Text(column);
        var (text, mark) = Numerals.SplitCensoringMark(cell);
        if (Numerals.Parse(text, numbers.DecimalMark) is { } number)
        {
            return (Bare(number, state), mark);
        }

        var quantity = Quantity.Parse(text, numbers.DecimalMark) ?? throw numbers.NotANumber(row, column);
        return (WithUnit(new Sighting(quantity, cell, row.Line), state), mark);
    }

    /// <summary>Checks the columns against each other, and says what unit the times are in.</summary>
    public void Conclude(DataEcho echo)
    {
        var used = states.OfType<TimeColumn>().Where(state => state.HasBare || state.First is not null).ToList();
        var stated = used.Where(state => state.Unit is not null).DistinctBy(state => state.Unit).ToList();
        if (wanted is null && stated is [var one, var other, ..])
        {
            var doubt = $"{table.Label(one.Column)} is in {one.Unit}, but {table.Label(other.Column)} is in "
                + $"{other.Unit}.";
            echo.Warn(first is null
                ? $"{doubt} They were read as they stand. {Choose}"
                : throw table.Refuse($"{doubt} {Choose}"));
        }

        foreach (var state in used.Where(state => state is { HasBare: true, Named: null, Converted: true }))
        {
            echo.Warn($"{table.Label(state.Column)} has numbers with no unit among other units. "
                + $"They were taken as {wanted!.Name}.");
        }

        if (shortClock is { Text: var clock })
        {
            echo.Warn($"Times such as {SourceTable.Quote(clock)} were taken as hours and minutes. "
                + "If they are minutes and seconds, put (mm:ss) after the column's name.");
        }

        if (wanted is not null && used.Count > 0)
        {
            var converted = used.Where(state => state.Converted || (state.HasBare && (state.Named ?? wanted) != wanted))
                .ToList();
            var labels = SourceTable.Join(converted.Select(state => table.Label(state.Column)));
            echo.Note(
                converted.Count > 0 ? $"Converted {labels} to {wanted.Name}." : $"Took the numbers as {wanted.Name}.");
        }
        else if (first is { Quantity: var quantity, Text: var text })
        {
            echo.Note($"Took times such as {SourceTable.Quote(text)} as {NumberText.Exact(quantity.Value)}, all in "
                + "that unit.");
        }
    }

    private double Bare(double value, TimeColumn state)
    {
        // Zero is the same in every unit.
        if (!state.HasBare && value != 0)
        {
            state.HasBare = true;
            RefuseBareAmongUnits(state);
        }

        return wanted is not null && state.Named is { } named ? wanted.Convert(value, named) : value;
    }

    private double WithUnit(Sighting seen, TimeColumn state)
    {
        var quantity = seen.Quantity;
        first ??= seen;
        if (state.First is null)
        {
            state.First = seen;
            RefuseBareAmongUnits(state);
        }

        if (wanted is not null)
        {
            if (quantity.Form == QuantityForm.ShortClock && !table.Shows(state.Column, "h:m"))
            {
                var isStopwatch = table.Shows(state.Column, "m:s");
                quantity = isStopwatch ? quantity with { Value = quantity.Value / TimeUnit.Minute.Seconds } : quantity;
                shortClock ??= isStopwatch ? null : seen;
            }

            state.Converted |= quantity.Time != wanted;
            return wanted.Convert(quantity.Value, quantity.Time ?? throw table.Refuse(
                seen.Line, $"{Cell(seen, state)} cannot be converted to {wanted.Name}. Spell out its unit of time, or "
                    + "leave out --unit if it is no time."));
        }

        if (quantity.Form != QuantityForm.OneUnit)
        {
            throw table.Refuse(seen.Line, $"{Cell(seen, state)} is a duration. {Choose}");
        }

        if (quantity.Unit == first.Quantity.Unit)
        {
            return quantity.Value;
        }

        var advice = (quantity.Time, first.Quantity.Time) is (not null, not null)
            ? Choose
            : "Write all the times in one unit, or spell the units out and add --unit.";
        throw table.Refuse(seen.Line, $"{Cell(seen, state)} has another unit than {SourceTable.Quote(first.Text)} on "
            + $"{table.RowWord} {first.Line}. {advice}");
    }

    /// <summary>Among plain numbers, a letter may be a slip or a mark as well as a unit.</summary>
    private void RefuseBareAmongUnits(TimeColumn state)
    {
        if (state is not { HasBare: true, First: { Quantity: var quantity } seen })
        {
            return;
        }

        if (quantity.Time is null)
        {
            throw numbers.NotANumber(seen.Text, seen.Line, state.Column);
        }

        if (wanted is null && quantity.Time != state.Named)
        {
            var orMark = seen.Text is [.., >= '0' and <= '9', 's']
                ? $" If the s marks a unit still running, write {seen.Text[..^1]}+."
                : "";
            throw table.Refuse(seen.Line, $"{Cell(seen, state)} has a unit, but other times there have none. "
                + $"Say which unit those are in, as in --unit days.{orMark}");
        }
    }

    private string Cell(Sighting seen, TimeColumn state) =>
        $"{SourceTable.Quote(seen.Text)} in {table.Label(state.Column)}";

    private sealed record Sighting(Quantity Quantity, string Text, long Line);

    /// <param name="Named">The unit that the heading gives.</param>
    private sealed record TimeColumn(int Column, TimeUnit? Named)
    {
        public bool HasBare { get; set; }

        public bool Converted { get; set; }

        public Sighting? First { get; set; }

        public string? Unit => First?.Quantity.Unit ?? Named?.Name;
    }
}
