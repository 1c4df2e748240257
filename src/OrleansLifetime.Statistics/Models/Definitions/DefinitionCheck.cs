using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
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
        var formula = model.Formulas.Cdf;
        var largestStep = Expr.Nodes(formula).Aggregate(Expr.Zero, (largest, node) => Expr.Max(Expr.Abs(node), largest));
        cdf = CompiledFormula.Compile([formula, RoundingError.Of(formula), largestStep], model.Variables, [Model.X]);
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

    /// <summary>Leaves out the points with a large rounding error, and those where some step overflows far out or past a limit already reached.</summary>
    private int[] SoundPoints(double[] cdf, double[] errors, double[] largestSteps)
    {
        int[] points = [.. Enumerable.Range(0, cdf.Length).Where(i => double.IsFinite(cdf[i]) && errors[i] < 0.1 * Slack * (1 + Math.Abs(cdf[i])))];
        var clean = Array.FindAll(points, i => largestSteps[i] < 1e300);
        var (start, end) = (clean.LastOrDefault(i => Math.Abs(cdf[i]) < 1e-12, -1), clean.FirstOrDefault(i => Math.Abs(cdf[i] - 1) < 1e-12, cdf.Length));
        return Array.FindAll(points, i => (i > start && i < end && !IsFar(grid[i])) || clean.Contains(i));
    }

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

    /// <summary>Judges only by values that rounding and overflow have left intact, so that a sound formula is never refused for them.</summary>
    private string? CdfDefect(double[] values)
    {
        var all = new double[3 * grid.Length];
        cdf.Evaluate(values, grid, all);
        var sound = SoundPoints(all[..grid.Length], all[grid.Length..^grid.Length], all[^grid.Length..]);
        string Undefined(int index) => $"the cdf is undefined at {PointText(index)}, and one formula must hold on the whole support";

        // The points run from one end of the support inwards, and the limit is 0 or 1.
        string? EndDefect(int[] points, int limit)
        {
            var (end, beyond) = (points[0], points[0] + (2 * limit) - 1);
            var (gap, isLast) = (Math.Abs(all[end] - limit), beyond < 0 || beyond == grid.Length);
            var undefined = !isLast && !IsFar(grid[end]) && double.IsNaN(all[beyond]) && all[grid.Length + end] < 1e-13;
            var onItsWay = gap < 0.99 * Math.Abs(all[points[Math.Min(isLast ? 14 : 3, points.Length - 1)]] - limit) && all[end] is > 0 and < 1;
            return gap < Slack ? null
                : undefined ? Undefined(beyond)
                : onItsWay ? null
                : $"the cdf {(limit == 0 ? "starts" : "ends")} at {NumberText.Brief(all[end], 7)}, not at {limit}";
        }

        string? StepDefect(int from, int to) =>
            all[to] < all[from] - Slack ? $"the cdf falls from {NumberText.Brief(all[from], 7)} to {NumberText.Brief(all[to], 7)} at {PointText(to)}"
            : double.IsNaN(all[from + 1]) && all[to] > Slack && all[from] < 1 - Slack ? Undefined(from + 1)
            : null;

        return sound.Length == 0
            ? Undefined(grid.Length - (Magnitudes.Length / 2) - 1)
            : EndDefect(sound, 0) ?? EndDefect([.. Enumerable.Reverse(sound)], 1) ?? sound.Zip(sound.Skip(1), StepDefect).FirstOrDefault(defect => defect is not null);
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
