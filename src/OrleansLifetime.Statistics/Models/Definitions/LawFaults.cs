using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Models.Composition;
using OrleansLifetime.Statistics.Models.Properties;

namespace OrleansLifetime.Statistics.Models.Definitions;

/// <summary>What can be wrong with a law besides its cdf. Each answer is a cause, or null, and a remedy if there is a usual one.</summary>
internal static class LawFaults
{
    // The rule that integrates a piecewise density does not know its corners.
    private const double RoughMassTolerance = 1e-4;

    // A quantile function has reached its end when it is within this share of its interquartile range.
    private const double AtEnd = 1e-6;

    // Below this, a density or hazard is negative by more than rounding.
    private const double ClearlyNegative = -1e-9;

    private const int StepsInDecade = 8, Decades = 6;

    // From a probability of 1e-200 to its complement, with the quartiles in the middle.
    private static readonly double[] LogOdds = [-460, -230, -30, -10, -5, -3, -2, -1.1, -0.5, 0.1, 0.5, 1.1, 2, 3, 5, 10, 30, 230, 460];

    public static (string? Cause, string? Remedy) OfDensity(Distribution law)
    {
        var definition = law.Model.Parts[0];
        if (definition.Kind is LawKind.Pdf or LawKind.Hazard && FirstNegative(law) is { } place)
        {
            return ($"its {(definition.Kind == LawKind.Pdf ? "density" : "hazard")} cannot be integrated, since it is negative at x = {NumberText.Brief(place, 3)}", null);
        }

        if (definition.Kind == LawKind.Pdf && !law.Model.Evaluator.HasUnitMass(law.Values))
        {
            var mass = Expectation.MassOfDensity(law);
            return definition.Normalises || !(mass > 0 && double.IsFinite(mass)) || Math.Abs(mass - 1) < RoughMassTolerance
                ? ("its density cannot be integrated: it is negative or undefined somewhere, has no finite mass, or has parts too far apart", null)
                : definition.IsDefective ? ($"its density integrates to {NumberText.Brief(mass, 7)}, which is above 1", null)
                : ($"its density integrates to {NumberText.Brief(mass, 7)}, not to 1", "Correct the formula or the support, or add 'normalise: true'.");
        }

        // A jump in the cdf leaves the density short of mass.
        var lost = definition is { IsPiecewise: true, IsNumerical: false } ? 1 - law.ShareNeverFailing - Expectation.MassOfDensity(law) : 0;
        return Math.Abs(lost) > RoughMassTolerance
            ? ($"its density accounts for a probability of {NumberText.Brief(1 - lost, 5)}, not 1", "The pieces of a cdf must meet, and run from 0 to 1.")
            : default;
    }

    public static (string? Cause, string? Remedy) OfQuantile(Distribution law)
    {
        var values = new double[2 * LogOdds.Length];
        CompiledFormula.Compile(InvertedLaw.QuantileAndLogSlope(law.Model, 0), law.Model.Variables, [Model.X]).Evaluate(law.Values, LogOdds, values);
        var (quantiles, logSlopes) = (values[..LogOdds.Length], values[LogOdds.Length..]);
        for (var i = 0; i < LogOdds.Length; i++)
        {
            if (Math.Abs(LogOdds[i]) <= 5 && double.IsNaN(quantiles[i] + logSlopes[i]))
            {
                return ($"its quantile falls or is undefined at u = {NumberText.Brief(1 / (1 + Portable.Exp(-LogOdds[i])), 2)}", null);
            }
        }

        var spread = quantiles[Array.IndexOf(LogOdds, 1.1)] - quantiles[Array.IndexOf(LogOdds, -1.1)];
        foreach (var (end, far, farther, outwards) in new[] { (law.Minimum, quantiles[1], quantiles[0], -1), (law.Maximum, quantiles[^2], quantiles[^1], 1) })
        {
            var passesEnd = outwards * (farther - end) > AtEnd * spread;
            var stopsShort = Math.Abs(farther - far) < AtEnd * AtEnd * spread && Math.Abs(farther - end) > AtEnd * spread;
            if (passesEnd || stopsShort)
            {
                return ($"its quantile {(passesEnd ? "reaches" : "stops at")} {NumberText.Brief(farther)}, but its support ends at {NumberText.Brief(end)}",
                    "State the values at u = 0 and u = 1 under support, as in 'support: [low, .inf]'.");
            }
        }

        return default;
    }

    /// <summary>The quadrature works in logarithms and sees no sign, so the formula is tried as it was written.</summary>
    private static double? FirstNegative(Distribution law)
    {
        var (low, high) = (law.Minimum, law.Maximum);
        double[] PointsAt(double offset) => (double.IsFinite(low), double.IsFinite(high)) switch
        {
            (true, true) => [low + ((high - low) * offset / (1 + offset))],
            (true, false) => [low + offset],
            (false, true) => [high - offset],
            _ => [-offset, offset],
        };
        double[] points = [.. Enumerable.Range(-Decades * StepsInDecade, (2 * Decades * StepsInDecade) + 1)
            .SelectMany(step => PointsAt(Portable.Exp(Portable.Log(10) * step / StepsInDecade)))];
        var formula = PartTerms.Plain(law.Model, 0, law.Model.Parts[0].Law.Syntax, Definition.X).Value;
        var values = new double[points.Length];
        CompiledFormula.Compile([formula], law.Model.Variables, [Model.X]).Evaluate(law.Values, points, values);
        return Array.FindIndex(values, value => value < ClearlyNegative) is >= 0 and var first ? points[first] : null;
    }
}
