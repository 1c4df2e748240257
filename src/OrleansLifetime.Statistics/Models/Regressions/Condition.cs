using System.Text.RegularExpressions;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Models.Regressions;

/// <summary>A value for every covariate, at which targets are wanted.</summary>
internal sealed class Condition(Design design, double[] values)
{
    public IReadOnlyList<double> Values => values;

    /// <summary>The values of the design's columns.</summary>
    public double[] Terms { get; } = design.ValuesAt(new Covariates(design.Table.Variables, values), [0]);

    /// <summary>It parses back to itself.</summary>
    public string Text => design.Table.TextOf(values);

    public IReadOnlyDictionary<string, object> Named => design.Table.Named(values);

    /// <summary>Reads temp=40,batch=B.</summary>
    /// <exception cref="InputException">A covariate is unknown, missing or given a value that it cannot have.</exception>
    public static Condition Parse(string text, Design design)
    {
        var variables = design.Table.Variables.ToList();
        InputException Fault(string cause) => new($"The condition '{text}' {cause}.");
        var values = new double?[variables.Count];

        // A label may hold a comma.
        foreach (var item in Regex.Split(text, ",(?=[^,]*=)"))
        {
            var (name, value) = item.Split('=', 2, StringSplitOptions.TrimEntries) is [var left, var right]
                ? (left.Trim('`'), right)
                : throw Fault($"is not of the form {design.Table.TextOf(design.Table[0])}");
            var place = variables.FindIndex(variable => variable.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (place < 0 || values[place] is not null)
            {
                throw Fault(place < 0 ? $"names {name}, but the covariates are {string.Join(", ", variables.Select(each => each.Name))}" : $"gives {name} twice");
            }

            values[place] = ValueOf(value, place, design) ?? throw Fault(design.IsCategory(place)
                ? $"gives {name} a value that does not occur. It has {string.Join(", ", design.Table.ValuesOf(place).Distinct().Select(variables[place].TextOf))}"
                : $"gives {name} no number. Write it as in 1.5");
        }

        if (Array.IndexOf(values, null) is >= 0 and var missing)
        {
            throw Fault($"leaves out {variables[missing].Name}. Give every covariate, as in {design.Table.TextOf(design.Table[0])}");
        }

        var condition = new Condition(design, Array.ConvertAll(values, value => value!.Value));
        return Array.FindIndex(condition.Terms, term => !double.IsFinite(term)) is >= 0 and var undefined
            ? throw Fault($"leaves the term {design.Columns[undefined].Label} without a finite value")
            : condition;
    }

    /// <summary>The column that lies furthest outside the values in the design, and by what share of their range.</summary>
    public (DesignColumn Column, double Share) Excess() => design.Columns
        .Zip(Terms, (column, value) => (column, Math.Max(column.Least - value, value - column.Greatest) / (column.Greatest - column.Least)))
        .MaxBy(each => each.Item2);

    private static double? ValueOf(string text, int variable, Design design)
    {
        var value = design.Table.Variables[variable].Labels is { } labels
            ? labels.ToList().FindIndex(label => label.Equals(text, StringComparison.OrdinalIgnoreCase))
            : YamlValue.ParseNumber(text) + 0.0;
        return double.IsFinite(value) && (!design.IsCategory(variable) || design.Table.ValuesOf(variable).Contains(value)) ? value : null;
    }
}
