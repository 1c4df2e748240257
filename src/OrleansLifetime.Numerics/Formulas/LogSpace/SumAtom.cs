namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>A sum that no rule could turn into a product.</summary>
internal sealed class SumAtom : Atom
{
    /// <summary>A sum this much smaller than its addends has five digits left. Below that its logarithm is NaN.</summary>
    private const double LeastRemainder = 1e-11;

    private readonly IReadOnlyList<Term> terms;

    /// <summary>The two terms, if the sum is a positive constant plus a positive term.</summary>
    private readonly (Term Constant, Term Other)? shifted;

    private bool? cancels;

    public SumAtom(IReadOnlyList<Term> terms, Enclosure range)
    {
        this.terms = Expansion = terms;
        Range = range;
        Varies = terms.Any(term => term.Varies);
        Explodes = terms.Any(term => term.Explodes);
        Vanishes = (range.IsPositive && MayCancel)
            || (terms.All(term => term.Vanishes) && !terms.Any(first => terms.Any(second => NeverBothSmall(first, second))));
        if (terms is [{ Sign: 1 } a, { Sign: 1 } b] && !a.Factors.Concat(b.Factors).Any(factor => factor.Atom.ReachesZero))
        {
            bool IsConstant(Term term) => Varies ? !term.Varies : term.IsNumber;
            shifted = IsConstant(a) ? (a, b) : IsConstant(b) ? (b, a) : null;
            Asymptote = shifted is { Other.Explodes: true } ? shifted.Value.Other : null;
        }
    }

    /// <summary>Whether it loses its digits towards an end of the support.</summary>
    public bool Cancels => cancels ??= MayCancel && TailIntegral.IsNeeded(Algebra, Scaled());

    public override Signed Signed
    {
        get
        {
            if (Source is { } source)
            {
                return Algebra.SignedOf(source);
            }

            var sum = Scaled();
            var guard = Cancels ? Expr.IfLess(LeastRemainder, sum.Remainder, 0, double.NaN) : 0;
            var plain = new Signed(sum.LogUnit + Expr.Log(Expr.Abs(sum.Total)) + guard, Expr.Sign(sum.Total));
            return Integral?.Or(plain) ?? plain;
        }
    }

    private bool MayCancel => Varies && terms.Count > 1 && !Algebra.SameSign([.. terms]);

    /// <summary>The term that this atom only marks as positive, if a sum in that one cancels.</summary>
    private Term? Source => Expansion is [var only] && only.HasCancellingSum ? only : null;

    private TailIntegral? Integral => field ??= Cancels ? Algebra.Integrate(this, Scaled()) : null;

    protected override Expr ComputeValue()
    {
        if (Source is { } source)
        {
            return Algebra.ValueOf(source);
        }

        var ordered = terms.OrderBy(term => term.Varies).ThenBy(term => term.Coefficient < 0).ToList();
        var plain = ordered.Skip(1).Aggregate(
            Algebra.ValueOf(ordered[0]),
            (sum, term) => term.Coefficient < 0 ? sum - Algebra.ValueOf(-term) : sum + Algebra.ValueOf(term));
        return Integral?.ValueOr(plain) ?? plain;
    }

    protected override Expr ComputeLog()
    {
        if (shifted is var (constant, rest))
        {
            return Algebra.LogOf(constant) + Algebra.Log1pOf(rest / constant);
        }

        if (Source is not null || Cancels)
        {
            return Signed.LogIfPositive;
        }

        return (Vanishes || Explodes) && Scaled() is var sum ? sum.LogUnit + Expr.Log(sum.Total) : Expr.Log(Value);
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

    /// <summary>The terms over the largest of their exponential parts, and the logarithm of that part.</summary>
    private ScaledSum Scaled()
    {
        var logs = terms.Select(term => Algebra.LogOf(term.Only(factor => factor.NeedsLog))).ToList();
        var weights = terms.Select(term => Algebra.ValueOf(term.Without(factor => factor.NeedsLog))).ToList();
        if (terms.Count == 2)
        {
            Expr Larger(List<Expr> pair) => Expr.IfLess(logs[0], logs[1], pair[1], pair[0]);
            Expr Smaller(List<Expr> pair) => Expr.IfLess(logs[0], logs[1], pair[0], pair[1]);
            return new(Larger(logs), [Larger(weights), Smaller(weights) * Expr.Exp(Smaller(logs) - Larger(logs))]);
        }

        var top = logs.Aggregate((a, b) => Expr.IfLess(a, b, b, a));
        return new(top, [.. logs.Zip(weights, (log, weight) => weight * Expr.Exp(log - top))]);
    }
}
