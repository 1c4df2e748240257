using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Formulas.Implicit;
using OrleansLifetime.Numerics.Formulas.LogSpace;
using OrleansLifetime.Numerics.Formulas.Parsing;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Statistics.Models.Composition;

/// <summary>
/// The functions of a baseline that is given by its density or its hazard alone. Integrals are taken over the position
/// v, which spreads the support over the whole line, and apart on each piece where the formula is smooth.
/// </summary>
internal sealed class IntegratedLaw
{
    // Below this ln H, the cdf 1 − exp(−H) is H to the last bit.
    private const double NegligibleLog = -40;

    // A defective law whose logarithm of mass is above this lacks only what quadrature loses.
    private const double LogOfAll = -ModelEvaluator.NumericalError;

    private static readonly Expr V = Expr.Variable("@v");

    private readonly Model model;
    private readonly int part;
    private readonly Definition definition;
    private readonly Syntax lower, upper;
    private readonly SupportEnds ends;
    private readonly List<Piece> pieces;

    private IntegratedLaw(Model model, int part, Syntax lower, Syntax upper)
    {
        (this.model, this.part, definition, this.lower, this.upper) = (model, part, model.Parts[part], lower, upper);
        ends = new(PartTerms.Plain(model, part, lower).Value, PartTerms.Plain(model, part, upper).Value);
        pieces = HalfLines() ?? Choice.Fold(definition.Law.Syntax, smooth => Whole(smooth, lower, upper), Split);
    }

    /// <summary>An end may be infinite for some parameters, and each such case has a position of its own.</summary>
    public static ModelFormulas Of(Model model, int part)
    {
        var usual = SupportEnds.Of(model.Parts[part].Support ?? Support.Positive);
        var (lower, upper) = model.Parts[part].Ends is var (low, high)
            ? (low.Syntax, high.Syntax)
            : (new Syntax.Number(0, usual.Lower.Value), new Syntax.Number(0, usual.Upper.Value));
        Expr Value(Syntax formula) => PartTerms.Plain(model, part, formula).Value;
        ModelFormulas Join(Choice choice, ModelFormulas then, ModelFormulas otherwise) =>
            ModelFormulas.IfLess(Value(choice.Left), Value(choice.Right), then, otherwise);
        return Choice.Fold(lower, from => Choice.Fold(upper, to => new IntegratedLaw(model, part, from, to).Formulas(), Join), Join);
    }

    private ModelFormulas Formulas()
    {
        var given = LogOfFormula();
        var below = Total(piece => Integral(piece, Expr.Min(piece.Position, piece.To), piece.From, outwards: -1));
        var above = Total(piece => Integral(piece, Expr.Max(piece.Position, piece.From), piece.To, outwards: 1));
        if (definition.Kind == LawKind.Hazard)
        {
            var logSurvival = -Expr.Exp(below);
            var logFailed = Expr.IfLess(below, NegligibleLog, below, Logs.OfComplement(logSurvival));
            return new(given + logSurvival, logFailed, logSurvival, given, -Expr.Expm1(logSurvival));
        }

        var whole = Total(piece => Integral(piece, piece.From, piece.To, outwards: 1));
        var logMass = definition.Normalises ? whole : 0;
        var excess = Expr.Exp(whole - logMass) - 1;
        var logPdf = given - logMass;
        if (definition.IsDefective)
        {
            var left = Expr.IfLess(whole, LogOfAll, Logs.OfComplement(below), Expr.IfLess(below, above, Logs.OfComplement(below), above));
            return new(logPdf, Expr.Min(0, below), left, logPdf - left, Expr.Exp(below)) { MassError = Expr.Max(0, excess) };
        }

        // One tail is integrated, and the other is its complement.
        var (side, tail) = pieces is [{ IsWhole: true } only]
                    ? DownhillTail(only)
                    : (Expr.IfLess(below, above, -1, 1), Expr.IfLess(below, above, below, above));
        var (direct, rest) = (Expr.Min(0, tail - logMass), Logs.OfComplement(tail - logMass));
        var survival = Expr.IfLess(0, side, direct, rest);
        var logCdf = Expr.IfLess(0, side, rest, direct);
        return new(logPdf, logCdf, survival, logPdf - survival, Expr.Exp(logCdf)) { MassError = Expr.Abs(excess) };
    }

    /// <summary>The tail that lies away from the mode is never so near 1 that its complement would lose digits.</summary>
    private (Expr Side, Expr LogTail) DownhillTail(Piece piece)
    {
        var slope = piece.LogIntegrand.Derivative(V).Substitute(V, piece.Position);
        var limit = Expr.IfLess(0, slope, double.NegativeInfinity, double.PositiveInfinity);
        return (Expr.IfLess(0, slope, -1, 1), Integral(piece, piece.Position, limit));
    }

    private Expr Total(Func<Piece, Expr> logOfPiece) => pieces.Select(logOfPiece).Aggregate((Expr)double.NegativeInfinity, Logs.Sum);

    /// <summary>Nothing, if the second limit does not lie outwards of the first.</summary>
    private Expr Integral(Piece piece, Expr from, Expr to, int outwards) => piece.IsWhole
        ? Integral(piece, from, to)
        : Expr.IfLess(outwards * from, outwards * to, Integral(piece, from, Expr.IfLess(outwards * from, outwards * to, to, from)), double.NegativeInfinity);

    /// <summary>A positive parameter is passed as its logarithm, in which derivatives stay moderate however small it is.</summary>
    private Expr Integral(Piece piece, Expr from, Expr to)
    {
        var own = model.Parameters.Skip(model.FirstParameterOf(part)).Take(definition.Parameters.Count)
            .Select(parameter => (Variable: Expr.Variable(parameter.Name), InLogs: parameter is { Lower: 0, Closed: false, IsHalfOpen: false }))
            .ToList();
        var integrand = piece.LogIntegrand.Substitute(own.Where(each => each.InLogs).ToDictionary(each => each.Variable, each => Expr.Exp(each.Variable)));
        return LogIntegral.Of(integrand, V, from, to, own.Select(each => (each.Variable, each.InLogs ? Expr.Log(each.Variable) : each.Variable)));
    }

    private Expr LogOfFormula()
    {
        var algebra = new Algebra();
        var terms = new PartTerms(algebra, model, part).With(Definition.X, LawComposer.VariableOf(algebra, model, ends));
        return Choice.Fold(
            definition.Law.Syntax,
            smooth => algebra.GuardedLogOf(terms.Of(smooth).Value),
            (choice, then, otherwise) => Expr.IfLess(terms.ValueOf(choice.Left), terms.ValueOf(choice.Right), then, otherwise));
    }

    private Expr Value(Syntax formula) => PartTerms.Plain(model, part, formula).Value;

    /// <summary>
    /// A law of the whole line with one corner, as in |x − m|^b, is two laws that end there. Each may then be steep or infinite at the corner.
    /// </summary>
    private List<Piece>? HalfLines()
    {
        var splits = Choice.Fold<(Choice? Choice, Syntax[] Formulas)>(
            definition.Law.Syntax, smooth => (null, [smooth]), (choice, then, otherwise) => (choice, [.. then.Formulas, .. otherwise.Formulas]));
        if (ends != SupportEnds.Real || splits is not ({ } choice, [var then, var otherwise]) || choice.Crossing(Definition.X) is not { } corner
            || ThenIsAbove(choice, Value(corner)) is not { IsConstant: true, Value: var side })
        {
            return null;
        }

        // Beyond its own half, a piece stays at its end.
        Piece Held(Piece piece, Expr position) => piece with { Position = position, IsHalf = true };
        return
        [
            .. Whole(side > 0 ? otherwise : then, lower, corner)
                .Select(piece => Held(piece, Expr.IfLess(Model.X, Value(corner), piece.Position, double.PositiveInfinity))),
                .. Whole(side > 0 ? then : otherwise, corner, upper)
                .Select(piece => Held(piece, Expr.IfLess(Value(corner), Model.X, piece.Position, double.NegativeInfinity))),
            ];
    }

    private Expr ThenIsAbove(Choice choice, Expr crossing) =>
        PartTerms.Plain(model, part, new Syntax.Operation(0, '-', choice.Right, choice.Left), Definition.X).Slope.Sign.Substitute(Model.X, crossing);

    /// <summary>x is written in v on symbols, so that its distance from an end, as in 1 − x, keeps its digits.</summary>
    private List<Piece> Whole(Syntax smooth, Syntax start, Syntax end)
    {
        var span = new SupportEnds(Value(start), Value(end));
        var algebra = new Algebra();
        var terms = new PartTerms(algebra, model, part);
        var (from, to, v) = (terms.Of(start).Value, terms.Of(end).Value, algebra.Variable(V.Name, Enclosure.Real));
        var (share, rest) = algebra.Pair(algebra.OfLog(Logs.OfLogistic(V), Enclosure.Unit), algebra.OfLog(Logs.OfLogistic(-V), Enclosure.Unit));
        var (x, speed) = (span.HasLower, span.HasUpper) switch
        {
            (true, true) => (algebra.Add(from, algebra.Subtract(to, from) * share), algebra.Subtract(to, from) * share * rest),
            (true, false) => (algebra.Add(from, algebra.Exp(v)), algebra.Exp(v)),
            (false, true) => (algebra.Subtract(to, algebra.Exp(-v)), algebra.Exp(-v)),
            (false, false) => (algebra.Variable(Model.X.Name, Enclosure.Real), algebra.Add(algebra.Exp(v), algebra.Exp(-v)) / 2),
        };
        var integrand = terms.With(Definition.X, Curve.Flat(x)).Of(smooth).Value * speed;
        return integrand.IsZero
            ? []
            : [new Piece(algebra.LogOf(integrand).Substitute(Model.X, Hyperbolic.Sinh(V)), span.PositionOf(Model.X), double.NegativeInfinity, double.PositiveInfinity)];
    }

    private List<Piece> Split(Choice choice, List<Piece> then, List<Piece> otherwise)
    {
        Expr crossing, thenIsAbove;
        if (choice.Crossing(Definition.X) is { } time)
        {
            var x = Value(time);
            thenIsAbove = ThenIsAbove(choice, x);
            crossing = Expr.IfLess(ends.Lower, x, Expr.IfLess(x, ends.Upper, ends.PositionOf(x), double.PositiveInfinity), double.NegativeInfinity);
        }
        else
        {
            // A condition on the parameters alone gives the whole line to one side.
            (crossing, thenIsAbove) = (double.NegativeInfinity, Expr.IfLess(Value(choice.Left), Value(choice.Right), 1, -1));
        }

        Piece Cut(Piece piece, Expr isAbove) => new(
            piece.LogIntegrand,
            piece.Position,
            Expr.IfLess(0, isAbove, Expr.Max(piece.From, crossing), piece.From),
            Expr.IfLess(0, isAbove, piece.To, Expr.Min(piece.To, crossing)));
        return [.. then.Select(piece => Cut(piece, thenIsAbove)), .. otherwise.Select(piece => Cut(piece, -thenIsAbove))];
    }

    /// <summary>One smooth formula, as the logarithm of its product with dx/dv, and the positions between which it holds.</summary>
    /// <param name="Position">That of <see cref="Model.X"/>.</param>
    private sealed record Piece(Expr LogIntegrand, Expr Position, Expr From, Expr To)
    {
        public bool IsHalf { get; init; }

        public bool IsWhole => !IsHalf && From.Is(double.NegativeInfinity) && To.Is(double.PositiveInfinity);
    }
}
