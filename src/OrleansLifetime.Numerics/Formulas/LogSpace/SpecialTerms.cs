using OrleansLifetime.Numerics.Special;

namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>The normal, gamma and beta functions as terms. Each cdf is paired with its survival function.</summary>
internal sealed class SpecialTerms(Algebra algebra)
{
    private static readonly double RootTwoPi = Math.Sqrt(2 * Math.PI);

    public Term LogGamma(Term a) => algebra.Intern($"log-gamma {a.Key}", () => new OpaqueAtom(() => Special.LogGamma.Of(algebra.ValueOf(a))));

    public Term LogBeta(Term a, Term b) =>
        algebra.Intern($"log-beta {a.Key} {b.Key}", () => new OpaqueAtom(() => Special.LogGamma.OfBeta(algebra.ValueOf(a), algebra.ValueOf(b))));

    public Term NormalDensity(Term z) => algebra.Exp(-0.5 * z.Pow(2)) / RootTwoPi;

    public Term NormalCdf(Term z)
    {
        if (z.Coefficient < 0)
        {
            return algebra.Subtract(1, NormalCdf(-z));
        }

        var (lower, upper) = Tails(
            $"normal {z.Key}",
            NormalDensity(z),
            () => (Expr.IfLess(algebra.ValueOf(z), 0, 1, -1), -Expr.Log(StandardNormal.Hazard(Expr.Abs(algebra.ValueOf(z))))));

        // For a positive z the probability that runs from 0 to 1 is that of |Z| < z.
        return z.Sign > 0 ? 0.5 * algebra.Add(1, algebra.Pair(HalfNormalCdf(z, upper), 2 * upper).Probability) : algebra.Pair(lower, upper).Probability;
    }

    public Term NormalQuantile(Term p)
    {
        var complement = algebra.Subtract(1, p);
        return algebra.Intern($"normal-quantile {p.Key}", () => new OpaqueAtom(() =>
        {
            var (lower, upper) = (algebra.LogOf(p), algebra.LogOf(complement));
            return Expr.IfLess(lower, upper, -1, 1) * StandardNormal.Depth(Expr.IfLess(lower, upper, lower, upper));
        })
        { Varies = p.Varies });
    }

    /// <summary>P(a, y) and its derivative in y.</summary>
    public (Term Cdf, Term Density) GammaCdf(Term a, Term y)
    {
        y = algebra.Positive(y);
        var kernel = algebra.Pow(y, a) * algebra.Exp(-y) * algebra.Exp(-LogGamma(a));
        var (lower, upper) = Tails($"gamma {a.Key} {y.Key}", kernel, () =>
        {
            var (shape, logY) = (algebra.ValueOf(a), algebra.LogOf(y));
            return (IncompleteGamma.Side(shape, logY), IncompleteGamma.LogTailOverKernel(shape, logY));
        });
        return (algebra.Pair(lower, upper).Probability, kernel / y);
    }

    /// <summary>I_x(a, b) and its derivative in x.</summary>
    public (Term Cdf, Term Density) BetaCdf(Term a, Term b, Term x)
    {
        (x, var y) = (algebra.Positive(x), algebra.Positive(algebra.Subtract(1, x)));
        var kernel = algebra.Pow(x, a) * algebra.Pow(y, b) * algebra.Exp(-LogBeta(a, b));
        var (lower, upper) = Tails($"beta {a.Key} {b.Key} {x.Key}", kernel, () =>
        {
            var (first, second, logit) = (algebra.ValueOf(a), algebra.ValueOf(b), algebra.LogOf(x / y));
            return (IncompleteBeta.Side(first, second, logit), IncompleteBeta.LogTailOverKernel(first, second, logit));
        });
        return (algebra.Pair(lower, upper).Probability, kernel / (x * y));
    }

    private Term HalfNormalCdf(Term z, Term upperTail) => algebra.Intern($"half-normal {z.Key}", () => new OpaqueAtom(() =>
    {
        var value = algebra.ValueOf(z);
        Expr series = 0;
        for (var k = 7; k >= 0; k--)
        {
            series = (1.0 / ((2 * k) + 1)) - (value * value * (0.5 / (k + 1)) * series);
        }

        return Expr.IfLess(value, 0.25, 2 / RootTwoPi * value * series, 1 - (2 * algebra.ValueOf(upperTail)));
    })
    { Varies = z.Varies, Range = Enclosure.Unit, Vanishes = z.Vanishes, Asymptote = z.Vanishes ? 2 / RootTwoPi * z : null });

    /// <summary>Both tails of a law, from the one on the given side (1 lower, −1 upper) as a multiple of <paramref name="kernel"/>.</summary>
    private (Term Lower, Term Upper) Tails(string key, Term kernel, Func<(Expr Side, Expr LogRatio)> direct)
    {
        Atom Tail(int side)
        {
            Expr Choose(Func<Expr, Expr, Expr> ifDirect, Func<Expr, Expr, Expr> otherwise)
            {
                var (directSide, logRatio) = direct();
                var log = algebra.LogOf(kernel) + logRatio;
                return Expr.IfLess(0, side * directSide, ifDirect(log, logRatio), otherwise(-Expr.Expm1(log), algebra.LogOf(kernel)));
            }

            return algebra.Intern($"{key} {side}", () => new OpaqueAtom(
                value: () => Choose((log, _) => Expr.Exp(log), (rest, _) => rest),
                log: () => Choose((log, _) => log, (rest, _) => Expr.Log(rest)),
                logExcess: () => Choose((_, logRatio) => logRatio, (rest, logKernel) => Expr.Log(rest) - logKernel))
            { Varies = kernel.Varies, Range = Enclosure.Unit, Vanishes = true, Asymptote = kernel });
        }

        return (Tail(1), Tail(-1));
    }
}
