using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models.Definitions;

/// <summary>
/// Refuses a definition that is no distribution, by evaluating it across the whole support at a spread of parameter values.
/// A generator is tried on the exponential law.
/// </summary>
internal sealed class DefinitionCheck
{
    private const int Trials = 12;
    private const double Slack = 1e-7;

    /// <summary>Dense around 1 and thinning out to 1e±300.</summary>
    private static readonly double[] Magnitudes = [.. Enumerable.Range(-144, 289).Select(i => Portable.Exp((Portable.Exp(i / 20.0) - Portable.Exp(-i / 20.0)) * 0.515))];

    private readonly Definition definition;
    private readonly Model model;
    private readonly CompiledFormula cdf;
    private readonly double[] grid;

    private DefinitionCheck(Definition definition)
    {
        this.definition = definition;
        model = new Model(ModelCatalogue.BuiltIn, definition.IsGenerator ? [definition, .. ModelCatalogue.BuiltIn.Resolve("exponential").Parts] : [definition]);
        cdf = CompiledFormula.Compile([model.Formulas.Cdf], model.Variables, [Model.X]);
        grid = model.Support == Support.Real ? [.. Magnitudes.Reverse().Select(x => -x), .. Magnitudes] : Magnitudes;
    }

    /// <summary>The definition with its support settled, and with the ends of ranges closed where it holds there too.</summary>
    public static Definition Verify(Definition definition)
    {
        var check = new DefinitionCheck(definition);
        if (check.FirstFault() is { } fault)
        {
            var real = definition is { IsGenerator: false, Support: null } ? new DefinitionCheck(definition with { Support = Support.Real }) : null;
            if (real is null || real.FirstFault() is not null)
            {
                throw new InputException(fault);
            }

            // Without a parameter that could be a location, a lifetime law with a slip in it is the likelier reading.
            check = definition.Parameters.Any(parameter => parameter.Lower == double.NegativeInfinity)
                ? real
                : throw new InputException($"{fault} If x ranges over the whole real line, add 'support: real'.");
        }

        return check.definition with { Parameters = [.. definition.Parameters.Select(check.Close)] };
    }

    /// <summary>Whether the cdf, read outwards along <paramref name="values"/>, arrives at its limit or is still on its way at the end of the doubles.</summary>
    private static bool Reaches(List<double> values, double limit) =>
        Math.Abs(values[^1] - limit) is var gap && (gap < Slack || gap < 0.99 * Math.Abs(values[Math.Max(0, values.Count - 15)] - limit));

    private bool IsFar(double x) => Math.Abs(x) > 1e9 || (model.Support == Support.Positive && x < 1e-9);

    /// <summary>Evenly spread points in a box of about 0.1 to 10 for a positive parameter; the inner rate stays 1.</summary>
    private double[] Trial(int trial) => [.. model.Parameters.Select((parameter, i) =>
        i >= definition.Parameters.Count ? 1 : parameter.At(trial == 0 ? 0.3 + (0.1 * i) : 4.6 * (((trial * Math.Sqrt(i + 2.3)) % 1) - 0.5)))];

    private string? FirstFault() => Enumerable.Range(0, Trials).Select(Trial).Select(values => LawFault(values) ?? QuantileFault(values)).FirstOrDefault(fault => fault is not null);

    private Parameter Close(Parameter parameter, int index)
    {
        bool HoldsAt(double end) => !double.IsFinite(end) || Enumerable.Range(0, 3).All(trial =>
        {
            var values = Trial(trial);
            var median = new Distribution(model, values).Median;
            values[index] = end;
            return CdfDefect(values) is null && double.IsFinite(new Distribution(model, values).DensityLn(median));
        });

        var isPositive = parameter is { Lower: 0, Upper: double.PositiveInfinity };
        return new(parameter.Name, parameter.Lower, parameter.Upper, closed: !isPositive && HoldsAt(parameter.Lower) && HoldsAt(parameter.Upper));
    }

    private string? LawFault(double[] values) => CdfDefect(values) is { } defect
        ? Fault(definition.Law, $"'{definition.Name}' is not a distribution: {defect}", values, "Correct the formula, or narrow the parameters' ranges.")
        : null;

    private string? CdfDefect(double[] values)
    {
        var all = new double[grid.Length];
        cdf.Evaluate(values, grid, all);

        // Far out a formula may overflow, harmlessly if it has reached its limit by then.
        bool Arrived(int i, double limit) => IsFar(grid[i]) && Math.Abs(all[i] - limit) < 1e-12;
        var first = Math.Max(Array.FindIndex(all, double.IsFinite), Enumerable.Range(0, grid.Length).LastOrDefault(i => grid[i] < 1 && Arrived(i, 0), -1));
        var last = Enumerable.Range(0, grid.Length).FirstOrDefault(i => grid[i] > 1 && Arrived(i, 1), Array.FindLastIndex(all, double.IsFinite));
        var gap = first < 0 ? grid.Length / 2
            : first > 0 && (!IsFar(grid[first]) || grid[first] > 1) && !(Math.Abs(all[first]) < Slack) ? first - 1
            : last < grid.Length - 1 && grid[last] < 1e9 && !(Math.Abs(all[last] - 1) < Slack) ? last + 1
            : Array.FindIndex(all, first, last - first, value => !double.IsFinite(value));
        if (gap >= 0)
        {
            return $"the cdf is undefined at {PointText(gap)}, and one formula must hold on the whole support";
        }

        List<double> known = [.. all[first..(last + 1)]];
        var fall = Enumerable.Range(1, Math.Max(0, known.Count - 1)).FirstOrDefault(i => known[i] < known[i - 1] - Slack);
        return !Reaches([.. Enumerable.Reverse(known)], 0) ? $"the cdf starts at {NumberText.Brief(known[0], 7)}, not at 0"
            : !Reaches(known, 1) ? $"the cdf ends at {NumberText.Brief(known[^1], 7)}, not at 1"
            : fall > 0 ? $"the cdf falls from {NumberText.Brief(known[fall - 1], 7)} to {NumberText.Brief(known[fall], 7)} at {PointText(first + fall)}"
            : null;
    }

    private string? QuantileFault(double[] values)
    {
        if (definition.Quantile is null)
        {
            return null;
        }

        var law = new Distribution(model, values);
        foreach (var level in (double[])[0.05, 0.4, 0.9])
        {
            var x = model.Evaluator.ClosedQuantile(values, level);
            var back = law.CumulativeDistribution(x);
            if (!(Math.Abs(back - level) < 1e-6) && x != law.Minimum && x != law.Maximum)
            {
                var cause = $"this does not invert the cdf: u = {NumberText.Exact(level)} gives a point where the cdf is {NumberText.Brief(back, 7)}";
                return Fault(definition.Quantile, cause, values, "Correct it, or remove it to have quantiles found numerically.");
            }
        }

        return null;
    }

    private string PointText(int index) => definition.IsGenerator ? $"G = {NumberText.Brief(-Portable.Expm1(-grid[index]))}" : $"x = {NumberText.Brief(grid[index])}";

    private string Fault(Formula formula, string cause, double[] values, string advice)
    {
        var setting = string.Join(", ", definition.Parameters.Select((parameter, i) => $"{parameter.Name} = {NumberText.Brief(values[i])}"));
        return $"{formula.Place}: {formula.Key}: {cause}{(setting.Length > 0 ? $" (with {setting})" : "")}. {advice}";
    }
}
