using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Formulas.LogSpace;

// Turns terms into expressions. What depends on parameters alone is kept together, so that kernels hoist it.
internal sealed partial class Algebra
{
    private const int MaxAsymptoteDepth = 12;

    private readonly Dictionary<string, Expr> values = [], logs = [];

    public Expr ValueOf(Term term) => values.TryGetValue(term.Key, out var value) ? value : values[term.Key] = ComputeValue(Unwrap(term));

    /// <summary>The logarithm, with a small absolute error even where the value would underflow.</summary>
    public Expr LogOf(Term term) => logs.TryGetValue(term.Key, out var log) ? log : logs[term.Key] = ComputeLog(Positive(Unwrap(term)));

    /// <summary>The logarithm of a probability, with a small relative error even where it is nearly 1.</summary>
    public Expr LogOfProbability(Term probability, Term complement)
    {
        var whole = Unwrap(probability);
        if (whole.Coefficient == 1 && Array.TrueForAll(whole.Factors, factor => factor is { Atom: ExpAtom { Grows: true }, Exponent: < 0 }))
        {
            return LogOf(whole);
        }

        var small = ValueOf(complement);
        return Expr.IfLess(small, 0.5, Expr.IfLess(0, small, Expr.Log1p(-small), 0), LogOf(whole));
    }

    /// <summary>log(1 + term), for a positive term that may overflow.</summary>
    public Expr Log1pOf(Term term) => term.Explodes
        ? Expr.IfLess(LogOf(term), -Atom.LogNegligible, Expr.Log1p(ValueOf(term)), LogOf(term))
        : Expr.Log1p(ValueOf(term));

    /// <summary>For each sum of mixed signs among the factors, how many times its terms exceed it: the loss of precision.</summary>
    public IEnumerable<Expr> CancellationsIn(Term term) =>
        from factor in term.Factors
        where factor.Atom is SumAtom { Varies: true } && !SameSign([.. factor.Atom.Expansion!])
        let sizes = factor.Atom.Expansion!.Select(part => Expr.Abs(ValueOf(part)))
        select sizes.Aggregate((a, b) => a + b) / Expr.Abs(factor.Atom.Value);

    /// <summary>Opens the probabilities, so that their factors can cancel against others.</summary>
    private static Term Unwrap(Term term) => term.Factors.Aggregate(
        term.Without(factor => factor.Atom is ProbabilityAtom),
        (product, factor) => factor.Atom is ProbabilityAtom wrapped ? product * Unwrap(wrapped.Inner).Pow(factor.Exponent) : product);

    private static Expr Power(Expr root, double exponent) => exponent switch
    {
        1 => root,
        0.5 => Expr.Sqrt(root),
        <= 16 when double.IsEvenInteger(exponent) => Power(root * root, exponent / 2),
        <= 16 when double.IsInteger(2 * exponent) => root * Power(root, exponent - 1),
        _ when double.IsInteger(exponent) => Expr.Exp(exponent * Expr.Log(Expr.Abs(root))) * (double.IsEvenInteger(exponent) ? 1 : Expr.IfLess(root, 0, -1, 1)),
        _ => Expr.Exp(exponent * Expr.Log(root)),
    };

    private static Expr Quotient(Expr start, IEnumerable<Factor> factors) => factors.OrderBy(factor => factor.Atom.Varies).ThenBy(factor => factor.Exponent < 0).Aggregate(
        start,
        (product, factor) => factor.Exponent > 0 ? product * Power(factor.Atom.Value, factor.Exponent) : product / Power(Divisor(factor.Atom), -factor.Exponent));

    /// <summary>A value that underflows may come out as −0, whose reciprocal has the wrong sign.</summary>
    private static Expr Divisor(Atom atom) => atom is { IsPositive: true, Vanishes: true } ? Expr.Abs(atom.Value) : atom.Value;

    private static Expr Plus(Expr sum, double weight, Expr addend) => weight < 0 ? sum - (-weight * addend) : sum + (weight * addend);

    /// <summary>Finds the chain of asymptotes that leads from a factor to something that cancels against <paramref name="others"/>.</summary>
    private static List<Factor>? ChainToCancel(Factor factor, Term others, int depth)
    {
        if (factor.Atom is not { Varies: true, Asymptote: { } asymptote } || depth > MaxAsymptoteDepth)
        {
            return null;
        }

        var parts = Unwrap(asymptote).Pow(factor.Exponent).Only(part => part.NeedsLog && part.Atom.Varies).Factors;
        if (Array.Exists(parts, part => others.ExponentOf(part.Atom) == -part.Exponent))
        {
            return [factor];
        }

        return parts.Select(part => ChainToCancel(part, others, depth + 1)).FirstOrDefault(chain => chain is not null) is { } rest ? [factor, .. rest] : null;
    }

    private Expr ComputeValue(Term term)
    {
        if (term.Coefficient < 0)
        {
            return -ValueOf(-term);
        }

        // exp(h) (1 − exp(−h)) is expm1(h).
        var factors = term.Factors.ToList();
        foreach (var (atom, exponent) in term.Factors)
        {
            if (atom is OneMinusExpAtom { Complement: { Coefficient: 1, Factors: [var unit] } } rising && factors.Remove(unit with { Exponent = -unit.Exponent * exponent }))
            {
                var expm1 = new OpaqueAtom(() => Expr.Expm1(ValueOf(rising.Hazard))) { Varies = atom.Varies, Vanishes = atom.Vanishes, Explodes = true };
                factors[factors.IndexOf(new(atom, exponent))] = new(expm1, exponent);
            }
        }

        var powers = term.Only(factor => factor.Atom is ExpAtom && factors.Contains(factor));
        if (factors.RemoveAll(factor => factor.Atom is ExpAtom) > 0)
        {
            factors.Add(new(new OpaqueAtom(() => Expr.Exp(LogOf(powers))) { Varies = powers.Varies, Vanishes = powers.Vanishes, Explodes = powers.Explodes }, 1));
        }

        var zeroTimesInfinity = factors.Exists(small => small.Vanishes && factors.Exists(large => large.Explodes && large != small));
        return zeroTimesInfinity
            ? Quotient(term.Coefficient, term.Without(factor => factor.NeedsLog).Factors) * Expr.Exp(LogOf(term.Only(factor => factor.NeedsLog)))
            : Quotient(term.Coefficient, factors);
    }

    private Expr ComputeLog(Term term)
    {
        // In g / G both logarithms can be −1e10 while their difference is small: cancel what they share on symbols.
        Expr varying = 0;
        foreach (var atom in term.Factors.Select(factor => factor.Atom).Reverse().ToList())
        {
            var exponent = term.ExponentOf(atom);
            foreach (var link in (exponent == 0 ? null : ChainToCancel(new(atom, exponent), term, 0)) ?? [])
            {
                term *= (Unwrap(link.Atom.Asymptote!) / link.Atom).Pow(link.Exponent);
                varying = Plus(varying, link.Exponent, link.Atom.LogExcess);
            }
        }

        term = MergeExponents(Positive(term));
        Expr constant = Portable.Log(term.Coefficient);
        foreach (var (atom, exponent) in term.Factors)
        {
            (constant, varying) = atom.Varies ? (constant, Plus(varying, exponent, atom.Log)) : (Plus(constant, exponent, atom.Log), varying);
        }

        return constant + varying;
    }

    /// <summary>exp(λ·u) / exp(λ) is exp(−λ·(1 − u)), which stays accurate for a huge λ.</summary>
    private Term MergeExponents(Term term)
    {
        foreach (var constant in term.Only(factor => factor.Atom is ExpAtom { Varies: false }).Factors)
        {
            foreach (var moving in term.Only(factor => factor.Atom is ExpAtom { Varies: true }).Factors)
            {
                var both = Term.Of(constant.Atom, constant.Exponent) * Term.Of(moving.Atom, moving.Exponent);
                if (Add(ExponentsOf(both)) is var sum && Length(sum, varying: true) == 1)
                {
                    term = term / both * Exp(sum);
                    break;
                }
            }
        }

        return term;
    }
}
