using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Formulas.LogSpace;
using OrleansLifetime.Statistics.Models.Composition;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Statistics.Models;

/// <summary>A model's functions as expressions in <see cref="Model.X"/> and its parameters' names.</summary>
/// <param name="Cdf">Not in logs, and only within the support, so that it shows where a wrong formula goes below 0.</param>
internal sealed record ModelFormulas(Expr LogPdf, Expr LogCdf, Expr LogSurvival, Expr LogHazard, Expr Cdf)
{
    /// <summary>The variables of a quantile: the probabilities below and above it, each to full precision.</summary>
    public static readonly Expr Below = Expr.Variable("@below"), Above = Expr.Variable("@above");

    /// <summary>How far from 1 the densities that are given alone integrate. It does not depend on x.</summary>
    public Expr MassError { get; init; } = 0;

    public static ModelFormulas Of(Model model)
    {
        var composer = new LawComposer(model);
        var errors = Enumerable.Range(0, model.Parts.Count).Where(part => model.Parts[part].Kind == LawKind.Pdf).Select(part => IntegratedLaw.Of(model, part).MassError);
        return composer.Confined(0, model.Support) with { MassError = errors.Aggregate(Expr.Zero, (sum, error) => sum + error) };
    }

    /// <summary>The quantile in <see cref="Below"/> and <see cref="Above"/>, for a model that <see cref="Model.HasClosedQuantile"/>.</summary>
    public static Expr QuantileOf(Model model)
    {
        var algebra = new Algebra();
        var level = (algebra.Variable(Below.Name, Enclosure.Unit), algebra.Variable(Above.Name, Enclosure.Unit));
        return algebra.ValueOf(QuantileFrom(model, algebra, 0, level));
    }

    public static ModelFormulas IfLess(Expr left, Expr right, ModelFormulas then, ModelFormulas otherwise) => new(
        Expr.IfLess(left, right, then.LogPdf, otherwise.LogPdf),
        Expr.IfLess(left, right, then.LogCdf, otherwise.LogCdf),
        Expr.IfLess(left, right, then.LogSurvival, otherwise.LogSurvival),
        Expr.IfLess(left, right, then.LogHazard, otherwise.LogHazard),
        Expr.IfLess(left, right, then.Cdf, otherwise.Cdf))
    {
        MassError = Expr.IfLess(left, right, then.MassError, otherwise.MassError),
    };

    /// <summary>The same functions of another variable.</summary>
    public ModelFormulas At(Expr time) => new(
        LogPdf.Substitute(Model.X, time),
        LogCdf.Substitute(Model.X, time),
        LogSurvival.Substitute(Model.X, time),
        LogHazard.Substitute(Model.X, time),
        Cdf.Substitute(Model.X, time));

    /// <summary>Gives the functions their values beyond those ends that lie inside the axis. The density includes its ends.</summary>
    public ModelFormulas Within(SupportEnds ends, SupportEnds axis, bool isDefective)
    {
        const double Never = double.NegativeInfinity;
        var (x, law) = (Model.X, this);
        if (ends.Upper != axis.Upper)
        {
            // A defective law stays as it is at its end.
            var last = isDefective ? At(ends.Upper) : this with { LogCdf = 0, LogSurvival = Never };
            law = new(
                Expr.IfLess(ends.Upper, x, Never, LogPdf),
                Expr.IfLess(x, ends.Upper, LogCdf, last.LogCdf),
                Expr.IfLess(x, ends.Upper, LogSurvival, last.LogSurvival),
                Expr.IfLess(ends.Upper, x, isDefective ? Never : double.NaN, LogHazard),
                Cdf);
        }

        return ends.Lower == axis.Lower ? law : new(
            Expr.IfLess(x, ends.Lower, Never, law.LogPdf),
            Expr.IfLess(ends.Lower, x, law.LogCdf, Never),
            Expr.IfLess(ends.Lower, x, law.LogSurvival, 0),
            Expr.IfLess(x, ends.Lower, Never, law.LogHazard),
            Cdf);
    }

    /// <summary>A generator's quantile gives the level for the model inside it, and a transform acts on that one's quantile.</summary>
    private static Term QuantileFrom(Model model, Algebra algebra, int part, (Term Below, Term Above) level)
    {
        var (definition, terms) = (model.Parts[part], new PartTerms(algebra, model, part));
        if (definition.Kind == LawKind.Transform)
        {
            var inner = QuantileFrom(model, algebra, part + 1, SupportEnds.Increases(model, part) ? level : (level.Above, level.Below));
            return terms.With(Definition.InnerVariable, Curve.Flat(inner)).Of(definition.Law.Syntax).Value;
        }

        var value = terms.With(Definition.Level, Curve.Flat(algebra.Pair(level.Below, level.Above).Probability)).Of(definition.Quantile!.Syntax).Value;
        return definition.IsGenerator ? QuantileFrom(model, algebra, part + 1, (value, algebra.Subtract(1, value))) : value;
    }
}
