namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>A sum that no rule could turn into a product.</summary>
internal sealed class SumAtom : Atom
{
    private readonly IReadOnlyList<Term> terms;

    /// <summary>The two terms, if the sum is a positive constant plus a positive term.</summary>
    private readonly (Term Constant, Term Other)? shifted;

    public SumAtom(IReadOnlyList<Term> terms, Enclosure range)
    {
        this.terms = Expansion = terms;
        Range = range;
        Varies = terms.Any(term => term.Varies);
        Explodes = terms.Any(term => term.Explodes);
        Vanishes = terms.All(term => term.Vanishes) && !terms.Any(first => terms.Any(second => NeverBothSmall(first, second)));
        if (terms is [{ Sign: 1 } a, { Sign: 1 } b])
        {
            bool IsConstant(Term term) => Varies ? !term.Varies : term.IsNumber;
            shifted = IsConstant(a) ? (a, b) : IsConstant(b) ? (b, a) : null;
            Asymptote = shifted is { Other.Explodes: true } ? shifted.Value.Other : null;
        }
    }

    protected override Expr ComputeValue()
    {
        var ordered = terms.OrderBy(term => term.Varies).ThenBy(term => term.Coefficient < 0).ToList();
        return ordered.Skip(1).Aggregate(
            Algebra.ValueOf(ordered[0]),
            (sum, term) => term.Coefficient < 0 ? sum - Algebra.ValueOf(-term) : sum + Algebra.ValueOf(term));
    }

    protected override Expr ComputeLog()
    {
        if (shifted is var (constant, rest))
        {
            return Algebra.LogOf(constant) + Algebra.Log1pOf(rest / constant);
        }

        var (logUnit, scaled) = Vanishes || Explodes ? Scaled() : (0, [Value]);
        return logUnit + Expr.Log(Total(scaled));
    }

    protected override Expr ComputeLogExcess()
    {
        var ratio = shifted!.Value.Other / shifted.Value.Constant;
        var log = Algebra.LogOf(ratio);
        return Expr.IfLess(log, -LogNegligible, Algebra.Log1pOf(ratio) - log, 0);
    }

    /// <summary>Whether the only small parts of two terms are low powers of p and of 1 − p.</summary>
    private static bool NeverBothSmall(Term first, Term second)
    {
        if (first.Only(factor => factor.Vanishes).Factors is not [{ Atom.Complement: { } complement, Exponent: <= UnitBasis.MaxDegree }])
        {
            return false;
        }

        var small = second.Only(factor => factor.Vanishes).Key;
        return Enumerable.Range(1, UnitBasis.MaxDegree).Any(degree => complement.Pow(degree).Key == small);
    }

    private static Expr Total(IEnumerable<Expr> addends) => addends.Aggregate((a, b) => a + b);

    /// <summary>The terms over the largest of their exponential parts, and the logarithm of that part.</summary>
    private (Expr LogUnit, Expr[] Terms) Scaled()
    {
        var logs = terms.Select(term => Algebra.LogOf(term.Only(factor => factor.NeedsLog))).ToList();
        var weights = terms.Select(term => Algebra.ValueOf(term.Without(factor => factor.NeedsLog))).ToList();
        if (terms.Count == 2)
        {
            Expr Larger(List<Expr> pair) => Expr.IfLess(logs[0], logs[1], pair[1], pair[0]);
            Expr Smaller(List<Expr> pair) => Expr.IfLess(logs[0], logs[1], pair[0], pair[1]);
            return (Larger(logs), [Larger(weights), Smaller(weights) * Expr.Exp(Smaller(logs) - Larger(logs))]);
        }

        var top = logs.Aggregate((a, b) => Expr.IfLess(a, b, b, a));
        return (top, [.. logs.Zip(weights, (log, weight) => weight * Expr.Exp(log - top))]);
    }
}
