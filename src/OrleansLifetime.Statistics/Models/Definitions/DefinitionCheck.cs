using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models.Definitions;

/// <summary>
/// Refuses a definition that is no distribution, by a <see cref="CdfScan"/> at moderate values of its parameters and near
/// the ends of their ranges. A generator is tried on the exponential law.
/// </summary>
internal sealed class DefinitionCheck
{
    private const int ModerateTrials = 12, TrialsOfAnEnd = 3;

    /// <summary>Moderate positions lie within ± log 10, so a positive parameter runs from 0.1 to 10.</summary>
    private const double Moderate = 2.3;

    /// <summary>A tenth, a hundredth and a ten-thousandth of a range from its ends; 1e±1, 1e±2 and 1e±4 for a positive parameter.</summary>
    private static readonly double[] Positions = [-Moderate, Moderate, -2 * Moderate, 2 * Moderate, -4 * Moderate, 4 * Moderate];

    /// <summary>A slip in a quantile misses its level by far more than this, and rounding by far less.</summary>
    private const double LevelTolerance = 1e-6;

    private const double FarTime = 1e100;

    private readonly Definition definition;
    private readonly Model model;
    private readonly CdfScan scan;

    private DefinitionCheck(Definition definition)
    {
        this.definition = definition;
        var exponential = ModelCatalogue.BuiltIn.Resolve("exponential").Parts[0];
        model = new Model(ModelCatalogue.BuiltIn, [definition, .. Enumerable.Repeat(exponential, definition.Arity)]);
        var knownError = definition.IsNumerical ? ModelEvaluator.NumericalError : (double?)null;
        scan = new CdfScan(model.Formulas.Cdf, model.Variables, Model.X, values => model.Evaluator.EndsAt(values), knownError)
        {
            IsDefective = definition.IsDefective,
        };
    }

    private IEnumerable<int> Indices => Enumerable.Range(0, definition.Parameters.Count);

    /// <summary>The definition with its support settled, and with the ends of ranges closed where it holds there too.</summary>
    /// <param name="lenient">Refuses nothing.</param>
    public static Definition Verify(Definition definition, bool lenient)
    {
        var check = new DefinitionCheck(definition);
        if (!lenient && check.FirstFault() is { } fault)
        {
            check = OnRealLine(definition, fault);
        }

        return check.definition with { Parameters = [.. check.Indices.Select(check.Close)] };
    }

    /// <summary>A baseline that states no support, and fails on the positive numbers, may be a law of the whole line.</summary>
    private static DefinitionCheck OnRealLine(Definition definition, string fault)
    {
        var real = definition is { IsGenerator: false, Support: null, Ends: null } ? new DefinitionCheck(definition with { Support = Support.Real }) : null;
        if (real is null || real.FirstFault() is not null)
        {
            throw new InputException(fault);
        }

        // Without a parameter that could be a location, a lifetime law with a slip in it is the likelier reading.
        var hasLocation = definition.Parameters.Any(parameter => parameter.Lower == double.NegativeInfinity);
        return hasLocation ? real : throw new InputException($"{fault} If x ranges over the whole real line, add 'support: real'.");
    }

    /// <summary>From the centre outwards, so that the first fault blames as few parameters as it can.</summary>
    private string? FirstFault()
    {
        var singles = from position in Positions from i in Indices select RangeFault((i, position));
        var moderate = Enumerable.Range(1, ModerateTrials - 1).Select(ModerateFault);
        var pairs = from i in Indices
                    from j in Indices.Take(i)
                    from first in Positions[2..4]
                    from second in Positions[2..4]
                    select RangeFault((j, first), (i, second));
        if (!Enumerable.Range(0, ModerateTrials).Select(Trial).Any(HasSupport))
        {
            return Fault(definition.Ends?.Lower ?? definition.Law, "the support is empty or undefined", Trial(0), "Give its lower end first.");
        }

        return ModerateFault(0) ?? singles.Concat(moderate).Concat(pairs).FirstOrDefault(fault => fault is not null);
    }

    /// <summary>Trial 0 is central, with no two values alike; the others are spread by Weyl's sequence. The inner rate stays 1.</summary>
    private double[] Trial(int trial)
    {
        double Position(int i) => trial == 0 ? 0.3 + (0.1 * i) : Moderate * ((2 * (trial * Math.Sqrt(i + 2.3) % 1)) - 1);
        return [.. model.Parameters.Select((parameter, i) => i < definition.Parameters.Count ? parameter.At(Position(i)) : 1)];
    }

    /// <summary>Parameters that leave no support are no fault, since a range cannot say that one end must be below the other.</summary>
    private bool HasSupport(double[] values) => model.Evaluator.EndsAt(values) is var (lower, upper) && lower < upper;

    private string? ModerateFault(int trial) => !HasSupport(Trial(trial))
        ? null
        : FaultAt(Trial(trial), "Correct the formula, or narrow the parameters' ranges.") ?? QuantileFault(Trial(trial));

    private string? FaultAt(double[] values, string advice)
    {
        var law = new Distribution(model, values);
        var (cause, remedy) = definition.Kind == LawKind.Quantile ? LawFaults.OfQuantile(law) : LawFaults.OfDensity(law);
        if (cause is not null)
        {
            return Fault(definition.Law, $"'{definition.Name}' is not a distribution: {cause}", values, remedy ?? advice);
        }

        return definition.Kind != LawKind.Quantile && scan.AnyDefect(values) is { } defect && !IsOverflow(defect) ? LawFault(defect, values, advice) : null;
    }

    /// <summary>A density of the right mass that is nowhere negative has a sound cdf, though its formula may overflow far out.</summary>
    private bool IsOverflow(CdfDefect defect) => definition.Kind == LawKind.Pdf && Math.Abs(defect.X) > FarTime;

    private string? RangeFault(params (int Index, double Position)[] moves)
    {
        var values = Trial(0);
        Array.ForEach(moves, move => values[move.Index] = definition.Parameters[move.Index].At(move.Position));
        var names = string.Join(" or ", moves.Select(move => definition.Parameters[move.Index].Name));
        var (advice, isModerate) = ($"Narrow the range of {names}, or correct the formula.", Math.Abs(moves[0].Position) <= Moderate);

        // A density that is not negative has a cdf that does not fall. Its mass is watched wherever it is used.
        return !HasSupport(values) ? null
            : isModerate ? FaultAt(values, advice)
            : !definition.IsNumerical && scan.CertainDefect(values) is { } defect ? LawFault(defect, values, advice)
            : null;
    }

    private string? QuantileFault(double[] values)
    {
        var law = new Distribution(model, values);
        foreach (var share in model.HasClosedQuantile && definition.Kind != LawKind.Quantile ? (double[])[0.05, 0.4, 0.9] : [])
        {
            var level = share * (1 - law.ShareNeverFailing);
            var x = model.Evaluator.ClosedQuantile(values, level);
            var back = law.CumulativeDistribution(x);
            var inverts = Math.Abs(back - level) < LevelTolerance;
            if (!inverts && x != law.Minimum && x != law.Maximum)
            {
                var cause = $"this does not invert the cdf: u = {NumberText.Exact(level)} gives a point where the cdf is {NumberText.Brief(back, 7)}";
                return definition.Inverse is { } inverse
                    ? Fault(inverse, "this does not invert the transform", values, "Correct one of the two.")
                    : Fault(definition.Quantile!, cause, values, "Correct it, or remove it to have quantiles found numerically.");
            }
        }

        return null;
    }

    /// <summary>The parameter, with its finite ends in its range if the formula is a distribution with a density at both.</summary>
    private Parameter Close(int index)
    {
        bool HoldsAt(double end) => !double.IsFinite(end) || Enumerable.Range(0, TrialsOfAnEnd).Select(Trial).All(values =>
        {
            var median = new Distribution(model, values).Median;
            values[index] = end;
            return HasSupport(values) && FaultAt(values, advice: "") is null && double.IsFinite(new Distribution(model, values).DensityLn(median));
        });

        var parameter = definition.Parameters[index];
        var isPositiveOrReal = parameter is { Lower: 0 or double.NegativeInfinity, Upper: double.PositiveInfinity };
        var isClosed = !isPositiveOrReal && !parameter.IsHalfOpen && HoldsAt(parameter.Lower) && HoldsAt(parameter.Upper);
        return isClosed ? new(parameter.Name, parameter.Lower, parameter.Upper, closed: true) : parameter;
    }

    private string LawFault(CdfDefect defect, double[] values, string advice)
    {
        advice += defect is { Flaw: CdfFlaw.WrongEnd, Value: > 0 and < 1 } ? " If some units never fail, add 'defective: true'." : "";
        var place = definition is { Arity: 1, Kind: not LawKind.Transform } ? $"G = {NumberText.Brief(-Portable.Expm1(-defect.X))}" : $"x = {NumberText.Brief(defect.X)}";
        var value = NumberText.Brief(defect.Value, 7);
        var cause = defect.Flaw switch
        {
            CdfFlaw.WrongStart => $"starts at {value}, not at 0",
            CdfFlaw.WrongEnd => $"ends at {value}, not at 1",
            CdfFlaw.Falls => $"falls from {NumberText.Brief(defect.Before, 7)} to {value} at {place}",
            CdfFlaw.OutOfRange => $"is {value} at {place}",
            _ => $"is undefined at {place}, and one formula must hold on the whole support",
        };
        return Fault(definition.Law, $"'{definition.Name}' is not a distribution: the cdf {cause}", values, advice);
    }

    private string Fault(Formula formula, string cause, double[] values, string advice)
    {
        var setting = string.Join(", ", definition.Parameters.Select((parameter, i) => $"{parameter.Name} = {NumberText.Brief(values[i])}"));
        return $"{formula.Place}: {formula.Key}: {cause}{(setting.Length > 0 ? $" (with {setting})" : "")}. {advice}";
    }
}
