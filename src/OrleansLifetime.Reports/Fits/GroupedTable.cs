using OrleansLifetime.Reports.Tables;

namespace OrleansLifetime.Reports.Fits;

/// <summary>A table under construction whose rows belong to groups of the data. Columns that stay empty are left out.</summary>
internal sealed class GroupedTable(bool grouped, string title, params IReadOnlyList<string> columns)
{
    private readonly Table all = new(title, ["Group", .. columns]);

    public List<string> Notes { get; } = [];

    /// <summary>The tables that have rows.</summary>
    public static List<Table> Finish(params IEnumerable<GroupedTable> tables) => [.. tables.Where(table => table.all.Rows.Count > 0).Select(table => table.ToTable())];

    public void Add(string? group, params ReadOnlySpan<Cell> cells) => all.Add([grouped ? group : null, .. cells]);

    private Table ToTable()
    {
        var kept = Enumerable.Range(0, all.Columns.Count).Where(column => all.Rows.Any(row => row[column].Display is not null)).ToArray();
        var table = new Table(title, Array.ConvertAll(kept, column => all.Columns[column]));
        foreach (var row in all.Rows)
        {
            table.Add(Array.ConvertAll(kept, column => row[column]));
        }

        table.Notes.AddRange(Notes.Distinct());
        return table;
    }
}
