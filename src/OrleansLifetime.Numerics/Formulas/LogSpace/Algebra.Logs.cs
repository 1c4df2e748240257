using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Formulas.LogSpace;

// Turns terms into expressions for their logarithms.
internal sealed partial class Algebra
{
    private const int MaxAsymptoteDepth = 24;

    /// <summary>Addends this much larger than their sum leave it about six digits.</summary>
    private const double MostCancellation = 1e10;

    /// <summary>A probability and its complement that miss a sum of 1 by this much have lost their digits.</summary>
    private const double MostMismatch = 1e-6;

    private readonly Dictionary<string, Expr> logs = [];

    /// <summary>The logarithm, with a small absolute error even where the value would underflow.</summary>
    public Expr LogOf(Term term) => logs.TryGetValue(term.Key, out var log) ? log : logs[term.Key] = ComputeLog(Positive(Unwrap(term)), guarded: false);

    /// <summary>The logarithm, or NaN where its addends cancel so far that rounding decides it. A search must never climb on noise.</summary>
    public Expr GuardedLogOf(Term term) => ComputeLog(Positive(Unwrap(term)), guarded: true);

    /// <summary>The size and sign of a term that may be negative.</summary>
    public Signed SignedOf(Term term)
    {
        var log = LogOf(Math.Abs(term.Coefficient) * term.Only(factor => factor.Atom.IsPositive));
        Expr sign = term.Coefficient < 0 ? -1 : 1;
        foreach (var (atom, exponent) in term.Without(factor => factor.Atom.IsPositive).Factors)
        {
            var factor = atom.Signed;
            log += exponent * factor.Log;
            sign *= double.IsEvenInteger(exponent) ? 1 : factor.Sign;
        }

        return new(log, sign);
    }

    /// <summary>The logarithm of a probability, with a small relative error even where it is nearly 1.</summary>
    /// <param name="guarded">Gives NaN where rounding has left the two at odds, so that a search cannot make both large.</param>
    public Expr LogOfProbability(Term probability, Term complement, bool guarded = false)
    {
        var whole = Unwrap(probability);
        if (whole.Coefficient == 1 && Array.TrueForAll(whole.Factors, factor => factor is { Atom: ExpAtom { Grows: true }, Exponent: < 0 }))
        {
            return LogOf(whole);
        }

        var (small, direct) = (ValueOf(complement), LogOf(whole));
        Expr Guard(Expr value) => Expr.IfLess(MostMismatch, Expr.Abs(value + small - 1), double.NaN, 0);

        var guard = guarded ? Guard(Expr.Exp(direct)) + Guard(Expr.Min(1, ValueOf(whole))) : 0;
        return Expr.IfLess(small, 0.5, Expr.IfLess(0, small, Expr.Log1p(-small), 0), direct) + guard;
    }

    /// <summary>log(1 + term), for a positive term that may overflow.</summary>
    public Expr Log1pOf(Term term) => term.Explodes
        ? Expr.IfLess(LogOf(term), -Atom.LogNegligible, Expr.Log1p(ValueOf(term)), LogOf(term))
        : Expr.Log1p(ValueOf(term));

    private static Expr Total(Expr start, IEnumerable<(double Weight, Expr Log)> addends) =>
        addends.Aggregate(start, (sum, addend) => sum + (addend.Weight * addend.Log));

    private static bool HasTwin(Factor factor, Term others) => factor.Atom.Twin is var (other, _) && others.ExponentOf(other) == factor.Exponent;

    /// <summary>Finds the chain of asymptotes that leads from a factor to something that cancels against <paramref name="others"/>.</summary>
    private static List<Factor>? ChainToCancel(Factor factor, Term others, int depth)
    {
        if (factor.Atom is not { Varies: true, Asymptote: { } asymptote } || depth > MaxAsymptoteDepth)
        {
            return null;
        }

        var parts = Unwrap(asymptote).Pow(factor.Exponent).Only(part => part.NeedsLog && part.Atom.Varies).Factors;
        if (Array.Exists(parts, part => others.ExponentOf(part.Atom) == -part.Exponent || HasTwin(part, others)))
        {
            return [factor];
        }

        return parts.Select(part => ChainToCancel(part, others, depth + 1)).FirstOrDefault(chain => chain is not null) is { } rest ? [factor, .. rest] : null;
    }

    /// <summary>
    /// In g / G both logarithms can be −1e10 while their difference is small. Replaces such factors by their asymptotes,
    /// which then cancel on symbols, and adds the logarithms of what that leaves out to <paramref name="excesses"/>.
    /// </summary>
    private static Term CancelAsymptotes(Term term, List<(double, Expr)> excesses)
    {
        if (Array.Find(term.Factors, factor => HasTwin(factor, term)) is { Atom.Twin: var (other, product) } twin)
        {
            return CancelAsymptotes(term * ((Term)product / twin.Atom / other).Pow(twin.Exponent), excesses);
        }

        if (Enumerable.Reverse(term.Factors).Select(factor => ChainToCancel(factor, term, 0)).FirstOrDefault(found => found is not null) is not { } chain)
        {
            return term;
        }

        excesses.AddRange(chain.Select(link => (link.Exponent, link.Atom.LogExcess)));
        return CancelAsymptotes(chain.Aggregate(term, (rest, link) => rest * (Unwrap(link.Atom.Asymptote!) / link.Atom).Pow(link.Exponent)), excesses);
    }

    /// <summary>
    /// Where the sign of a parameter decides which of two exponentials is huge, as in expm1(λ·u) / expm1(λ),
    /// each sign gets the form in which the huge parts cancel on symbols.
    /// </summary>
    private Expr ComputeLog(Term term, bool guarded)
    {
        var ratios = term.Only(factor => factor.Atom is ExpRatioAtom).Factors;
        if (!term.Varies || Array.Find(ratios, factor => !factor.Atom.Varies).Atom is not ExpRatioAtom { Argument: var z })
        {
            return LogOfProduct(term, guarded);
        }

        Term Reflected(int sign) => ratios.Aggregate(term, (product, factor) => ((ExpRatioAtom)factor.Atom).Argument is var power && (power / z).Sign == sign
            ? product * (Exp(power) * ExpRatio(Exp(-power), -power) / factor.Atom).Pow(factor.Exponent)
            : product);
        return Expr.IfLess(ValueOf(z), 0, LogOfProduct(Reflected(-1), guarded), LogOfProduct(Reflected(1), guarded));
    }

    private Expr LogOfProduct(Term term, bool guarded)
    {
        List<(double Weight, Expr Log)> large = [];
        term = MergeOpposedPowers(MergeExponents(Positive(CancelAsymptotes(term, large))));
        IEnumerable<(double, Expr)> Logs(Predicate<Factor> chosen) => term.Only(chosen).Factors.Select(factor => (factor.Exponent, factor.Atom.Log));

        large.AddRange(Logs(factor => factor.Atom.Varies && factor.NeedsLog));
        var log = Total(Portable.Log(term.Coefficient), Logs(factor => !factor.Atom.Varies)) + Total(Total(0, large), Logs(factor => factor.Atom.Varies && !factor.NeedsLog));

        // Two plain exponents, as in Weibull's t − exp(t), do not cancel when large, and these hottest densities are spared the test.
        if (!guarded || large.Count < 2 || (large.Count == 2 && term.Only(factor => factor.Atom is ExpAtom { Varies: true }).Factors.Length == 2))
        {
            return log;
        }

        var size = Total(0, large.Select(addend => (1.0, Expr.Abs(addend.Log))));
        return log + Expr.IfLess(size, MostCancellation * (1 + Expr.Abs(log)), 0, double.NaN);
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

    /// <summary>
    /// In G^a·(2 − G)^a the logarithms are −a·S and a·S to first order, and only a·S² is left of them.
    /// Such powers are merged into one, here (1 − S²)^a, which stays accurate for a huge a.
    /// </summary>
    private Term MergeOpposedPowers(Term term)
    {
        static Term FirstOrder(Term exponent) => exponent.Factors.Aggregate(exponent, (product, factor) =>
            factor is { Atom: LogAtom { Asymptote: { } small } log, Exponent: 1 } ? product / log * Unwrap(small) : product);

        var powers = term.Only(factor => factor.Atom is ExpAtom { Varies: true }).Factors;
        var pairs = powers.SelectMany((first, i) => powers.Skip(i + 1).Select(second =>
            Term.Of(first.Atom, first.Exponent) * Term.Of(second.Atom, second.Exponent)));
        foreach (var both in pairs)
        {
            var opposed = Collect(ExponentsOf(both).Select(FirstOrder)).Count == 0;
            if (opposed && Add(ExponentsOf(both)) is var sum && Length(sum, varying: true) == 1)
            {
                return term / both * Exp(sum);
            }
        }

        return term;
    }
}
