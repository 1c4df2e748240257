namespace OrleansLifetime.Numerics.Formulas.LogSpace;

// Turns terms into expressions for their values. What depends on parameters alone is kept together, so that kernels hoist it.
internal sealed partial class Algebra
{
    private readonly Dictionary<string, Expr> values = [];

    public Expr ValueOf(Term term) => values.TryGetValue(term.Key, out var value) ? value : values[term.Key] = ComputeValue(CancelZeros(Unwrap(term)));

    /// <summary>a / b, with any 0/0 in the parameters alone cancelled, so that log α / (α − 1) is known to be positive.</summary>
    public Term Divide(Term a, Term b)
    {
        var quotient = a / b;
        return quotient.Only(factor => factor.Atom.Varies) * CancelZeros(quotient.Without(factor => factor.Atom.Varies));
    }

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

    /// <summary>
    /// log(1 + e) / e and log(1 + e·u) / log(1 + e) are 0/0 where e is 0. Writes each logarithm L that can be 0 as
    /// e / (expm1(L) / L), if that leaves no such divisor: the e cancel on symbols, and the rest is smooth.
    /// </summary>
    private Term CancelZeros(Term term)
    {
        static bool DividesByZero(Term term) => Array.Exists(term.Factors, factor => factor is { Exponent: < 0, Atom: { IsPositive: false, Varies: false } });

        if (!DividesByZero(term))
        {
            return term;
        }

        var smooth = term;
        foreach (var (atom, exponent) in term.Factors)
        {
            if (atom is LogAtom { IsPositive: false } log)
            {
                smooth *= (Unwrap(log.Excess) / ExpRatio(log.Argument, log) / log).Pow(exponent);
            }
        }

        return DividesByZero(smooth) ? term : smooth;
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
}
