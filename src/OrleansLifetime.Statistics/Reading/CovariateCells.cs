using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>A column that a regression's terms name.</summary>
/// <param name="IsFactor">Whether it is only ever a category, so that any text will do.</param>
internal sealed record CovariateColumn(string Name, bool IsFactor);

/// <summary>Reads each row's covariates, and numbers the settings that occur.</summary>
internal sealed class CovariateCells
{
    private readonly SourceTable table;
    private readonly ReadOptions options;
    private readonly int[] columns;
    private readonly NumberCells numbers;

    // Null for a column of numbers.
    private readonly List<string>?[] labels;
    private readonly CellLookup<int>?[] lookups;
    private readonly SettingList settings = new();
    private readonly List<long> firstLines = [];
    private readonly double[] current;
    private readonly bool hasNoStatus;
    private long dropped;

    public CovariateCells(SourceTable table, Columns chosen, ReadOptions options, char decimalMark)
    {
        (this.table, this.options, columns, numbers) = (table, options, chosen.Covariates, new NumberCells(table, decimalMark));
        var numeric = NumberColumns(table, chosen, options).ToList();
        labels = Array.ConvertAll(columns, column => numeric.Contains(column) ? null : new List<string>());
        lookups = [.. columns.Zip(labels, (column, known) => known is null ? null : LookupOf(column, known))];
        (current, hasNoStatus) = (new double[columns.Length], chosen is { Status: null, Left: null } && options.Status is null);
    }

    /// <summary>Where most cells are numbers, any other is a slip, and must not turn the column into a category.</summary>
    public static IEnumerable<int> NumberColumns(SourceTable table, Columns chosen, ReadOptions options) =>
        from each in chosen.Covariates.Zip(options.Covariates)
        let cells = table.Sample.Select(row => row[each.First]).Where(cell => !IsMissingLabel(cell)).ToList()
        let found = cells.Count(Numerals.IsNumber)
        where each.Second.IsFactor ? found == cells.Count : 2 * found >= cells.Count
        select each.First;

    /// <summary>The number of the row's setting; null if the row is dropped for a missing value.</summary>
    public int? Read(RowCursor row)
    {
        for (var i = 0; i < columns.Length; i++)
        {
            if (row.IsMissing(columns[i]) && (labels[i] is null || IsMissingLabel(row.Text(columns[i]))))
            {
                dropped++;
                return options.DropsMissing
                    ? null
                    : throw table.Refuse(row.Line, $"the covariate {table.Label(columns[i])} is missing. Fill it in, or add --drop-missing to leave out such rows.");
            }
        }

        for (var i = 0; i < columns.Length; i++)
        {
            // Adding zero turns -0 into 0.
            current[i] = lookups[i]?.Read(row) ?? numbers.Read(row, columns[i]) + 0.0;
        }

        var setting = settings.NumberOf(current);
        if (setting == firstLines.Count)
        {
            firstLines.Add(row.Line);
        }

        return setting;
    }

    public Covariates Build(DataEcho echo)
    {
        foreach (var (column, known) in columns.Zip(labels).Where(each => each.Second is [_, ..]))
        {
            echo.Note($"Took {table.Label(column)} as a category: {SourceTable.Join(known!.Select(SourceTable.Quote))}.");
        }

        foreach (var column in columns.Where(column => hasNoStatus && ColumnNames.RoleOf(table.NameOf(column)) == ColumnRole.Status))
        {
            echo.Warn($"{table.Label(column)} is a covariate, so it was not taken for the status. If it tells which units failed, leave it out of the terms.");
        }

        if (dropped > 0)
        {
            echo.Warn($"Left out {NumberText.Count(dropped, "row")} with a missing covariate.");
        }

        return new([.. options.Covariates.Zip(labels, (column, known) => new Covariate(column.Name, known))], settings.ToArray())
        {
            Blame = (setting, cause) => table.At(firstLines[setting], cause),
        };
    }

    /// <summary>As a label, "none" names a treatment.</summary>
    private static bool IsMissingLabel(string cell) => Numerals.IsMissing(cell) && !cell.Equals(ReadOptions.None, StringComparison.OrdinalIgnoreCase);

    private static CellLookup<int> LookupOf(int column, List<string> known)
    {
        var places = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        return new(column, (label, _) =>
        {
            known.AddRange(places.TryAdd(label, known.Count) ? [label] : []);
            return places[label];
        });
    }
}
