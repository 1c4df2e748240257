using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>
/// A warranty chart: a row for each shipment, with its period, its units, and its returns by calendar period. A return
/// in the k-th period after shipment failed in (k − 1, k], and the rest ran on to the row's last period.
/// </summary>
internal sealed class NevadaChart
{
    /// <summary>The first column of returns.</summary>
    public const int FirstPeriod = 2;

    private readonly SourceTable table;
    private readonly DataEcho echo;
    private readonly int labelColumn;
    private readonly int shippedColumn;
    private readonly int mostRows;
    private readonly int[] periods;
    private readonly NumberCells numbers;

    public NevadaChart(SourceTable table, ReadOptions options)
    {
        if (options.HasColumns || options is not { Unit: null, Failed.Count: 0, CensoredLeft: false, AsOf: null })
        {
            throw table.Refuse("--layout nevada gives every column its meaning, and counts time in the chart's "
                + "periods. Leave out the options for columns and units.");
        }

        (this.table, echo, mostRows) = (table, new DataEcho(table, null), options.Limits.Rows);
        var shippedFirst = ColumnNames.SuggestsShipped(table.NameOf(0))
            && !ColumnNames.SuggestsShipped(table.NameOf(1));
        (labelColumn, shippedColumn) = shippedFirst ? (1, 0) : (0, 1);
        periods = [.. Enumerable.Range(0, table.Width).Skip(FirstPeriod).Where(IsPeriod)];
        if (table.Header is null || periods.Length == 0)
        {
            throw table.Refuse("a Nevada chart needs a header, and columns for the period of shipment, the units "
                + "shipped, and the returns in each later period.");
        }

        int[] counts = [shippedColumn, .. periods];
        var decimalMark = DecimalMark.Find(table, counts, counts, options.DecimalMark);
        numbers = new NumberCells(table, decimalMark.Mark);
        echo.Note(decimalMark.Note);
    }

    /// <summary>Its header may be all numbers or dates, so it is known as the row above the first shipment.</summary>
    public static Heading HeadingOf(List<SampleRow> sample)
    {
        bool IsHeader(SampleRow row) =>
            row is { IsComment: false, Width: > FirstPeriod } && !Numerals.IsNumber(row[0])
                && !Numerals.IsNumber(row[1]);
        var first = sample.FindIndex(
            Math.Max(0, sample.FindIndex(IsHeader)), row => Numerals.IsNumber(row[0]) || Numerals.IsNumber(row[1]));

        // A row of units has the same word above every period.
        static bool NamesPeriods(SampleRow row) =>
            row.Cells[FirstPeriod..] is var periods && (periods.Length == 1 || periods.Distinct().Count() > 1);
        var header = first > 0 ? sample.FindLastIndex(first - 1, row => IsHeader(row) && NamesPeriods(row)) : -1;
        return header < 0 ? new Heading(0, null) : new Heading(first, sample[header]);
    }

    public DataSet Read()
    {
        var shipments = table.Rows().Where(row => !echo.Skips(row.Copy())).Select(ReadShipment).ToList();
        var returns = periods.Select(table.NameOf).ToList();
        RefuseOtherThanPeriods(returns, shipments);
        var places = Periods.Place(shipments.ConvertAll(shipment => shipment.Label), returns) ?? ByStaircase(shipments);

        // Returns in the period of shipment itself cannot lie in (−1, 0].
        if (shipments.Zip(places, (shipment, place) => shipment.Returns.ElementAtOrDefault(place) > 0).Contains(true))
        {
            places = Array.ConvertAll(places, place => place - 1);
            echo.Warn("Units came back in the period in which they were shipped, so that period was counted as the "
                + "first, and the next as the second.");
        }

        var collector = new RowCollector(table, echo, mostRows);
        var group = collector.Group(null, 0);
        var lastPeriod = shipments.Max(shipment => shipment.LastFilled);
        foreach (var (shipment, place) in shipments.Zip(places))
        {
            foreach (var observation in Observations(shipment, place, lastPeriod)
                .Where(observation => observation.Count > 0))
            {
                collector.Add(group, observation, shipment.Line);
            }
        }

        if (shipments.Find(shipment => shipment.LastFilled >= 0 && shipment.LastFilled < lastPeriod) is { } shorter)
        {
            echo.Warn($"Some rows, such as {SourceTable.Quote(shorter.Label)}, end before the chart does, so their "
                + "units were followed only that far. If an empty cell means no returns, write 0.");
        }

        echo.Rows = shipments.Count;
        var others = Enumerable.Range(0, table.Width).Skip(FirstPeriod).Except(periods)
            .Where(column => table.NameOf(column).Length > 0).ToList();
        var ignored = others.Count > 0 ? $"; ignored {SourceTable.Join(others.Select(table.Label))}" : "";
        echo.Note($"Took the units shipped from {table.Label(shippedColumn)}, and returns from "
            + $"{table.Label(periods[0])} to {table.Label(periods[^1])}{ignored}. Times are periods since shipment.");
        return collector.Build();
    }

    /// <summary>Not a total, and not a column of remarks.</summary>
    private bool IsPeriod(int column) => !ColumnNames.Words(table.NameOf(column)).Any(ColumnNames.IsSummary)
        && (table.HasNumbers(column)
            || (table.NameOf(column).Length > 0 && table.Sample.TrueForAll(row => Numerals.IsMissing(row[column]))));

    private Shipment ReadShipment(RowCursor row)
    {
        table.RefuseMisshapen(row);
        var label = row.Text(labelColumn);
        if (ColumnNames.IsSummary(label))
        {
            throw table.Refuse(
                row.Line, $"{SourceTable.Quote(label)} marks a summary of other rows, not a shipment. Remove the row.");
        }

        int Count(int column) =>
            numbers.ReadCount(row, column, "A Nevada chart has the period of shipment, the units shipped, and then the "
                + "returns.");
        var shipment = new Shipment(row.Line, label, Count(shippedColumn),
            [.. periods.Select(column => row.IsMissing(column) ? (int?)null : Count(column))])
        {
            Unknown = Array.ConvertAll(periods, column => row.IsMissing(column) && row.Text(column).Length > 1),
        };
        return shipment.Returned <= shipment.Units ? shipment : throw table.Refuse(
            row.Line, $"{NumberText.Count(shipment.Returned, "unit")} came back, of {NumberText.Count(shipment.Units)} "
                + "shipped. Give each period's own returns, not running totals.");
    }

    /// <summary>
    /// A column of totals or of survivors would count as more returns, and a period left out would shorten the lives.
    /// </summary>
    private void RefuseOtherThanPeriods(List<string> labels, List<Shipment> shipments)
    {
        static bool EndsInSummary(Shipment shipment) =>
            shipment.Returns[^1] is { } last && (2L * last == shipment.Returned || shipment.Returned == shipment.Units);
        var areCalendar = labels.Exists(Periods.IsPeriod);
        var hasSummary = shipments.Count > 1 && shipments.TrueForAll(EndsInSummary)
            && shipments.Exists(shipment => shipment.Returned > 0);
        var lastIfSummary = hasSummary ? labels.Count - 1 : -1;
        var stranger = areCalendar ? labels.FindIndex(label => !Periods.IsPeriod(label)) : lastIfSummary;
        if (stranger >= 0)
        {
            throw table.Refuse($"{table.Label(periods[stranger])} does not look like a period of returns. "
                + "Label it as the others are, or else remove it or name it Total.");
        }

        if ((areCalendar || labels.TrueForAll(Periods.IsMonthAlone)) && labels.Count > 1 && !Periods.FollowOn(labels))
        {
            throw table.Refuse($"the periods {SourceTable.Join(labels.Select(SourceTable.Quote))} do not follow on "
                + "evenly. Give every period a column, in order.");
        }
    }

    /// <summary>With labels that say nothing, each row's returns must start one column after the last row's.</summary>
    private int[] ByStaircase(List<Shipment> shipments)
    {
        foreach (var (index, shipment) in shipments.Index())
        {
            if (Array.FindIndex(shipment.Returns, returns => returns is not null) is var first && first != index
                && index < periods.Length)
            {
                throw table.Refuse(shipment.Line, $"neither the label {SourceTable.Quote(shipment.Label)} nor the "
                    + "empty cells show when these units were shipped. Label the rows and the columns with the same "
                    + "calendar periods, as in 2024-06, and write 0 for no returns.");
            }
        }

        return [.. shipments.Select((_, index) => index - 1)];
    }

    /// <param name="place">The index of the last period before its first.</param>
    private IEnumerable<Observation> Observations(Shipment shipment, int place, int lastPeriod)
    {
        var label = SourceTable.Quote(shipment.Label);
        if (Array.FindIndex(shipment.Returns, returns => returns > 0) is >= 0 and var first && first <= place)
        {
            throw table.Refuse(shipment.Line, $"units shipped in {label} came back earlier, in "
                + $"{table.Label(periods[first])}. The columns must be calendar periods, not ages.");
        }

        if (place < -1)
        {
            throw table.Refuse(shipment.Line, $"the chart lacks the first periods after {label}, so it does not show "
                + "how many of those units were left. Add the columns, or remove the row.");
        }

        if (shipment.LastFilled <= place)
        {
            echo.Note(place >= lastPeriod || shipment.Units == 0
                ? $"Left out the {NumberText.Count(shipment.Units, "unit")} of {label}, which have no period of "
                    + "returns yet."
                : throw table.Refuse(
                    shipment.Line, $"no returns are given for {label}. Write 0 for each period without one."));
            yield break;
        }

        for (var period = place + 1; period <= shipment.LastFilled; period++)
        {
            yield return shipment.Unknown[period]
                ? throw table.Refuse(shipment.Line, $"the returns of {label} in {table.Label(periods[period])} are "
                    + "missing. Fill them in; for none, write 0.")
                : new Observation(period - place - 1, period - place, shipment.Returns[period] ?? 0);
        }

        yield return Observation.RightCensored(shipment.LastFilled - place, (int)(shipment.Units - shipment.Returned));
    }

    /// <param name="Returns">Null for an empty cell.</param>
    private sealed record Shipment(long Line, string Label, int Units, int?[] Returns)
    {
        /// <summary>Where a cell says NA, which unlike a blank or a dash is not zero.</summary>
        public required bool[] Unknown { get; init; }

        public long Returned { get; } = Returns.Sum(returns => (long)(returns ?? 0));

        public int LastFilled { get; } = Array.FindLastIndex(Returns, returns => returns is not null);
    }
}
