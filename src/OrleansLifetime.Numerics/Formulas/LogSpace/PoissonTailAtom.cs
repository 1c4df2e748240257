namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>
/// 1 − exp(−h)·(1 + h + … + h^(k−1) / (k − 1)!), the chance of k or more events where h are expected.
/// Mixtures of gamma laws, Lindley's and its many heirs, are printed in the form on the left, which cancels for a small h.
/// </summary>
internal sealed class PoissonTailAtom(int count, Term mean) : Atom
{
    /// <summary>Enough for sixteen digits up to <see cref="SeriesEnd"/>.</summary>
    private int SeriesTerms => 12 + count;

    /// <summary>From here on the subtraction loses at most three digits.</summary>
    private double SeriesEnd => count / 4.0;

    private Expr Mean => Algebra.ValueOf(mean);

    /// <summary>exp(−h)·h^j / j!, for the <paramref name="unit"/> exp(−h) and j from 0 to below <paramref name="count"/>.</summary>
    public static IEnumerable<Term> Head(Term unit, Term mean, int count) =>
        Enumerable.Range(0, count).Select(events => unit * Power(mean, events));

    protected override Expr ComputeValue() =>
        Expr.IfLess(Mean, SeriesEnd, Algebra.ValueOf(Power(mean, count)) * Expr.Exp(-Mean) * Series(), Subtracted());

    protected override Expr ComputeLog()
    {
        var logFirst = Expr.IfLess(Mean, SeriesEnd, Algebra.LogOf(Power(mean, count)) - Mean, 0);
        return logFirst + Expr.Log(Expr.IfLess(Mean, SeriesEnd, Series(), Subtracted()));
    }

    /// <summary>h^j / j!.</summary>
    private static Term Power(Term mean, int events) =>
        Enumerable.Range(1, events).Aggregate(Term.One, (product, j) => product * mean / j);

    /// <summary>1 + h / (k + 1) + h² / ((k + 1)(k + 2)) + …: the tail over its first term.</summary>
    private Expr Series() => Horner(Mean, count + 1, count + SeriesTerms);

    private Expr Subtracted()
    {
        // Beyond this exp(−h) is zero, and the polynomial must not overflow.
        const double Largest = 1000;
        return 1 - (Expr.Exp(-Mean) * Horner(Expr.Min(Largest, Mean), 1, count - 1));
    }

    /// <summary>1 + h / first · (1 + h / (first + 1) · (… (1 + h / last))).</summary>
    private static Expr Horner(Expr h, int first, int last) => first > last ? 1 : 1 + (h * (1.0 / first) * Horner(h, first + 1, last));
}
