namespace OrleansLifetime.Numerics.Formulas;

/// <summary>
/// Rewrites formulas so that certain factors exp(a) stay in logarithms. In α x^γ, α may be 1e-200 while the product is
/// moderate, and second derivatives would square the parts and overflow.
/// </summary>
internal sealed class FactorsInLogs(IReadOnlyCollection<Expr> factors)
{
    private readonly Dictionary<Expr, Expr> rewritten = [];

    // Each node that is a multiple of a factor, as exp(Log) × Times.
    private readonly Dictionary<Expr, (Expr Log, Expr Times)> multiples = [];

    public Expr Rewrite(Expr formula)
    {
        foreach (var node in Expr.Nodes(formula).Where(node => !rewritten.ContainsKey(node)))
        {
            var plain = node.WithArguments([.. node.Arguments.Select(argument => rewritten[argument])]);
            if (AsMultiple(node) is { } multiple)
            {
                multiples[node] = multiple;
                plain = node.Op == Op.Multiply ? Expr.Exp(multiple.Log) * multiple.Times : plain;
            }

            rewritten[node] = node.Op == Op.Log && multiples.TryGetValue(node[0], out var inner) ? inner.Log + Expr.Log(inner.Times) : plain;
        }

        return rewritten[formula];
    }

    private (Expr Log, Expr Times)? AsMultiple(Expr node)
    {
        if (factors.Contains(node))
        {
            return (node[0], 1);
        }

        if (node.Op is not (Op.Multiply or Op.Add or Op.IfLess))
        {
            return null;
        }

        var (first, second) = (node.Arguments[^2], node.Arguments[^1]);
        if (node.Op == Op.Multiply ? !multiples.ContainsKey(first) && !multiples.ContainsKey(second) : !multiples.ContainsKey(first) || !multiples.ContainsKey(second))
        {
            return null;
        }

        var (a, b) = (Parts(first), Parts(second));
        Expr Choose(Expr then, Expr otherwise) => node.Op == Op.Add ? Expr.IfLess(a.Log, b.Log, then, otherwise) : Expr.IfLess(rewritten[node[0]], rewritten[node[1]], then, otherwise);
        return node.Op switch
        {
            Op.Multiply => (a.Log + b.Log, a.Times * b.Times),
            Op.Add => (Choose(b.Log, a.Log), Choose(b.Times, a.Times) + (Choose(a.Times, b.Times) * Expr.Exp(Choose(a.Log - b.Log, b.Log - a.Log)))),
            _ => (Choose(a.Log, b.Log), Choose(a.Times, b.Times)),
        };
    }

    private (Expr Log, Expr Times) Parts(Expr node) =>
        multiples.TryGetValue(node, out var multiple) ? multiple : rewritten[node] is { Op: Op.Exp } power ? (power[0], 1) : (0, rewritten[node]);
}
