using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Formulas.LogSpace;
using OrleansLifetime.Numerics.Formulas.Parsing;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Statistics.Models.Composition;

/// <summary>
/// Builds a model's functions from its parts. A run of closed formulas shares one <see cref="Algebra"/>, so that what
/// cancels between them does so on symbols. Any other inner model enters through its logarithms.
/// </summary>
internal sealed class LawComposer(Model model)
{
    /// <summary>An inner logarithm below this is held here, so that a part which has died out has no infinite derivative.</summary>
    public const double LeastLog = -1e100;

    private readonly Dictionary<(int, Support), ModelFormulas> confined = [];

    /// <summary>The functions of the model that begins at this part, with their values beyond its support along this axis.</summary>
    public ModelFormulas Confined(int part, Support axis)
    {
        if (!confined.TryGetValue((part, axis), out var formulas))
        {
            var (ends, definition) = (SupportEnds.Of(model, part), model.Parts[part]);
            formulas = definition.Kind switch
            {
                LawKind.Pdf or LawKind.Hazard => IntegratedLaw.Of(model, part),
                LawKind.Quantile => InvertedLaw.Of(model, part, ends.Axis(model)),
                LawKind.Transform => Transformed(part, ends.Axis(model)),
                _ => Choice.Fold(definition.Law.Syntax, smooth => Closed(part, smooth), (choice, then, otherwise) => Join(part, choice, then, otherwise)),
            };
            confined[(part, axis)] = formulas = formulas.Within(ends, SupportEnds.Of(axis), model.IsDefectiveFrom(part));
        }

        return formulas;
    }

    /// <summary>x, known to lie within those ends of the support that are numbers.</summary>
    public static Curve VariableOf(Algebra algebra, Model model, SupportEnds ends) => algebra.AxisVariable(Model.X.Name, new(
        ends.Lower.IsConstant ? ends.Lower.Value : SupportEnds.Of(ends.Axis(model)).Lower.Value,
        ends.Upper.IsConstant ? ends.Upper.Value : double.PositiveInfinity));

    private ModelFormulas Closed(int part, Syntax formula)
    {
        var algebra = new Algebra();
        var (cdf, survival, density) = TermsOf(algebra, VariableOf(algebra, model, SupportEnds.Of(model, part)), part, formula);
        return new(
            algebra.GuardedLogOf(density),
            algebra.LogOfProbability(cdf, survival, guarded: !model.IsBuiltIn),
            algebra.LogOfProbability(survival, cdf, guarded: !model.IsBuiltIn),
            algebra.LogOf(density / survival),
            Expr.IfLess(algebra.ValueOf(survival), 0.5, 1 - algebra.ValueOf(survival), algebra.ValueOf(cdf)));
    }

    private ModelFormulas Join(int part, Choice choice, ModelFormulas then, ModelFormulas otherwise)
    {
        var algebra = new Algebra();
        var terms = NamesOf(algebra, VariableOf(algebra, model, SupportEnds.Of(model, part)), part);
        return ModelFormulas.IfLess(terms.ValueOf(choice.Left), terms.ValueOf(choice.Right), then, otherwise);
    }

    private (Term Cdf, Term Survival, Term Density) TermsOf(Algebra algebra, Curve x, int part, Syntax formula)
    {
        var kind = model.Parts[part].Kind;
        var (value, slope) = NamesOf(algebra, x, part).Of(formula);
        if (kind == LawKind.CumulativeHazard)
        {
            value = algebra.Exp(-algebra.Positive(value));
            slope *= -value;
        }

        var complement = algebra.Remember(new(algebra.Subtract(1, value), -slope)).Value;
        return kind == LawKind.Cdf ? (value, complement, slope) : (complement, value, -slope);
    }

    /// <summary>The part's parameters, x, and each inner model as its cdf and survival.</summary>
    private PartTerms NamesOf(Algebra algebra, Curve x, int part)
    {
        var inner = model.InnerParts(part);
        var laws = Array.ConvertAll(inner, each => inner.Length == 1 && IsClosed(each)
            ? TermsOf(algebra, x, each, model.Parts[each].Law.Syntax)
            : ThroughLogs(algebra, each, SupportEnds.Of(model, part).Axis(model)));
        var terms = new PartTerms(algebra, model, part).With(Definition.X, x);
        var names = inner.Length == 2 ? Definition.OfTwoInnerModels : [(Definition.InnerCdf, Definition.InnerSurvival)];
        foreach (var (law, name) in laws.Zip(names))
        {
            var (cdf, survival) = algebra.Pair(law.Cdf, law.Survival);
            terms.With(name.Cdf, new(cdf, law.Density)).With(name.Survival, new(survival, -law.Density));
        }

        return terms;
    }

    private bool IsClosed(int part) => model.Parts[part] is { Kind: <= LawKind.CumulativeHazard, IsPiecewise: false, Ends: null };

    private (Term Cdf, Term Survival, Term Density) ThroughLogs(Algebra algebra, int part, Support axis)
    {
        // The algebra tries its formulas at ordinary values of all the parameters in them.
        for (var inner = part; inner < model.PartAfter(part); inner++)
        {
            _ = new PartTerms(algebra, model, inner);
        }

        var law = Confined(part, axis);
        Term Of(Expr log, Enclosure range) => algebra.OfLog(Expr.Max(LeastLog, log), range);

        // Where one tail has died out, the density's formula may have overflowed.
        var logPdf = Expr.IfLess(Expr.Min(law.LogCdf, law.LogSurvival), LeastLog, LeastLog, law.LogPdf);

        // On an end, a tail is empty but the density stands.
        var (ends, whole) = (SupportEnds.Of(model, part), SupportEnds.Of(axis));
        logPdf = ends.Lower == whole.Lower ? logPdf : Expr.IfLess(ends.Lower, Model.X, logPdf, law.LogPdf);
        logPdf = ends.Upper == whole.Upper ? logPdf : Expr.IfLess(Model.X, ends.Upper, logPdf, Expr.IfLess(ends.Upper, Model.X, LeastLog, law.LogPdf));
        return (Of(law.LogCdf, Enclosure.Unit), Of(law.LogSurvival, Enclosure.Unit), Of(logPdf, Enclosure.Positive));
    }

    /// <summary>With y the inverse of the transform at x, the density is f(y) |dy/dx|. A falling transform exchanges the tails.</summary>
    private ModelFormulas Transformed(int part, Support axis)
    {
        var (y, slope) = PartTerms.Plain(model, part, model.Parts[part].Inverse!.Syntax, Definition.X, axis);
        var inner = Confined(part + 1, SupportEnds.Of(model, part + 1).Axis(model)).At(y);
        var logPdf = inner.LogPdf + slope.Log;
        return SupportEnds.Increases(model, part)
            ? inner with { LogPdf = logPdf, LogHazard = inner.LogHazard + slope.Log }
            : new(logPdf, inner.LogSurvival, inner.LogCdf, logPdf - inner.LogCdf, 1 - inner.Cdf);
    }
}
