namespace OrleansLifetime.Numerics.Formulas.LogSpace;

// Addition: the only operation that can cancel, and so the one with all the rules.
internal sealed partial class Algebra
{
    /// <summary>Beyond these limits a sum is left as it was written, which is correct and at worst less accurate.</summary>
    private const int MaxTerms = 128, MaxDepth = 16, MaxSums = 20_000;

    private readonly Dictionary<string, Term> sums = [];
    private int depth;

    public Term Add(params IEnumerable<Term> addends)
    {
        var terms = Collect(addends);
        if (terms.Count < 2)
        {
            return terms.FirstOrDefault(Term.Zero);
        }

        var key = KeyOf(terms);
        if (!sums.TryGetValue(key, out var sum))
        {
            depth++;
            sums[key] = sum = depth > MaxDepth || sums.Count > MaxSums ? Factored(terms, AsAtom) : Factored(terms, Simplify);
            depth--;
        }

        return sum;
    }

    public static bool SameSign(List<Term> terms) => terms.TrueForAll(term => term.Sign != 0 && term.Sign == terms[0].Sign);

    /// <summary>Adds up the coefficients, parameters included, of terms that vary alike.</summary>
    public List<Term> Group(IEnumerable<Term> addends, bool varying)
    {
        var terms = Collect(addends);
        return !varying ? terms : Collect(terms
            .GroupBy(term => term.Only(factor => factor.Atom.Varies).Key)
            .Select(alike => alike.First().Only(factor => factor.Atom.Varies) * Add(alike.Select(term => term.Without(factor => factor.Atom.Varies)))));
    }

    private static string KeyOf(List<Term> terms) => string.Join(' ', terms.Select(term => term.Key));

    private static List<Term> Collect(IEnumerable<Term> addends)
    {
        var alike = new SortedDictionary<string, Term>(StringComparer.Ordinal);
        foreach (var term in addends)
        {
            var sum = alike.TryGetValue(term.MonomialKey, out var earlier) ? Term.Cancel(earlier.Coefficient, term.Coefficient) * term.Monomial : term;
            alike[term.MonomialKey] = sum;
        }

        return [.. alike.Values.Where(term => !term.IsZero)];
    }

    /// <summary>Takes out common factors and denominators, leaving exponentials no larger than 1, and sums the rest.</summary>
    private static Term Factored(List<Term> terms, Func<List<Term>, Term> sum)
    {
        if (terms.Count < 2)
        {
            return terms.FirstOrDefault(Term.Zero);
        }

        var common = Term.One;
        foreach (var atom in terms.SelectMany(term => term.Factors).Select(factor => factor.Atom).Distinct())
        {
            var exponents = terms.ConvertAll(term => term.ExponentOf(atom));
            common *= Term.Of(atom, atom is ExpAtom { Grows: true } ? exponents.Max() : exponents.Min());
        }

        return common * sum(Collect(terms.Select(term => term / common)));
    }

    /// <summary>Multiplies out every atom that is a sum in disguise; null if that makes too many terms.</summary>
    private static List<Term>? Expand(List<Term> terms, bool varying)
    {
        var (waiting, expanded) = (new Stack<Term>(terms), new List<Term>());
        while (waiting.TryPop(out var term))
        {
            var atom = Array.FindLast(term.Factors, factor =>
                factor.Atom.Expansion is not null && factor.Atom.Varies == varying
                && factor.Exponent is > 0 and <= UnitBasis.MaxDegree && double.IsInteger(factor.Exponent)).Atom;
            if (atom is null)
            {
                expanded.Add(term);
            }
            else
            {
                atom.Expansion!.ToList().ForEach(part => waiting.Push(term / atom * part));
            }

            if (waiting.Count + expanded.Count > MaxTerms)
            {
                return null;
            }
        }

        return expanded;
    }

    /// <summary>The number of terms in the longest sum among the factors that vary, or do not, as given.</summary>
    private static int Length(Term term, bool varying) =>
        term.Factors.Select(factor => factor.Atom is SumAtom sum && sum.Varies == varying ? sum.Expansion!.Count : 1).DefaultIfEmpty(1).Max();

    private static bool IsMovingRatio(Factor factor) => factor is { Atom: ExpRatioAtom { Varies: true }, Exponent: 1 };

    private static IEnumerable<Term> OpenRatio(Term term) =>
        Array.FindLast(term.Factors, IsMovingRatio).Atom is { } ratio ? ratio.Expansion!.Select(part => term / ratio * part) : [term];

    private Term Simplify(List<Term> terms)
    {
        var varying = terms.Exists(term => term.Varies);

        // Opening expm1(z) / z first lets its z cancel before other sums are multiplied out.
        if (!SameSign(terms) && terms.Exists(term => Array.Exists(term.Factors, IsMovingRatio)))
        {
            return Add(terms.SelectMany(OpenRatio));
        }

        if (Expand(terms, varying) is not { } expanded)
        {
            return AsAtom(terms);
        }

        var rewritten = Factored(Group(expanded, varying), rest => Rewrite(rest, varying));
        var hasConstants = varying && terms.Count(term => !term.Varies) > 1;
        return SameSign(terms) && !hasConstants && Length(rewritten, varying) >= terms.Count ? AsAtom(terms) : rewritten;
    }

    private Term Rewrite(List<Term> terms, bool varying)
    {
        if (terms is [var a, var b] && (DifferenceOfLogs(a, b, varying) ?? DifferenceOfPowers(a, b, varying)) is { } product)
        {
            return product;
        }

        return Factored(UnitBasis.BestForm(this, terms, varying), AsAtom);
    }

    /// <summary>log p − log q = log(p / q), where that has a known sign and so a form without cancellation.</summary>
    private Term? DifferenceOfLogs(Term a, Term b, bool varying)
    {
        (a, b) = a.Varies && !b.Varies ? (b, a) : (a, b);
        if (b.SoleAtom is not LogAtom second || a.Coefficient * b.Coefficient > 0)
        {
            return null;
        }

        var first = a.IsNumber || a.SoleAtom is LogAtom || (varying && !a.Varies) ? Exp(a / b.Coefficient) : null;
        return first is not null && Log(first * second.Argument) is { Sign: not 0 } log ? b.Coefficient * log : null;
    }

    /// <summary>a − a·exp(z) = −a·expm1(z).</summary>
    private Term? DifferenceOfPowers(Term a, Term b, bool varying)
    {
        static bool IsPower(Factor factor) => factor.Atom is ExpAtom || !double.IsInteger(factor.Exponent);

        var ratio = -b / a;
        var moving = ratio.Only(factor => factor.Atom.Varies == varying);
        var isRoot = Array.Exists(moving.Factors, IsPower) && !Array.Exists(moving.Factors, factor => factor.Atom is ExpAtom);
        if (ratio.Sign <= 0 || moving.IsNumber || !(isRoot || Array.TrueForAll(moving.Factors, IsPower)))
        {
            return null;
        }

        // 1 − p·exp(−h) is better served by a change of basis, unless log p cancels against h.
        var z = Log(ratio);
        if (ratio.Without(IsPower).Key != Term.One.Key && !z.Vanishes && Length(z.Only(factor => factor.Exponent > 0), varying) > 1)
        {
            return null;
        }

        return z.IsZero ? Term.Zero : z.Sign < 0 ? a * OneMinus(ratio, -z) : z.Sign > 0 ? b * OneMinus(ratio.Pow(-1), z) : -a * z * ExpRatio(ratio, z);
    }

    private Term ExpRatio(Term power, Term z) => Intern($"exp-ratio {z.Key}", () => new ExpRatioAtom(z)
    {
        Varies = z.Varies,
        Range = Enclosure.Positive,
        Explodes = true,
        Expansion = [power / z, -Term.One / z],
    });

    private Term AsAtom(List<Term> terms)
    {
        static Enclosure RangeOf(List<Term> terms) => terms.Select(term => term.Range).Aggregate((a, b) => a + b);

        var whole = RangeOf(terms);
        var scale = whole.IsPositive || whole.IsNegative ? (whole.IsPositive ? 1 : -1) * Math.Abs(terms[0].Coefficient) : terms[0].Coefficient;
        var scaled = terms.ConvertAll(term => term / scale);
        return scale * (Term)Intern($"sum {KeyOf(scaled)}", () => new SumAtom(scaled, whole * new Enclosure(1 / scale, 1 / scale)));
    }
}
