namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>
/// A polynomial in a probability u can be written in powers of u, in powers of v = 1 − u, or in Bernstein's basis
/// u^k v^(n−k). Usually one of them has terms of one sign: 1 − p·u is v + (1 − p)·u. Where none has, Bernstein's is
/// the best conditioned (Farouki and Rajan 1987).
/// </summary>
internal static class UnitBasis
{
    public const int MaxDegree = 8;

    private const int MaxUnits = 3, MaxTerms = 64;

    public static List<Term> BestForm(Algebra algebra, List<Term> terms, bool varying)
    {
        // The last form is always the one that is in Bernstein's basis throughout.
        List<List<Term>> forms = [terms];
        var units = Units(algebra, terms, varying).Take(MaxUnits).ToList();
        foreach (var (u, v) in units)
        {
            var degree = (int)terms.Max(term => Degree(term, u));
            IEnumerable<Term> InBernstein(Term term) => Binomial(term, u, v, degree - (int)Degree(term, u));

            if (forms[^1].Count * (degree + 1) <= MaxTerms)
            {
                forms = [.. forms.SelectMany(form => new[]
                {
                    form, algebra.Group(InComplement(form, u, v), varying), algebra.Group(form.SelectMany(InBernstein), varying),
                })];
            }
        }

        IEnumerable<List<Term>> WithTails(Term u, Term v) =>
            InPoissonTails(algebra, terms, u).Concat(InPoissonTails(algebra, algebra.Group(InComplement(terms, u, v), varying), v));

        return forms.Where(Algebra.SameSign).MinBy(form => form.Count)
            ?? units.Where(_ => varying).SelectMany(unit => WithTails(unit.U, unit.V)).FirstOrDefault(Algebra.SameSign)
            ?? forms[^1];
    }

    /// <summary>The terms with 1 − v in place of u.</summary>
    private static IEnumerable<Term> InComplement(List<Term> terms, Term u, Term v) =>
        terms.SelectMany(term => Binomial(term / u.Pow(Degree(term, u)), 1, -v, (int)Degree(term, u)));

    /// <summary>
    /// With u = exp(−h), 1 is u·(1 + h + h²/2 + …) up to any power, plus a Poisson tail. Writes the terms without u so,
    /// to ever higher powers, in the hope that these cancel the negative terms on symbols.
    /// </summary>
    private static IEnumerable<List<Term>> InPoissonTails(Algebra algebra, List<Term> terms, Term u)
    {
        if (terms.Exists(term => Degree(term, u) is not (0 or 1)) || -algebra.Log(u) is not { Sign: 1 } h)
        {
            yield break;
        }

        for (var count = 2; count <= Math.Min(MaxDegree, terms.Count + 1); count++)
        {
            Term[] one = [algebra.PoissonTail(u, h, count), .. PoissonTailAtom.Head(u, h, count)];
            yield return algebra.Group(terms.SelectMany(term => Degree(term, u) == 0 ? one.Select(part => part * term) : [term]), varying: true);
        }
    }

    private static double Degree(Term term, Term unit) => Term.Snap(term.ExponentOf(unit.Factors[0].Atom) / unit.Factors[0].Exponent);

    /// <summary>The terms of factor · (a + b)^power.</summary>
    private static IEnumerable<Term> Binomial(Term factor, Term a, Term b, int power)
    {
        double choose = 1;
        for (var k = 0; k <= power; k++)
        {
            yield return choose * factor * a.Pow(power - k) * b.Pow(k);
            choose = choose * (power - k) / (k + 1);
        }
    }

    /// <summary>The largest falling power of the atom, then its roots: exp(−2t) and exp(−3t) are powers of exp(−t).</summary>
    private static IEnumerable<Term> Roots(Atom atom, List<Term> terms)
    {
        var nearest = terms.Select(term => term.ExponentOf(atom)).Where(exponent => exponent != 0).Max();
        return Enumerable.Range(1, nearest < 0 ? MaxDegree : 0).Select(root => Term.Of(atom, nearest / root));
    }

    /// <summary>The probabilities in which the terms are a polynomial, each with its complement.</summary>
    private static IEnumerable<(Term U, Term V)> Units(Algebra algebra, List<Term> terms, bool varying)
    {
        bool IsPolynomialIn(Term unit) => terms.TrueForAll(term => Degree(term, unit) is >= 0 and <= MaxDegree and var degree && double.IsInteger(degree));

        var atoms = terms.SelectMany(term => term.Factors).Select(factor => factor.Atom).Where(atom => atom.Varies == varying).Distinct().ToList();
        foreach (var atom in atoms.Where(atom => atom is ProbabilityAtom { Expansion: null } && IsPolynomialIn(atom)))
        {
            yield return (atom, atom.Complement!);
        }

        // Exponentials that always occur together make one probability.
        var powers = atoms
            .Where(atom => atom is ExpAtom { Grows: true })
            .Select(atom => Roots(atom, terms).FirstOrDefault(IsPolynomialIn))
            .OfType<Term>();
        foreach (var together in powers.GroupBy(power => string.Join(' ', terms.Select(term => (int)Degree(term, power)))))
        {
            var unit = together.Aggregate((a, b) => a * b);
            yield return (unit, algebra.OneMinus(unit, -algebra.Log(unit)));
        }
    }
}
