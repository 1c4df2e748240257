namespace OrleansLifetime.Numerics.Formulas;

/// <summary>Running error analysis: a formula for the rounding error of another.</summary>
internal static class RoundingError
{
    private const double Roundoff = 1.2e-16;

    /// <summary>A first-order bound on the absolute error, with the variables taken as exact. NaN or infinite after an overflow.</summary>
    public static Expr Of(Expr formula)
    {
        var errors = new Dictionary<Expr, Expr>();
        foreach (var node in Expr.Nodes(formula))
        {
            Expr[] e = [.. node.Arguments.Select(argument => errors[argument])];
            errors[node] = node.Op switch
            {
                Op.Constant or Op.Variable => Expr.Zero,
                Op.Negate or Op.Abs => e[0],
                Op.Min or Op.Max or Op.IfLess => Differentiation.Choose(node, e),
                _ => Inherited(node, e) + (Roundoff * Expr.Abs(node)),
            };
        }

        return errors[formula];
    }

    /// <summary>The formula where its relative error is sure to be below <paramref name="tolerance"/>, and NaN elsewhere.</summary>
    public static Expr Trusted(Expr formula, double tolerance) =>
        Expr.IfLess(Of(formula), tolerance * Expr.Abs(formula), formula, double.NaN);

    private static Expr Inherited(Expr node, Expr[] e) => node.Op switch
    {
        Op.Add or Op.Subtract => e[0] + e[1],
        Op.Multiply => (e[0] * Expr.Abs(node[1])) + (Expr.Abs(node[0]) * e[1]),
        Op.Divide => (e[0] + (Expr.Abs(node) * e[1])) / Expr.Abs(node[1]),
        Op.Exp or Op.Expm1 => Expr.IfLess(0, Expr.Exp(node[0]), Expr.Exp(node[0]) * e[0], 0),
        Op.Log => e[0] / Expr.Abs(node[0]),
        Op.Log1p => e[0] / Expr.Abs(1 + node[0]),
        Op.Sqrt => 0.5 * e[0] / node,
        _ => e.Index().Where(each => !each.Item.Is(0)).Aggregate(
            Expr.Zero, (sum, each) => sum + (Expr.Abs(node.Primitive!.Partial(node.Output, each.Index, node.Arguments)) * each.Item)),
    };
}
