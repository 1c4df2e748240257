using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>
/// Rewrites a formula as products of atoms that can each be computed without cancellation. Subtractions are carried out on
/// symbols, so 1 − (1 − exp(−h))^k never meets a rounded 1. One instance serves one model, on one thread.
/// </summary>
internal sealed partial class Algebra
{
    private readonly Dictionary<string, Atom> atoms = [];

    public Term Variable(string name, Enclosure range) => Input(name, range, varies: true);

    /// <param name="reachesZero">Whether the range includes its lower end, 0.</param>
    public Term Parameter(string name, Enclosure range, bool reachesZero = false)
    {
        // No two alike, so that nothing cancels by chance.
        ordinaryValues[name] = range.At(0.31 + (0.13 * ordinaryValues.Count));
        var parameter = Input(name, range, varies: false);
        parameter.Factors[0].Atom.ReachesZero = reachesZero;
        return parameter;
    }

    /// <summary>A positive quantity that was worked out elsewhere, as its logarithm.</summary>
    public Term OfLog(Expr log, Enclosure range, bool varies = true) => Intern(
        $"of-log {log.Identity}",
        () => new OpaqueAtom(() => Expr.Exp(log), () => log) { Varies = varies, Range = range, Vanishes = true, Explodes = range.High > 1 });

    /// <summary>One of two terms. No rule looks inside it, so formulas that need their tails are split beforehand.</summary>
    public Term IfLess(Term left, Term right, Term then, Term otherwise) => then.Key == otherwise.Key ? then : Intern(
        $"if {left.Key} {right.Key} {then.Key} {otherwise.Key}",
        () => new OpaqueAtom(() => Expr.IfLess(ValueOf(left), ValueOf(right), ValueOf(then), ValueOf(otherwise)))
        {
            Varies = left.Varies || right.Varies || then.Varies || otherwise.Varies,
            Range = then.Sign > 0 && otherwise.Sign > 0 ? Enclosure.Positive : Enclosure.Real,
        });

    public Term Subtract(Term a, Term b) => Add(a, -b);

    public Term Exp(Term power)
    {
        if (power.IsNumber)
        {
            return Portable.Exp(power.Coefficient);
        }

        if (power.SoleAtom is LogAtom log)
        {
            return log.Argument.Pow(power.Coefficient);
        }

        var argument = power.Monomial;
        var atom = Intern($"exp {argument.Key}", () => new ExpAtom(argument)
        {
            Varies = argument.Varies,
            Range = argument.Range.Exp(),
            Vanishes = argument.Sign <= 0,
            Explodes = true,
        });
        return Term.Of(atom, power.Coefficient);
    }

    public Term Log(Term term)
    {
        term = Positive(term);
        if (term.IsNumber || term.Sign <= 0)
        {
            return Portable.Log(term.Coefficient);
        }

        var rest = term.Without(factor => factor.Atom is ExpAtom);
        if (rest.Factors.Length < term.Factors.Length && !rest.Varies)
        {
            return Add([.. ExponentsOf(term), Log(rest)]);
        }

        if (Array.Exists(rest.Factors, factor => !double.IsInteger(factor.Exponent)))
        {
            var root = rest.Factors.Min(factor => Math.Abs(factor.Exponent));
            var whole = term.Pow(1 / root);
            return Array.TrueForAll(whole.Factors, factor => factor.Atom is ExpAtom || double.IsInteger(factor.Exponent))
                ? root * Log(whole)
                : Add([Log(term.Coefficient), .. term.Factors.Select(factor => factor.Exponent * Log(factor.Atom))]);
        }

        var excess = Subtract(term, 1);

        // log t and log(1 / t) must be one atom, or they could not cancel. The positive one is chosen, if that is known.
        var isInverted = excess.Sign < 0 || (excess.Sign == 0 && term.Factors[0].Exponent < 0);
        return excess.IsZero ? Term.Zero : isInverted ? -LogAtom(term.Pow(-1), -excess / term) : LogAtom(term, excess);
    }

    public Term Pow(Term root, Term exponent) =>
        !exponent.IsNumber ? Exp(exponent * Log(root))
        : double.IsInteger(exponent.Coefficient) ? root.Pow(exponent.Coefficient)
        : Positive(root).Pow(exponent.Coefficient);

    /// <summary>The same term, marked as positive because its use demands that. Where it is negative its logarithm is NaN.</summary>
    public Term Positive(Term term)
    {
        var doubtful = term.Only(factor => !factor.Atom.IsPositive);
        if (doubtful.IsNumber)
        {
            return term;
        }

        doubtful *= term.Coefficient < 0 ? -1 : 1;
        var sum = Array.FindLast(doubtful.Factors, factor => factor is { Atom: SumAtom { Varies: true }, Exponent: 1 }).Atom;
        List<Term> terms = sum is null ? [doubtful] : [.. sum.Expansion!.Select(part => part * doubtful / sum)];
        return term / doubtful * Intern($"positive {doubtful.Key}", () => new SumAtom(terms, Enclosure.Positive) { Expansion = [doubtful] });
    }

    /// <summary>Ties together two terms that add up to 1, so that 1 minus either is the other.</summary>
    public (Term Probability, Term Complement) Pair(Term probability, Term complement)
    {
        static bool Knows(Term one, Term other) => one.Coefficient == 1 && one.SoleAtom?.Complement?.Key == other.Key;

        if (Knows(probability, complement) || Knows(complement, probability))
        {
            return (probability, complement);
        }

        Atom Wrap(Term inner, Term[]? expansion) => Intern($"probability {inner.Key}", () => new ProbabilityAtom(Positive(inner))
        {
            Varies = inner.Varies,
            Range = Enclosure.Unit,
            Vanishes = inner.Vanishes,
            Expansion = expansion,
        });

        var second = Wrap(complement, null);
        var first = Wrap(probability, [1, -(Term)second]);
        (first.Complement, second.Complement) = (second, first);
        return (first, second);
    }

    /// <summary>1 − <paramref name="unit"/>, for a unit that is exp(−<paramref name="hazard"/>) with a positive hazard.</summary>
    public Term OneMinus(Term unit, Term hazard) => Intern($"1-exp {hazard.Key}", () => new OneMinusExpAtom(hazard)
    {
        Varies = hazard.Varies,
        Range = Enclosure.Unit,
        Vanishes = hazard.Vanishes,
        Asymptote = hazard.Vanishes ? hazard : null,
        Complement = unit,
        Expansion = [1, -unit],
    });

    /// <summary>The chance of <paramref name="count"/> or more Poisson events, where that of none is <paramref name="unit"/>.</summary>
    public Term PoissonTail(Term unit, Term mean, int count) => Intern($"poisson {count} {mean.Key}", () => new PoissonTailAtom(count, mean)
    {
        Varies = mean.Varies,
        Range = Enclosure.Unit,
        Vanishes = true,
        Expansion = [1, .. PoissonTailAtom.Head(unit, mean, count).Select(term => -term)],
    });

    /// <summary>The atom that goes by <paramref name="key"/>, made on first use.</summary>
    public Atom Intern(string key, Func<Atom> make)
    {
        if (!atoms.TryGetValue(key, out var atom))
        {
            atom = make();
            (atom.Id, atom.Algebra) = (atoms.Count, this);
            atoms.Add(key, atom);
        }

        return atom;
    }

    /// <summary>The terms whose sum is the logarithm of the exponential factors.</summary>
    public static IEnumerable<Term> ExponentsOf(Term term) =>
        term.Factors.Where(factor => factor.Atom is ExpAtom).Select(factor => factor.Exponent * ((ExpAtom)factor.Atom).Argument);

    private Term Input(string name, Enclosure range, bool varies) => range.IsNegative
        ? -(Term)Intern($"input {name}", () => new OpaqueAtom(() => -Expr.Variable(name)) { Range = new(-range.High, -range.Low), Varies = varies })
        : Intern($"input {name}", () => new OpaqueAtom(() => Expr.Variable(name)) { Range = range, Varies = varies });

    private Term LogAtom(Term argument, Term excess)
    {
        var small = LogSpace.LogAtom.ReciprocalProbability(argument)?.Complement ?? excess;
        var vanishes = excess.Sign > 0 && small.Vanishes;
        return Intern($"log {argument.Key}", () => new LogAtom(argument, excess)
        {
            Varies = argument.Varies,
            Range = excess.Sign > 0 ? new(Portable.Log1p(excess.Range.Low), Portable.Log1p(excess.Range.High)) : Enclosure.Real,
            Vanishes = vanishes,
            Asymptote = vanishes ? small : null,
        });
    }
}
