namespace OrleansLifetime.Numerics.Formulas;

/// <summary>One term of a sum, kept as its factors so that it compiles to a fused multiply-add.</summary>
internal readonly record struct Product(Expr Left, Expr Right);

/// <summary>
/// Exact gradients and Hessians by forward differentiation. A node is held as a sum of functions of one variable each,
/// of a few earlier nodes; only where two of those meet in a product or a function is a whole gradient and Hessian formed.
/// That comes close to the operation count of derivatives worked by hand.
/// </summary>
internal sealed class Jets
{
    private readonly int dimension;
    private readonly Dictionary<Expr, Term[]> terms = [];
    private readonly Dictionary<Expr, Jet> whole = [];

    private Jets(Expr formula, IReadOnlyList<Expr> variables)
    {
        dimension = variables.Count;
        for (var i = 0; i < dimension; i++)
        {
            var unit = Jet.Flat(dimension);
            unit.Gradient[i] = Expr.One;
            terms[variables[i]] = [new Term(unit, 1, 0)];
        }

        foreach (var node in Expr.Nodes(formula).Where(node => !terms.ContainsKey(node)))
        {
            terms[node] = Differentiate(node);
        }
    }

    /// <summary>The weighted value, then its gradient, then its Hessian packed as a <see cref="Triangle"/>; each is a sum of products.</summary>
    public static Product[][] Weighted(Expr formula, IReadOnlyList<Expr> variables, Expr weight)
    {
        Term[] parts = [.. new Jets(formula, variables).terms[formula].Select(term => term.Times(weight))];
        return
        [
            [new Product(weight, formula)],
            .. Enumerable.Range(0, variables.Count).Select(i => GradientProducts(parts, i)),
            .. Triangle.Build(variables.Count, (i, j) => HessianProducts(parts, i, j)),
        ];
    }

    /// <summary>The value, gradient and packed Hessian as plain formulas.</summary>
    public static Expr[] Of(Expr formula, IReadOnlyList<Expr> variables) => Array.ConvertAll(Weighted(formula, variables, Expr.One), Sum);

    private static Expr Sum(Product[] products) => products.Aggregate(Expr.Zero, (sum, product) => sum + (product.Left * product.Right));

    private static Product[] NonZero(IEnumerable<Product> products) => [.. products.Where(product => !product.Left.Is(0) && !product.Right.Is(0))];

    private static Product[] GradientProducts(Term[] parts, int i) => NonZero(parts.Select(term => new Product(term.First, term.Base.Gradient[i])));

    private static Product[] HessianProducts(Term[] parts, int i, int j) => NonZero(parts.SelectMany(term => new Product[]
    {
        new(term.First, term.Base.Hessian[Triangle.Index(i, j)]),
        new(term.Second * term.Base.Gradient[i], term.Base.Gradient[j]),
    }));

    private static Term[] Scaled(Term[] parts, Expr factor) => Array.ConvertAll(parts, term => term.Times(factor));

    private static Term[] Merged(Term[] a, Term[] b) =>
        [.. a.Concat(b).GroupBy(term => term.Base).Select(same => same.Aggregate((x, y) => new Term(x.Base, x.First + y.First, x.Second + y.Second)))];

    private static Jet ChainRule(Expr node, Jet[] d)
    {
        var a = d[0];
        var size = a.Gradient.Length;
        switch (node.Op)
        {
            case Op.Multiply:
                return Jet.Build(size, i => (a.Gradient[i] * node[1]) + (node[0] * d[1].Gradient[i]), (_, i, j) =>
                    (a[i, j] * node[1]) + (node[0] * d[1][i, j]) + Crossed(a.Gradient, d[1].Gradient, i, j));
            case Op.Divide:
                var inverse = 1 / node[1];
                return Jet.Build(size, i => (a.Gradient[i] - (node * d[1].Gradient[i])) * inverse, (g, i, j) =>
                    (a[i, j] - (node * d[1][i, j]) - Crossed(g, d[1].Gradient, i, j)) * inverse);
            case Op.Exp or Op.Expm1:
                var exponential = Expr.Exp(node[0]);
                return Jet.Build(size, i => exponential * a.Gradient[i], (g, i, j) => (exponential * a[i, j]) + (g[i] * a.Gradient[j]));
            case Op.Log or Op.Log1p:
                var reciprocal = 1 / (node.Op == Op.Log ? node[0] : 1 + node[0]);
                return Jet.Build(size, i => a.Gradient[i] * reciprocal, (g, i, j) => (a[i, j] * reciprocal) - (g[i] * g[j]));
            case Op.Sqrt:
                return Jet.Build(size, i => a.Gradient[i] * (0.5 / node), (g, i, j) => (a[i, j] - Crossed(g, g, i, j)) * (0.5 / node));
            case Op.Call:
                return ThroughPrimitive(node, d);
            default:
                return Jet.Build(
                    size,
                    i => Differentiation.Choose(node, Array.ConvertAll(d, jet => jet.Gradient[i])),
                    (_, i, j) => Differentiation.Choose(node, Array.ConvertAll(d, jet => jet[i, j])));
        }
    }

    private static Expr Crossed(Expr[] a, Expr[] b, int i, int j) => (a[i] * b[j]) + (a[j] * b[i]);

    private static Jet ThroughPrimitive(Expr node, Jet[] d)
    {
        int[] varying = [.. Enumerable.Range(0, d.Length).Where(argument => !d[argument].IsFlat)];
        Expr[] placeholders = [.. Enumerable.Range(0, d.Length).Select(argument => Expr.Variable($"#argument{argument}"))];
        var actual = placeholders.Zip(node.Arguments).ToDictionary();
        var partials = Array.ConvertAll(varying, argument => node.Primitive!.Partial(node.Output, argument, placeholders));
        var first = Array.ConvertAll(partials, partial => partial.Substitute(actual));
        var second = Triangle.Build(varying.Length, (p, q) => partials[p].Derivative(placeholders[varying[q]]).Substitute(actual));

        Expr Over(Func<int, Expr> term) => Enumerable.Range(0, varying.Length).Aggregate(Expr.Zero, (sum, p) => sum + term(p));
        return Jet.Build(d[0].Gradient.Length, i => Over(p => first[p] * d[varying[p]].Gradient[i]), (_, i, j) => Over(p =>
            (first[p] * d[varying[p]][i, j]) + (Over(q => second[Triangle.Index(p, q)] * d[varying[q]].Gradient[i]) * d[varying[p]].Gradient[j])));
    }

    private Term[] Differentiate(Expr node)
    {
        // The comparison of a choice contributes no derivative.
        Term[][] inner = [.. node.Arguments.Select((argument, index) => node.Op == Op.IfLess && index < 2 ? [] : terms[argument])];
        var varying = Array.FindAll(inner, parts => parts.Length > 0);
        return varying.Length == 0 ? [] : node.Op switch
        {
            Op.Add => Merged(inner[0], inner[1]),
            Op.Subtract => Merged(inner[0], Scaled(inner[1], -1)),
            Op.Negate => Scaled(inner[0], -1),
            Op.Multiply when varying.Length == 1 => Scaled(varying[0], node[inner[0].Length == 0 ? 0 : 1]),
            Op.Divide when inner[1].Length == 0 => Scaled(inner[0], 1 / node[1]),
            _ => [Nonlinear(node, inner, varying)],
        };
    }

    private Term Nonlinear(Expr node, Term[][] inner, Term[][] varying)
    {
        // A zero times a base's derivatives would let a NaN out of the branch that is not taken.
        var hidesABranch = node.Op is Op.Min or Op.Max or Op.IfLess && varying.Length == 1;
        var sharesOneBase = varying.All(parts => parts.Length == 1 && parts[0].Base == varying[0][0].Base);

        // The curvature of ln u in u itself is −1 / u², which overflows at u = 1e-154. Ratios such as u′ / u do not.
        var squaresItsArgument = node.Op == Op.Log && (!sharesOneBase || varying[0][0].Second.Is(0));
        if (hidesABranch || squaresItsArgument || (varying.Length > 1 && !sharesOneBase))
        {
            var jet = ChainRule(node, [.. node.Arguments.Select((argument, index) => inner[index].Length == 0 ? Jet.Flat(dimension) : Whole(argument))]);
            return new Term(jet, 1, 0);
        }

        var common = sharesOneBase ? varying[0][0].Base : Whole(node[Array.IndexOf(inner, varying[0])]);
        var alongBase = ChainRule(node, Array.ConvertAll(inner, parts =>
            parts.Length == 0 ? Jet.Flat(1) : sharesOneBase ? new Jet([parts[0].First], [parts[0].Second]) : new Jet([1], [0])));
        return new Term(common, alongBase.Gradient[0], alongBase.Hessian[0]);
    }

    private Jet Whole(Expr node)
    {
        if (!whole.TryGetValue(node, out var jet))
        {
            var parts = terms[node];
            whole[node] = jet = Jet.Build(dimension, i => Sum(GradientProducts(parts, i)), (_, i, j) => Sum(HessianProducts(parts, i, j)));
        }

        return jet;
    }

    /// <summary>A function of one earlier node, by its first and second derivatives in that node.</summary>
    private readonly record struct Term(Jet Base, Expr First, Expr Second)
    {
        public Term Times(Expr factor) => new(Base, First * factor, Second * factor);
    }

    private sealed class Jet(Expr[] gradient, Expr[] hessian)
    {
        public Expr[] Gradient => gradient;

        public Expr[] Hessian => hessian;

        public bool IsFlat => gradient.Concat(hessian).All(entry => entry.Is(0));

        public Expr this[int i, int j] => hessian[Triangle.Index(i, j)];

        public static Jet Flat(int size) => Build(size, _ => Expr.Zero, (_, _, _) => Expr.Zero);

        public static Jet Build(int size, Func<int, Expr> slope, Func<Expr[], int, int, Expr> curvature)
        {
            Expr[] slopes = [.. Enumerable.Range(0, size).Select(slope)];
            return new Jet(slopes, Triangle.Build(size, (i, j) => curvature(slopes, i, j)));
        }
    }
}
