using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Formulas.LogSpace;
using OrleansLifetime.Numerics.Formulas.Parsing;
using OrleansLifetime.Numerics.Summaries;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models.Definitions;
using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime.Statistics.Models.Regressions;

/// <summary>What one coefficient multiplies.</summary>
/// <param name="Term">The term that it belongs to. One with a category has a column for each label but the first.</param>
/// <param name="Formula">In <see cref="Design.Variables"/>.</param>
internal sealed record DesignColumn(string What, string Term, string Label, Expr Formula)
{
    public string Name => $"{What}:{Label}";

    /// <summary>The point from which a search measures it.</summary>
    public double Centre { get; init; }

    /// <summary>The unit in which a search measures it.</summary>
    public double Spread { get; init; }

    public double Least { get; init; }

    public double Greatest { get; init; }
}

/// <summary>The columns of a regression's design matrix, as formulas of the covariates. It serves any model.</summary>
internal sealed class Design
{
    public const int MostColumns = 30;

    // A column of which no more than this share is left beside the earlier ones repeats them.
    private const double LeastNewShare = 1e-7;
    private const double Rounding = 1e-13;

    private readonly CompiledFormula compiled;
    private readonly HashSet<int> factors = [];

    /// <exception cref="InputException">A term is undefined at some setting, or repeats others.</exception>
    public Design(IReadOnlyList<RegressionFormula> formulas, Covariates table)
    {
        (Formulas, Table) = (formulas, table);
        Variables = [.. table.Variables.Select((_, i) => Expr.Variable($"#covariate{i}"))];
        DesignColumn[] columns = [.. formulas.SelectMany(formula => formula.Terms.SelectMany(term => ColumnsOf(formula, term))).Take(MostColumns + 1)];
        if (columns.Length > MostColumns)
        {
            throw new InputException($"With {columns[^1].Name}, the regression has more than {MostColumns} coefficients. Use fewer terms or labels; "
                + "a column with text in most of its cells is a category.");
        }

        compiled = CompiledFormula.Compile([.. columns.Select(column => column.Formula)], [], Variables);
        Columns = columns;
        int[] all = [.. Enumerable.Range(0, table.Count)];
        var values = ValuesAt(table, all);
        Columns = [.. columns.Select((column, j) => Measured(column, values.AsSpan(j * all.Length, all.Length)))];
        if (WhyIndistinct(values, "") is { } why)
        {
            throw new InputException(why);
        }
    }

    public IReadOnlyList<RegressionFormula> Formulas { get; }

    /// <summary>The settings from which the labels, centres and spreads were taken.</summary>
    public Covariates Table { get; }

    public IReadOnlyList<Expr> Variables { get; }

    public IReadOnlyList<DesignColumn> Columns { get; }

    /// <summary>The column whose zero lies the most spreads from its values.</summary>
    public DesignColumn Remotest => Columns.MaxBy(column => Math.Abs(column.Centre) / column.Spread)!;

    public string AdviceOnOrigin =>
        $"Measure the term from a usual value, as in I({Remotest.Label} {(Remotest.Centre < 0 ? '+' : '-')} {NumberText.Brief(Math.Abs(Remotest.Centre))}).";

    /// <summary>Whether the covariate can have only the values that occur.</summary>
    public bool IsCategory(int variable) => factors.Contains(variable);

    /// <summary>Laid out [column][unit].</summary>
    public double[] ValuesAt(Covariates table, ReadOnlySpan<int> settings)
    {
        var values = new double[Columns.Count * settings.Length];
        compiled.Evaluate([], table.Columns(settings), values);
        return values;
    }

    /// <summary>Null if the coefficients can be told apart at these settings, such as one group's.</summary>
    /// <param name="where">Completes "is constant".</param>
    public string? WhyIndistinct(Covariates table, IEnumerable<int> settings, string where) => WhyIndistinct(ValuesAt(table, [.. settings.Distinct()]), where);

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private static void Subtract(Span<double> column, ReadOnlySpan<double> direction)
    {
        var share = Dot(column, direction) / Dot(direction, direction);
        for (var i = 0; i < column.Length; i++)
        {
            column[i] -= share * direction[i];
        }
    }

    /// <summary>By Gram and Schmidt's method, which leaves each column with what the earlier ones do not explain.</summary>
    private string? WhyIndistinct(double[] values, string where)
    {
        var count = values.Length / Columns.Count;
        double[] ones = [.. Enumerable.Repeat(1.0, count)];
        foreach (var (j, column) in Columns.Index())
        {
            var own = values.AsSpan(j * count, count);
            var unit = Magnitude.UnitOf(Math.Max(Math.Abs(column.Least), Math.Abs(column.Greatest)));
            foreach (ref var value in own)
            {
                value /= unit;
            }

            var whole = Dot(own, own);
            Subtract(own, ones);
            var varying = Dot(own, own);
            int[] earlier = [.. Enumerable.Range(0, j).Where(other => Columns[other].What == column.What)];
            foreach (var other in earlier)
            {
                Subtract(own, values.AsSpan(other * count, count));
            }

            var noise = Rounding * Rounding * whole;
            if (varying <= noise || Dot(own, own) <= noise + (LeastNewShare * LeastNewShare * varying))
            {
                var remedy = column.Label.Count('=') > 1 ? ", or cross its categories with * and see that every pair of labels occurs" : "";
                var cause = varying <= noise ? "constant" : $"a linear combination of a constant and {string.Join(", ", earlier.Select(other => Columns[other].Label))}";
                return $"The term {column.Label} is {cause}{where}, so the data cannot tell {column.Name}. Leave the term out{remedy}.";
            }
        }

        return null;
    }

    /// <summary>An indicator stays as it is, so that a label without failures moves no coefficient but its own.</summary>
    private DesignColumn Measured(DesignColumn column, ReadOnlySpan<double> values)
    {
        var (least, greatest, mean, isIndicator) = (double.PositiveInfinity, double.NegativeInfinity, 0.0, true);
        for (var setting = 0; setting < values.Length; setting++)
        {
            var value = double.IsFinite(values[setting]) ? values[setting] : throw new InputException(
                Table.Blame(setting, $"the term {column.Label} has no finite value at {Table.TextOf(Table[setting])}. Correct the covariate, or change the term."));
            (least, greatest, mean) = (Math.Min(least, value), Math.Max(greatest, value), mean + (value / values.Length));
            isIndicator &= value is 0 or 1;
        }

        var deviation = 0.0;
        foreach (var value in values)
        {
            deviation += Math.Abs(value - mean) / values.Length;
        }

        // The order of the rows moves a mean's last bits, and must not move the search.
        var spread = isIndicator ? 1 : Magnitude.UnitOf(2 * deviation);
        const double Grain = 1.0 / 64;
        var centre = isIndicator ? 0 : Math.Round(mean / (Grain * spread)) * Grain * spread;
        return column with { Centre = centre, Spread = spread, Least = least, Greatest = greatest };
    }

    /// <summary>As in R, a category keeps its first label only where no earlier term holds the rest of this one.</summary>
    private IEnumerable<DesignColumn> ColumnsOf(RegressionFormula formula, Predictor[] term)
    {
        var name = string.Join(':', term.Select(predictor => predictor.Text));
        IEnumerable<(string Label, Expr Formula)> products = [("", 1)];
        foreach (var predictor in term)
        {
            bool HoldsRest(Predictor[] earlier) => term.All(other => other == predictor || earlier.Any(known => known.Text == other.Text));
            var own = ValuesOf(predictor, keepsFirst: term.Length > 1 && !formula.Terms.TakeWhile(other => other != term).Any(HoldsRest));
            var before = products;
            products = own.SelectMany(b => before.Select(a => (a.Label.Length == 0 ? b.Label : $"{a.Label}:{b.Label}", a.Formula * b.Formula)));
        }

        return products.Select(product => new DesignColumn(formula.What, name, product.Label, product.Formula));
    }

    private List<(string Label, Expr Formula)> ValuesOf(Predictor predictor, bool keepsFirst)
    {
        int PlaceOf(string name) => Table.Variables.ToList().FindIndex(each => each.Name.Equals(predictor.Names[name], StringComparison.OrdinalIgnoreCase)) is >= 0 and var place
            ? place
            : throw new InputException($"The covariate {predictor.Names[name]} is not given.");
        Expr Number(string name) => Table.Variables[PlaceOf(name)].Labels is [var first, ..]
            ? throw new InputException($"The term {predictor.Text} needs numbers, but {predictor.Names[name]} holds text such as '{first}'.")
            : Variables[PlaceOf(name)];
        if (predictor.Syntax is not Syntax.Name column || (!predictor.IsFactor && Table.Variables[PlaceOf(column.Text)].Labels is null))
        {
            return [(predictor.Text, TermArithmetic.Of(predictor.Syntax, Number))];
        }

        var variable = PlaceOf(column.Text);
        factors.Add(variable);
        double[] levels = [.. Table.ValuesOf(variable).Distinct().Order()];
        return levels.Length < 2
            ? throw new InputException($"The term {predictor.Text} is constant, since its only value is {Table.Variables[variable].TextOf(levels[0])}. Leave the term out.")
            : [.. levels.Skip(keepsFirst ? 0 : 1).Take(MostColumns + 1).Select(level =>
                ($"{predictor.Text}={Table.Variables[variable].TextOf(level)}", Expr.IfLess(0, Expr.Abs(Variables[variable] - level), 0, 1)))];
    }
}
