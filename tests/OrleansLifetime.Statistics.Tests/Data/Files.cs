using System.Globalization;
using System.Text;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime.Statistics.Tests.Data;

/// <summary>Reads text as a file, and writes rows in a short notation: 5, 5+, &lt;5, 2..5, then x3 for a count and @1 for an entry.</summary>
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
        } + (row.Count == 1 ? "" : $"x{row.Count}") + (row.IsTruncated ? $"@{Text(row.Entry)}" : "");
    }
}
