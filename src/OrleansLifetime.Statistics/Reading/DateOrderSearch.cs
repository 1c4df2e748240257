namespace OrleansLifetime.Statistics.Reading;

/// <summary>
/// The order of day and month comes from the file: the first date that only one order can read decides.
/// </summary>
internal static class DateOrderSearch
{
    /// <returns>Null where nothing decides, which matters only if a date then depends on it.</returns>
    public static DateOrder? Find(SourceTable table, int[] columns, string? asOf)
    {
        var sample = table.Sample.SelectMany(row => columns.Select(column => row[column])).ToList();
        if (!sample.Append(asOf ?? "").Any(NeedsOrder))
        {
            return null;
        }

        var inColumns = table.Rows().SelectMany(row => columns.Select(row.Text));
        var elsewhere = table.Sample.SelectMany(row => row.Cells).Where(Dates.IsDate);
        return inColumns.Concat(elsewhere).Select(WithoutTime).Distinct().Select(Settling)
            .FirstOrDefault(order => order is not null);
    }

    /// <summary>
    /// The one order that can read this day. 21-03-04 settles nothing, since its year may come first.
    /// </summary>
    public static DateOrder? Settling(string day) => (Dates.Day(day, DateOrder.Dmy),
        Dates.Day(day, DateOrder.Mdy)) switch
    {
        (not null, null) when !day.Contains('-') || Dates.Day(day, DateOrder.Ymd) is null => DateOrder.Dmy,
        (null, not null) => DateOrder.Mdy,
        _ => null,
    };

    private static bool NeedsOrder(string cell) => Dates.DayIn(cell, null) is null && Dates.IsDate(cell);

    private static string WithoutTime(string cell) => cell[..Dates.StartOfTime(cell)];
}
