using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Formulas.LogSpace;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Statistics.Models;

/// <summary>A model's functions as expressions in <see cref="Model.X"/> and its parameters' names.</summary>
/// <param name="Cdf">Not in logs, so that it shows where a wrong formula goes below 0.</param>
internal sealed record ModelFormulas(Expr LogPdf, Expr LogCdf, Expr LogSurvival, Expr LogHazard, Expr Cdf)
{
    /// <summary>The relative error that the numerical solver achieves, and that a closed quantile must match.</summary>
    private const double QuantileTolerance = 1e-11;

    /// <summary>The variables of a quantile: the probabilities below and above it, each to full precision.</summary>
    public static readonly Expr Below = Expr.Variable("@below"), Above = Expr.Variable("@above");

    /// <summary>Composes the parts from the baseline outwards, each seeing the one inside it as G and S.</summary>
    public static ModelFormulas Of(Model model)
    {
        var algebra = new Algebra();
        var x = algebra.AxisVariable(Model.X.Name, real: model.Support == Support.Real);
        var (cdf, survival, density) = (Term.Zero, Term.One, Term.Zero);
        for (var part = model.Parts.Count - 1; part >= 0; part--)
        {
            var (definition, names) = (model.Parts[part], ParameterTerms(algebra, model, part));
            names[Definition.X] = x;
            if (definition.IsGenerator)
            {
                (cdf, survival) = algebra.Pair(cdf, survival);
                (names[Definition.InnerCdf], names[Definition.InnerSurvival]) = (new(cdf, density), new(survival, -density));
            }

            var (value, slope) = new Translator(algebra).Translate(definition.Law.Syntax, names);
            if (definition.Kind == LawKind.CumulativeHazard)
            {
                value = algebra.Exp(-algebra.Positive(value));
                slope *= -value;
            }

            var complement = algebra.Remember(new(algebra.Subtract(1, value), -slope)).Value;
            (cdf, survival, density) = definition.Kind == LawKind.Cdf ? (value, complement, slope) : (complement, value, -slope);
        }

        return new(
            algebra.GuardedLogOf(density),
            algebra.LogOfProbability(cdf, survival, guarded: !model.IsBuiltIn),
            algebra.LogOfProbability(survival, cdf, guarded: !model.IsBuiltIn),
            algebra.LogOf(density / survival),
            Expr.IfLess(algebra.ValueOf(survival), 0.5, 1 - algebra.ValueOf(survival), algebra.ValueOf(cdf)));
    }

    /// <summary>The quantile in <see cref="Below"/> and <see cref="Above"/>, if every part gives one.</summary>
    public static Expr? QuantileOf(Model model)
    {
        if (model.Parts.Any(part => part.Quantile is null))
        {
            return null;
        }

        var algebra = new Algebra();
        var (level, complement) = (algebra.Variable(Below.Name, Enclosure.Unit), algebra.Variable(Above.Name, Enclosure.Unit));
        for (var part = 0; part < model.Parts.Count; part++)
        {
            var names = ParameterTerms(algebra, model, part);
            names[Definition.Level] = Curve.Flat(algebra.Pair(level, complement).Probability);
            level = new Translator(algebra).Translate(model.Parts[part].Quantile!.Syntax, names).Value;
            complement = algebra.Subtract(1, level);
        }

        // A user's formula may cancel far out. NaN there leaves the level to the numerical solver.
        var quantile = algebra.ValueOf(level);
        return model.IsBuiltIn ? quantile : RoundingError.Trusted(quantile, QuantileTolerance);
    }

    private static Dictionary<string, Curve> ParameterTerms(Algebra algebra, Model model, int part) => model.Parts[part].Parameters
        .Zip(model.Parameters.Skip(model.FirstParameterOf(part)))
        .ToDictionary(pair => pair.First.Name, pair => Curve.Flat(algebra.Parameter(pair.Second.Name, new(pair.Second.Lower, pair.Second.Upper))));
}
