using OrleansLifetime.Reports.Tables;

namespace OrleansLifetime.Reports.Fits;

/// <summary>A table under construction whose rows belong to groups of the data. Columns that stay empty are left out.</summary>
internal sealed class GroupedTable(string name, bool grouped, string title, params IReadOnlyList<string> columns)
{
    private readonly Table all = new(title, ["group", "estimator", .. columns]);

    public List<string> Notes { get; } = [];

    /// <summary>How many of the last columns are named after parameters.</summary>
    public int ParameterColumns { get; init; }

    public string Name => name;

    /// <summary>The tables that have rows, or else the one with this name, even if it is empty.</summary>
    public static List<Table> Finish(string? only, params IEnumerable<GroupedTable> tables) =>
        [.. tables.Where(table => only is null ? table.all.Rows.Count > 0 : table.Name == only).Select(table => table.ToTable())];

    public void Add(string? group, params ReadOnlySpan<Cell> cells) => all.Add([grouped ? group : null, Cell.Empty, .. cells]);

    /// <summary>One kind of table for several estimators, with a column that names them.</summary>
    public static GroupedTable Stack(IReadOnlyList<(string Estimator, GroupedTable Table)> parts, string? title = null)
    {
        var first = parts[0].Table;
        var stacked = first.Emptied(title ?? first.all.Title);
        foreach (var (estimator, table) in parts)
        {
            foreach (var row in table.all.Rows)
            {
                stacked.all.Add([row[0], estimator, .. row.AsSpan(2)]);
            }

            var isShared = (string note) => parts.All(part => part.Table.Notes.Contains(note));
            stacked.Notes.AddRange(table.Notes.Select(note => isShared(note) ? note : $"{estimator}: {note}"));
        }

        return stacked;
    }

    private GroupedTable Emptied(string newTitle) => new(name, grouped, newTitle, [.. all.Columns.Skip(2)]) { ParameterColumns = ParameterColumns };

    private string CsvName(int column) => all.Columns[column] switch
    {
        var header when column >= all.Columns.Count - ParameterColumns || header is "k" or "df" or "p-value" => header,
        "bootstrap se" => "Bootstrap s.e.",
        var header => char.ToUpperInvariant(header[0]) + header[1..],
    };

    private Table ToTable()
    {
        var kept = Enumerable.Range(0, all.Columns.Count).Where(column => all.Rows.Count == 0 ? (grouped && column == 0) || column > 1 : all.Rows.Any(row => row[column].Display is not null)).ToArray();
        var table = new Table(title, Array.ConvertAll(kept, column => all.Columns[column])) { CsvColumns = Array.ConvertAll(kept, CsvName) };
        foreach (var row in all.Rows)
        {
            table.Add(Array.ConvertAll(kept, column => row[column]));
        }

        table.Notes.AddRange(Notes.Distinct());
        return table;
    }
}
