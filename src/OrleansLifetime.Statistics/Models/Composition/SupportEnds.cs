using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Formulas.LogSpace;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Statistics.Models.Composition;

/// <summary>The ends of a support, as formulas of the parameters. Either may be infinite.</summary>
internal sealed record SupportEnds(Expr Lower, Expr Upper)
{
    // Where each parameter is tried, in positions within its range.
    private static readonly double[] Positions = [-9, 9];

    public static SupportEnds Positive { get; } = new(0, double.PositiveInfinity);

    public static SupportEnds Real { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public bool AreFixed => Lower.IsConstant && Upper.IsConstant;

    public bool HasLower => !Lower.Is(double.NegativeInfinity);

    public bool HasUpper => !Upper.Is(double.PositiveInfinity);

    public static SupportEnds Of(Support axis) => axis == Support.Real ? Real : Positive;

    /// <summary>Those of the model that begins at this part.</summary>
    /// <exception cref="InputException">A transform does not suit its inner model.</exception>
    public static SupportEnds Of(Model model, int part)
    {
        var definition = model.Parts[part];
        var inner = Array.ConvertAll(model.InnerParts(part), each => Of(model, each));
        return inner switch
        {
            [] when definition.Ends is var (lower, upper) =>
                new(PartTerms.Plain(model, part, lower.Syntax).Value, PartTerms.Plain(model, part, upper.Syntax).Value),
            [] => Of(definition.Support ?? Support.Positive),
            [var only] => definition.Kind == LawKind.Transform ? only.Transformed(model, part) : only,
            _ => Combined(model, part, inner[0], inner[1]),
        };
    }

    /// <summary>Whether a transform rises with the inner model's variable.</summary>
    public static bool Increases(Model model, int part)
    {
        var transform = PartTerms.Plain(model, part, model.Parts[part].Law.Syntax, Definition.InnerVariable).Value;
        return AtCentre(model, transform, x: 0.6) > AtCentre(model, transform, x: 0.5);
    }

    /// <summary>The position that spreads this support over the whole line.</summary>
    public Expr PositionOf(Expr x) => !HasLower && !HasUpper
        ? Hyperbolic.Asinh(x)
        : (HasLower ? Expr.Log(x - Lower) : 0) - (HasUpper ? Expr.Log(Upper - x) : 0);

    /// <summary>The positive numbers if no parameters take the support below zero, and otherwise the real line.</summary>
    public Support Axis(Model model)
    {
        if (Lower.IsConstant)
        {
            return Lower.Value >= 0 ? Support.Positive : Support.Real;
        }

        var lowest =
            from moved in Enumerable.Range(0, model.Parameters.Count)
            from position in Positions
            select model.ValueOf(Lower, [.. model.Parameters.Select((each, i) => each.At(i == moved ? position : 0))]);
        return lowest.All(value => value >= 0) ? Support.Positive : Support.Real;
    }

    private static double AtCentre(Model model, Expr formula, double x) =>
        model.ValueOf(formula.Substitute(Model.X, x), [.. model.Parameters.Select((each, i) => each.At(0.3 + (0.1 * i)))]);

    /// <summary>All that either part covers, unless the combined law is sure to fail once one part has.</summary>
    private static SupportEnds Combined(Model model, int part, SupportEnds first, SupportEnds second)
    {
        bool IsSpentWith(int spent)
        {
            var terms = new PartTerms(new Algebra(), model, part).With(Definition.X, Curve.Flat(1));
            foreach (var (i, (cdf, survival)) in Definition.OfTwoInnerModels.Index())
            {
                terms.With(cdf, Curve.Flat(i == spent ? 1 : 0.5)).With(survival, Curve.Flat(i == spent ? 0 : 0.5));
            }

            var value = terms.ValueOf(model.Parts[part].Law.Syntax);
            return value.Is(model.Parts[part].Kind == LawKind.Cdf ? 1 : 0) && !model.IsDefectiveFrom(model.InnerParts(part)[spent]);
        }

        var upper = (IsSpentWith(0), IsSpentWith(1)) switch
        {
            (true, true) => Least(first.Upper, second.Upper),
            (true, false) => first.Upper,
            (false, true) => second.Upper,
            (false, false) => -Least(-first.Upper, -second.Upper),
        };
        return new(Least(first.Lower, second.Lower), upper);
    }

    private static Expr Least(Expr a, Expr b) =>
        a.Is(double.NegativeInfinity) || b.Is(double.PositiveInfinity) ? a
        : b.Is(double.NegativeInfinity) || a.Is(double.PositiveInfinity) ? b
        : Expr.Min(a, b);

    private SupportEnds Transformed(Model model, int part)
    {
        var definition = model.Parts[part];
        var transform = PartTerms.Plain(model, part, definition.Law.Syntax, Definition.InnerVariable).Value;
        Expr Image(Expr end) => end.IsConstant && AtCentre(model, transform, end.Value) is var image && double.IsInfinity(image)
            ? image
            : transform.Substitute(Model.X, end);

        var increases = Increases(model, part);
        double[] tried = Axis(model) == Support.Real ? [-2, -0.5, 0.5, 2] : [0.1, 0.5, 2];
        var images = Array.ConvertAll(tried, y => (increases ? 1 : -1) * AtCentre(model, transform, y));
        if (!images.Zip(images.Skip(1)).All(pair => pair.First < pair.Second))
        {
            throw new InputException($"{definition.Name} needs an inner model on whose whole support {definition.Law.Text} only rises or only falls. "
                + "Choose a model of positive times.");
        }

        if (!increases && model.IsDefectiveFrom(part + 1))
        {
            throw new InputException($"{definition.Name} would turn the units that never fail into failures at one time. Put the defective part outside it.");
        }

        return increases ? new(Image(Lower), Image(Upper)) : new(Image(Upper), Image(Lower));
    }
}
