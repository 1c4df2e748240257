using System.Globalization;
using System.Text;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime.Statistics.Tests.Data;

/// <summary>
/// Reads text as a file, and writes rows in a short notation: 5, 5+, &lt;5, 2..5, then x3 for a count, @1 for an entry,
/// w2 for a weight and by9 for a seen-by.
/// </summary>
internal static class Files
{
    /// <param name="options">As in "time=2 failed=1".</param>
    public static DataSet Read(string text, string options = "") => Read(Encoding.UTF8.GetBytes(text), options);

    public static DataSet Read(byte[] bytes, string options = "")
    {
        var given = options.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(option => option.Split('=')).ToLookup(pair => pair[0], pair => pair[1]);
        string? One(string name) => given[name].SingleOrDefault();
        return DataReader.Read(new MemoryStream(bytes), "data", new ReadOptions
        {
            Time = One("time"),
            Status = One("status"),
            Failed = [.. given["failed"]],
            Left = One("left"),
            Right = One("right"),
            Count = One("count"),
            Entry = One("entry"),
            Group = One("group"),
            CensoredLeft = One("censored") == "left",
            Marks = One("marks"),
            Suspensions = One("suspensions"),
            Weight = One("weight"),
            SeenBy = One("seen-by"),
            From = One("from"),
            To = One("to"),
            AsOf = One("as-of"),
            DateOrder = One("date-order") is { } order ? Enum.Parse<DateOrder>(order, ignoreCase: true) : null,
            Unit = One("unit") is { } unit ? TimeUnit.Named(unit) : null,
            IsNevadaChart = One("layout") == "nevada",
            Sheet = One("sheet"),
            DecimalMark = One("decimal")?[0],
        });
    }

    public static string Show(DataSet data) =>
        string.Join(" | ", data.Groups.Select(group => (group.Name is null ? "" : group.Name + ": ") + string.Join(' ', group.Data.Rows.ToArray().Select(Show))));

    private static string Show(Observation row)
    {
        static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);
        return row.Kind switch
        {
            ObservationKind.Exact => Text(row.Left),
            ObservationKind.RightCensored => $"{Text(row.Left)}+",
            ObservationKind.LeftCensored => $"<{Text(row.Right)}",
            _ => $"{Text(row.Left)}..{Text(row.Right)}",
        } + (row.Count == 1 ? "" : $"x{row.Count}") + (row.EntersLate ? $"@{Text(row.Entry)}" : "")
            + (row.Weight == 1 ? "" : $"w{Text(row.Weight)}") + (row.IsRightTruncated ? $"by{Text(row.SeenBy)}" : "");
    }
}
