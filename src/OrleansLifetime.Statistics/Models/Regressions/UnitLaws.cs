using System.Buffers;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Models.Regressions;

/// <summary>Some units with their covariates, each of which has a law of its own under a regression. Thread-safe.</summary>
internal sealed class UnitLaws(Covariates table, int[] settings)
{
    private Tuple<Design, double[]>? terms;

    public Covariates Table => table;

    public IReadOnlyList<int> Settings => settings;

    public Distribution Of(int unit, Distribution law) => law.Model.Regression!.LawAt(law.Values, TermsOf(law).AsSpan(unit), settings.Length);

    /// <summary>Turns each unit's input into its own law's function of it.</summary>
    public void Evaluate(ModelFunction function, Distribution law, Span<double> values)
    {
        var (regression, all) = (law.Model.Regression!, TermsOf(law));
        var width = regression.UnitModel.Parameters.Count;
        var sets = ArrayPool<double>.Shared.Rent(width * settings.Length);
        for (var unit = 0; unit < settings.Length; unit++)
        {
            regression.WriteUnit(law.Values, all.AsSpan(unit), settings.Length, sets.AsSpan(unit * width, width));
        }

        regression.UnitModel.Evaluator.Evaluate(function, sets.AsSpan(0, width * settings.Length), values, values);
        ArrayPool<double>.Shared.Return(sets);
    }

    /// <summary>The same input for every unit.</summary>
    public double[] Evaluate(ModelFunction function, Distribution law, double input)
    {
        double[] values = [.. Enumerable.Repeat(input, settings.Length)];
        Evaluate(function, law, values);
        return values;
    }

    private double[] TermsOf(Distribution law)
    {
        var (design, known) = (law.Model.Regression!.Design, terms);
        return (known?.Item1 == design ? known : terms = new(design, design.ValuesAt(table, settings))).Item2;
    }
}
