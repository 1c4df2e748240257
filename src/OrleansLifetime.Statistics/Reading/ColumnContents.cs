using System.Globalization;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>What each column holds, as far as choosing columns needs to know.</summary>
internal sealed class ColumnContents(SourceTable table)
{
    // A column with more is one of measurements or of ids, and its first values show that.
    private const int MostValues = 1000;

    // So many values show whether a column has dates or units.
    private const int ValuesTried = 40;

    private const int FirstCalendarYear = 1900, LastCalendarYear = 2100;

    private readonly Dictionary<int, Tally> tallies = [];

    /// <summary>Whether the cells count up by one from 0 or 1.</summary>
    public static bool AreRowNumbers(List<string> cells) => cells.Count > 1 && cells[0] is "0" or "1"
        && cells.Index().All(
            cell => cell.Item == (cell.Index + cells[0][0] - '0').ToString(CultureInfo.InvariantCulture));

    /// <summary>
    /// Collects the values of these columns in one pass, since what decides a long file may come late.
    /// </summary>
    public void Survey(IEnumerable<int> columns)
    {
        var open = columns.Where(column => !tallies.ContainsKey(column))
            .Select(column => tallies[column] = new Tally(column)).ToList();
        foreach (var row in open.Count > 0 ? table.Rows() : [])
        {
            for (var i = open.Count - 1; i >= 0; i--)
            {
                open[i].Add(row);
                if (!open[i].IsComplete)
                {
                    open.RemoveAt(i);
                }
            }

            if (open.Count == 0)
            {
                break;
            }
        }
    }

    /// <summary>
    /// The distinct values that are not blank, in order of appearance: all of them, unless there are very many.
    /// </summary>
    public List<string> Values(int column) => TallyOf(column).Values;

    public bool HasBlanks(int column) => TallyOf(column).HasBlanks;

    public bool IsFilled(int column) => table.Sample.Exists(row => row[column].Length > 0) || Values(column).Count > 0;

    public bool IsRowNumber(int column) => AreRowNumbers(table.Sample.ConvertAll(row => row[column]));

    /// <summary>
    /// The column's numbers among the first rows, with either decimal mark; null where a cell has none.
    /// </summary>
    public List<double?> FirstNumbers(int column) => table.Sample.ConvertAll(row => NumberIn(row[column]));

    /// <summary>Its distinct numbers; none unless most of its values are numbers.</summary>
    public List<double> Numbers(int column) =>
        Mostly(column, value => NumberIn(value) is not null)
            ? [.. Values(column).Select(NumberIn).OfType<double>()]
            : [];

    public bool HoldsWholeNumbers(int column) =>
        table.HasNumbers(column) && Numbers(column) is [_, ..] numbers && numbers.TrueForAll(double.IsInteger);

    public bool HoldsDates(int column) => Mostly(column, Dates.IsDate);

    public bool HoldsYears(int column)
    {
        static bool IsYear(double number) =>
            number is >= FirstCalendarYear and <= LastCalendarYear && double.IsInteger(number);
        return FirstNumbers(column).TrueForAll(number => number is null || IsYear(number.Value))
            && Numbers(column) is [_, ..] numbers && numbers.TrueForAll(IsYear);
    }

    /// <summary>Its first values as quantities; none unless most have a unit.</summary>
    public List<Quantity> Quantities(int column) =>
        Mostly(column, value => Quantity.Of(value) is not null && !Dates.IsDate(value))
            ? [.. Tried(column).Select(Quantity.Of).OfType<Quantity>()]
            : [];

    private static double? NumberIn(string cell) =>
        Quantity.NumberIn(Numerals.SplitCensoringMark(cell).Number) is var text
            && (Numerals.IsTime(cell) || Quantity.Of(cell) is { IsKnown: true })
            ? Numerals.Parse(text, '.') ?? Numerals.Parse(text, ',')
            : null;

    private List<string> Tried(int column) =>
        [.. Values(column).Where(value => !Numerals.IsMissing(value)).Take(ValuesTried)];

    private bool Mostly(int column, Func<string, bool> holds) =>
        Tried(column) is var values && 2 * values.Count(holds) > values.Count;

    private Tally TallyOf(int column)
    {
        Survey([column]);
        return tallies[column];
    }

    private sealed class Tally
    {
        private readonly CellLookup<bool> known;
        private readonly int column;
        private string? fresh;

        public Tally(int column) =>
            (this.column, known) = (column, new CellLookup<bool>(column, (value, _) => (fresh = value) is not null));

        public List<string> Values { get; } = [];

        public bool HasBlanks { get; private set; }

        public bool IsComplete => Values.Count < MostValues;

        public void Add(RowCursor row)
        {
            static bool IsData(RowCursor row) => row.Copy() is { IsEmpty: false, IsComment: false };
            if (row.IsBlank(column))
            {
                HasBlanks = HasBlanks || IsData(row);
                return;
            }

            fresh = null;
            known.Read(row);
            if (fresh is not null && !Values.Contains(fresh) && IsData(row))
            {
                Values.Add(fresh);
            }
        }
    }
}
