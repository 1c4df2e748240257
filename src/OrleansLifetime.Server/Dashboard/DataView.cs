using System.Globalization;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Reading;
using OrleansLifetime.Statistics.Requests;

namespace OrleansLifetime.Server.Dashboard;

/// <param name="Choice">What an option calls it: its name if that is unmistakable, or else its position.</param>
/// <param name="Role">What it was read as; null if it was not.</param>
internal sealed record ColumnView(string Name, string Choice, string? Role);

/// <summary>How a file is read. One that is refused still shows its first rows, so that its columns can be chosen.</summary>
internal sealed record DataView(IReadOnlyList<ColumnView> Columns, IReadOnlyList<string[]> Rows, IReadOnlyList<string> Notes, IReadOnlyList<string> Warnings, string? Error)
{
    private const int MostRows = 6, MostColumns = 200;

    public static DataView Of(ModelRequest request)
    {
        SourceTable? table = null;
        var options = new SharedOptions(request, new Remarks()).ReadOptions with { Opened = opened => table = opened };
        try
        {
            var data = request.Data.Read(options);
            return new DataView(ColumnsOf(table, data.Roles), RowsOf(table), data.Echo, data.Warnings, Error: null);
        }
        catch (InputException error)
        {
            table ??= TableOfColumns(request.Data, options);
            return new DataView(ColumnsOf(table, []), RowsOf(table), [], [], error.Message);
        }
    }

    /// <summary>Numbers without a header are refused before they are split, unless a column is named.</summary>
    private static SourceTable? TableOfColumns(DataSource data, ReadOptions options)
    {
        SourceTable? table = null;
        try
        {
            data.Read(options with { Time = "1", Opened = opened => table = opened });
        }
        catch (InputException)
        {
            // The first refusal is the one to show.
        }

        return table;
    }

    private static IEnumerable<int> Shown(SourceTable? table) => Enumerable.Range(0, Math.Min(table?.Width ?? 0, MostColumns));

    private static List<string[]> RowsOf(SourceTable? table) =>
        [.. (table?.Sample ?? []).Take(MostRows).Select(row => Shown(table).Select(column => row[column]).ToArray())];

    private static List<ColumnView> ColumnsOf(SourceTable? table, IReadOnlyList<(string Role, int Column)> roles)
    {
        var names = Shown(table).Select(column => table!.NameOf(column)).ToList();
        bool IsUnmistakable(string name) => name is [>= 'A', ..]
            && names.Append(ReadOptions.None).Append(ReadOptions.All).Count(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) == 1;
        return [.. names.Select((name, column) => new ColumnView(
            name.Length > 0 ? name : $"column {column + 1}",
            IsUnmistakable(name) ? name : (column + 1).ToString(CultureInfo.InvariantCulture),
            roles.Where(role => role.Column == column).Select(role => role.Role).FirstOrDefault()))];
    }
}
