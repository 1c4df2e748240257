namespace OrleansLifetime.Numerics.Formulas;

/// <summary>First derivatives as formulas. <see cref="Jets"/> gives a gradient and Hessian more cheaply than repeating this.</summary>
internal static class Differentiation
{
    public static Expr Derivative(Expr formula, Expr variable)
    {
        var slopes = new Dictionary<Expr, Expr>();
        foreach (var node in Expr.Nodes(formula))
        {
            Expr[] inner = [.. node.Arguments.Select(argument => slopes[argument])];
            slopes[node] = node == variable ? Expr.One : inner.All(slope => slope.Is(0)) ? Expr.Zero : ChainRule(node, inner);
        }

        return slopes[formula];
    }

    /// <summary>The derivative of a node that picks one of its arguments, given the same derivative of each.</summary>
    public static Expr Choose(Expr node, IReadOnlyList<Expr> d) => node.Op switch
    {
        Op.Abs => Expr.IfLess(node[0], 0, -d[0], d[0]),
        Op.Min => Expr.IfLess(node[0], node[1], d[0], d[1]),
        Op.Max => Expr.IfLess(node[1], node[0], d[0], d[1]),
        _ => Expr.IfLess(node[0], node[1], d[2], d[3]),
    };

    private static Expr ChainRule(Expr node, Expr[] d) => node.Op switch
    {
        Op.Add => d[0] + d[1],
        Op.Subtract => d[0] - d[1],
        Op.Negate => -d[0],
        Op.Multiply => (d[0] * node[1]) + (node[0] * d[1]),
        Op.Divide => (d[0] - (node * d[1])) / node[1],
        Op.Exp or Op.Expm1 => Expr.Exp(node[0]) * d[0],
        Op.Log => d[0] / node[0],
        Op.Log1p => d[0] / (1 + node[0]),
        Op.Sqrt => 0.5 * d[0] / node,
        Op.Call => Enumerable.Range(0, d.Length)
            .Where(argument => !d[argument].Is(0))
            .Aggregate(Expr.Zero, (sum, argument) => sum + (node.Primitive!.Partial(node.Output, argument, node.Arguments) * d[argument])),
        _ => Choose(node, d),
    };
}
