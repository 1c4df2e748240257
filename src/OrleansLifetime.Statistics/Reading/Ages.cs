namespace OrleansLifetime.Statistics.Reading;

/// <summary>Turns the dates of a row into ages, counted from its start.</summary>
internal sealed class Ages
{
    // Databases write 9999-12-31 for an end that has not come.
    private static readonly long Never = new DateTime(9999, 1, 1).Ticks;

    private readonly SourceTable table;
    private readonly ReadOptions options;
    private readonly int from;
    private readonly bool[] holdsDates;
    private readonly DateCells dates;
    private readonly Moment? asOf;
    private (Moment Moment, long Line)? firstStart;
    private Moment start;
    private long stillRunning;

    public Ages(SourceTable table, Columns columns, ReadOptions options)
    {
        (this.table, this.options, from) = (table, options, columns.From!.Value);

        // An entry or a seen-by may be an age already.
        bool IsDated(int column) =>
            column == from || column == columns.Time || column == columns.Left || column == columns.Right
            || column == columns.Suspensions || (columns.Times.Contains(column) && HasDates(column));
        holdsDates = [.. Enumerable.Range(0, table.Width).Select(IsDated)];
        int[] dated = [.. Enumerable.Range(0, table.Width).Where(Holds)];
        var order = options.DateOrder ?? DateOrderSearch.Find(table, dated, options.AsOf);
        dates = new DateCells(table, order, options.DateOrder is not null);

        // Read apart, since how the user writes a date says nothing of how the file does.
        asOf = options.AsOf is { } text
            ? new DateCells(table, order, options.DateOrder is not null).Read(text, "--as-of")
            : null;
        var inYears = table.Sample.Exists(
            row => Numerals.Parse(row[from], '.') is { } number && DateCells.IsYear(number));
        Unit = options.Unit ?? (inYears ? TimeUnit.Year : TimeUnit.Day);
        bool LacksUnit(int column) => !Holds(column) && table.HasNumbers(column) && table.UnitOf(column) is null;
        if (options.Unit is null && !inYears && Array.FindAll(columns.Times, LacksUnit) is [var bare, ..])
        {
            throw table.Refuse($"{table.Label(bare)} holds ages with no unit, beside dates. Say what unit they are in, "
                + "as in --unit years.");
        }
    }

    public TimeUnit Unit { get; }

    public bool Holds(int column) => holdsDates[column];

    /// <summary>To be called for each row, before its ages are read.</summary>
    public void Start(RowCursor row)
    {
        start = dates.Read(row, from);
        firstStart ??= (start, row.Line);
        if (start.Kind == MomentKind.Year != (firstStart.Value.Moment.Kind == MomentKind.Year))
        {
            throw table.Refuse(row.Line, $"{Cell(row, from)} is not written as on {table.RowWord} "
                + $"{firstStart.Value.Line}. Give dates throughout, or years throughout.");
        }

        if (start.Kind == MomentKind.TimeOfDay && options.Unit is null)
        {
            throw table.Refuse(
                row.Line, $"{Cell(row, from)} is a time of day. Choose the unit of the ages, as in --unit minutes.");
        }
    }

    /// <summary>Null where the cell has no date.</summary>
    /// <param name="mayPrecede">Whether a date before the start is age zero, as for an observation that began before
    /// the unit did.</param>
    public double? Read(RowCursor row, int column, bool mayPrecede = false)
    {
        if (row.IsMissing(column) || dates.Read(row, column) is var moment && moment.Ticks >= Never)
        {
            return null;
        }

        if (moment.Kind != start.Kind)
        {
            throw table.Refuse(
                row.Line, $"{Cell(row, column)} and {Cell(row, from)} are written differently. {Alike(moment)}");
        }

        return moment.Ticks >= start.Ticks ? AgeAt(moment)
            : mayPrecede ? 0
            : throw table.Refuse(row.Line, $"{Cell(row, column)} is before {Cell(row, from)}. "
                + "Correct one of them, or swap --from and --to.");
    }

    /// <summary>The age at which a unit's life ended, or else its age on the day of --as-of.</summary>
    public (double Age, bool HasEnded) ReadEnd(RowCursor row, int column)
    {
        if (Read(row, column) is { } age)
        {
            // Were later failures kept while the survivors stop at --as-of, lives would seem shorter than they are.
            return asOf is { } last && IsComparable(last) && age >= AgeAt(last.Next)
                ? throw table.Refuse(row.Line, $"{Cell(row, column)} is after --as-of {options.AsOf}. "
                    + "Give the date up to which the file is complete.")
                : (age, true);
        }

        if (asOf is not { } now)
        {
            var example = start.Kind == MomentKind.Year ? "2024" : "2024-12-31";
            throw table.Refuse(row.Line, $"{table.Label(column)} has no date. If the unit was still running, say when "
                + $"that was known, as in --as-of {example}.");
        }

        if (!IsComparable(now))
        {
            throw table.Refuse(
                row.Line, $"--as-of {options.AsOf} and {Cell(row, from)} are written differently. {Alike(now)}");
        }

        stillRunning++;
        return now.Ticks >= start.Ticks
            ? (AgeAt(now), false)
            : throw table.Refuse(
                row.Line, $"{Cell(row, from)} is after --as-of {options.AsOf}. Give a later date, or remove the row.");
    }

    public void Conclude(DataEcho echo)
    {
        var running = stillRunning > 0
            ? $"; {NumberText.Count(stillRunning, "row")} with no end ran until {options.AsOf}"
            : "";
        echo.Note($"Counted ages in {Unit.Name}{running}.");
        dates.Notes.ToList().ForEach(echo.Note);
        if (dates.MayStartWithYear is { } doubtful)
        {
            echo.Warn($"Dates such as {SourceTable.Quote(doubtful)} were taken as day, month, year. "
                + "If so, add --date-order dmy; if the year comes first, --date-order ymd.");
        }
    }

    /// <summary>A plain day for --as-of serves dates that have zones too, as its midnight in UTC.</summary>
    private bool IsComparable(Moment moment) =>
        moment.Kind == start.Kind || (moment.IsWholeDay && start.Kind == MomentKind.DateWithZone);

    private double AgeAt(Moment moment) => (moment.Ticks - start.Ticks) / (Unit.Seconds * TimeSpan.TicksPerSecond);

    private string Alike(Moment moment) =>
        moment.Kind == MomentKind.DateWithZone || start.Kind == MomentKind.DateWithZone
        ? "Give both a time zone, or neither."
        : "Give both as dates, or both as years.";

    /// <summary>Numbers are dates only where the starts are numbers too, and of their size.</summary>
    private bool HasDates(int column)
    {
        const double NearStart = 0.5;
        var origin = table.Sample.Select(row => Numerals.Parse(row[from], '.'))
            .FirstOrDefault(number => number is not null);
        var cell = table.Rows().Where(row => !row.IsMissing(column) && !row.Copy().IsEmpty)
            .Select(row => row.Text(column)).FirstOrDefault() ?? "";
        return Dates.IsDate(cell) || Math.Abs((Numerals.Parse(cell, '.') / origin ?? 0) - 1) < NearStart;
    }

    private string Cell(RowCursor row, int column) => $"{SourceTable.Quote(row.Text(column))} in {table.Label(column)}";
}
