using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime.Statistics.Data;

/// <summary>Something recorded of each unit besides its life.</summary>
/// <param name="Labels">For a category, its values in order of first appearance; a unit's number is then its label's place.</param>
internal sealed record Covariate(string Name, IReadOnlyList<string>? Labels = null)
{
    public string TextOf(double value) => Labels?[(int)value] ?? NumberText.Exact(value);
}

/// <summary>The settings of the covariates that occur in a file or a design. Each row of data names its own by number.</summary>
/// <param name="values">One setting after another.</param>
internal sealed class Covariates(IReadOnlyList<Covariate> variables, double[] values)
{
    // With fewer units than these in a cell, resampling within it would hardly vary.
    private const int FewestInCell = 3;

    // A covariate with more values than these was measured, not set.
    private const int MostLevels = 12;

    public IReadOnlyList<Covariate> Variables => variables;

    public ReadOnlySpan<double> Values => values;

    public int Width => variables.Count;

    public int Count => values.Length / Width;

    /// <summary>Puts a complaint about a setting at the place where it first occurs.</summary>
    public Func<int, string, string> Blame { get; init; } = (_, cause) => cause;

    public ReadOnlySpan<double> this[int setting] => values.AsSpan(setting * Width, Width);

    /// <summary>Laid out [variable][unit].</summary>
    public double[] Columns(ReadOnlySpan<int> settings)
    {
        var columns = new double[Width * settings.Length];
        for (var unit = 0; unit < settings.Length; unit++)
        {
            for (var variable = 0; variable < Width; variable++)
            {
                columns[(variable * settings.Length) + unit] = values[(settings[unit] * Width) + variable];
            }
        }

        return columns;
    }

    public IEnumerable<double> ValuesOf(int variable) => Enumerable.Range(0, Count).Select(setting => values[(setting * Width) + variable]);

    /// <summary>As in temp=150,batch=B.</summary>
    public string TextOf(ReadOnlySpan<double> setting) =>
        string.Join(',', variables.Zip(setting.ToArray(), (variable, value) => $"{variable.Name}={variable.TextOf(value)}"));

    /// <summary>A number or a label for each name.</summary>
    public IReadOnlyDictionary<string, object> Named(ReadOnlySpan<double> setting) => new OrderedDictionary<string, object>(variables.Zip(
        setting.ToArray(),
        (variable, value) => KeyValuePair.Create(variable.Name, variable.Labels is null ? (object)value : variable.TextOf(value))));

    /// <summary>
    /// The cell of the design that each row lies in: its setting or, failing that, its setting of the covariates with few values.
    /// Null where neither gives every cell a few units, so that the covariates are no set levels.
    /// </summary>
    public int[]? CellsOf(ReadOnlySpan<Observation> rows)
    {
        int[] few = [.. Enumerable.Range(0, Width).Where(variable => !ValuesOf(variable).Distinct().Skip(MostLevels).Any())];
        return CellsBy([.. Enumerable.Range(0, Width)], rows) ?? (few.Length > 0 && few.Length < Width ? CellsBy(few, rows) : null);
    }

    private int[]? CellsBy(int[] chosen, ReadOnlySpan<Observation> rows)
    {
        var (known, units, cells, key) = (new SettingList(), new List<long>(), new int[rows.Length], new double[chosen.Length]);
        for (var row = 0; row < rows.Length; row++)
        {
            for (var i = 0; i < key.Length; i++)
            {
                key[i] = this[rows[row].Setting][chosen[i]];
            }

            cells[row] = known.NumberOf(key);
            units.AddRange(cells[row] == units.Count ? [0L] : []);
            units[cells[row]] += rows[row].Count;
        }

        return units.Count > 1 && units.Min() >= FewestInCell ? cells : null;
    }
}
