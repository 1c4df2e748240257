using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Formulas.LogSpace;
using OrleansLifetime.Numerics.Formulas.Parsing;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Statistics.Models.Composition;

/// <summary>Carries the formulas of one part of a model into an <see cref="Algebra"/>.</summary>
internal sealed class PartTerms
{
    private readonly Dictionary<string, Curve> names = new() { [Definition.Infinity] = Curve.Flat(double.PositiveInfinity) };

    public PartTerms(Algebra algebra, Model model, int part)
    {
        Algebra = algebra;
        foreach (var (own, parameter) in model.Parts[part].Parameters.Zip(model.Parameters.Skip(model.FirstParameterOf(part))))
        {
            names[own.Name] = Curve.Flat(algebra.Parameter(parameter.Name, new(parameter.Lower, parameter.Upper), parameter.IsHalfOpen));
        }
    }

    public Algebra Algebra { get; }

    /// <summary>A formula's value and its slope in the variable, if it has one, with no care for their tails.</summary>
    public static (Expr Value, Signed Slope) Plain(Model model, int part, Syntax formula, string? variable = null, Support axis = Support.Real)
    {
        var terms = new PartTerms(new Algebra(), model, part);
        if (variable is not null)
        {
            terms.With(variable, new(terms.Algebra.Variable(Model.X.Name, axis == Support.Real ? Enclosure.Real : Enclosure.Positive), 1));
        }

        var (value, slope) = terms.Of(formula);
        return (terms.Algebra.ValueOf(value), terms.Algebra.SignedOf(slope));
    }

    public PartTerms With(string variable, Curve curve)
    {
        names[variable] = curve;
        return this;
    }

    public Curve Of(Syntax formula) => new Translator(Algebra).Translate(formula, names);

    public Expr ValueOf(Syntax formula) => Algebra.ValueOf(Of(formula).Value);
}
