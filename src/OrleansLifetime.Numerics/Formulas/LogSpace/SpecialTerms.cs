using OrleansLifetime.Numerics.Special;

namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>The special functions as terms. Each cdf is paired with its survival function.</summary>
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

        var (lower, upper) = Tails($"normal {z.Key}", NormalDensity(z), () => StandardNormal.Tail(algebra.ValueOf(z)));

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
        var key = $"gamma {a.Key} {y.Key}";
        var kernel = Kernel(key, y.Varies, () => IncompleteGamma.LogKernel(algebra.ValueOf(a), algebra.ValueOf(y), algebra.LogOf(y)));
        var (lower, upper) = Tails(key, kernel, () => IncompleteGamma.Tail(algebra.ValueOf(a), algebra.ValueOf(y), algebra.LogOf(y)));
        return (algebra.Pair(lower, upper).Probability, kernel / y);
    }

    /// <summary>I_x(a, b) and its derivative in x.</summary>
    public (Term Cdf, Term Density) BetaCdf(Term a, Term b, Term x)
    {
        (x, var y) = (algebra.Positive(x), algebra.Positive(algebra.Subtract(1, x)));
        (Expr, Expr) WithLog(Term p, Term complement) => (algebra.ValueOf(p), algebra.LogOfProbability(p, complement));

        var key = $"beta {a.Key} {b.Key} {x.Key}";
        var kernel = Kernel(key, x.Varies, () => IncompleteBeta.LogKernel(algebra.ValueOf(a), algebra.ValueOf(b), WithLog(x, y), WithLog(y, x)));
        var (lower, upper) = Tails(key, kernel, () => IncompleteBeta.Tail(algebra.ValueOf(a), algebra.ValueOf(b), WithLog(x, y), WithLog(y, x)));
        return (algebra.Pair(lower, upper).Probability, kernel / (x * y));
    }

    public Term LambertW(Term z, bool isLower) => (isLower ? -1 : 1) * (Term)algebra.Intern(
        $"lambert {isLower} {z.Key}",
        () => new OpaqueAtom(() => (isLower ? -1 : 1) * Special.LambertW.Of(algebra.ValueOf(z), isLower))
        {
            Varies = z.Varies,
            Range = isLower || z.Sign > 0 ? Enclosure.Positive : Enclosure.Real,
        });

    public Term BesselI(Term order, Term z) => algebra.Exp(z)
        * algebra.OfLog(Bessel.LogScaledI(algebra.ValueOf(order), algebra.LogOf(z)), Enclosure.Positive, z.Varies);

    public Term BesselK(Term order, Term z) => algebra.Exp(-z)
        * algebra.OfLog(Bessel.LogScaledK(algebra.ValueOf(order), algebra.LogOf(z)), Enclosure.Positive, z.Varies);

    /// <summary>2 (exp z − 1 − z) / z², which is 1 at 0, or its derivative. Both are positive.</summary>
    public Term SecondExpRatio(Term z, bool derivative) => algebra.Intern($"second-exp-ratio {derivative} {z.Key}", () => new OpaqueAtom(() =>
    {
        const double SeriesEnd = 0.25;
        const int LastOrder = 14;
        var t = Expr.Variable("@argument");
        Expr series = 1;
        for (var order = LastOrder; order > 2; order--)
        {
            series = 1 + (t * (1.0 / order) * series);
        }

        var ratio = Expr.IfLess(Expr.Abs(t), SeriesEnd, series, 2 * (Expr.Expm1(t) - t) / (t * t));
        return (derivative ? ratio.Derivative(t) : ratio).Substitute(t, algebra.ValueOf(z));
    })
    { Varies = z.Varies, Range = Enclosure.Positive });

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

    private Term Kernel(string key, bool varies, Func<Expr> log) =>
        algebra.Intern($"kernel {key}", () => new OpaqueAtom(() => Expr.Exp(log()), log) { Varies = varies, Range = Enclosure.Positive, Vanishes = true });

    private (Term Lower, Term Upper) Tails(string key, Term kernel, Func<DirectTail> compute)
    {
        var direct = new Lazy<DirectTail>(compute);
        Expr Rest() => -Expr.Expm1(direct.Value.Log);
        Expr BySide(int side, Expr ifDirect, Expr otherwise) => Expr.IfLess(0, side * direct.Value.Side, ifDirect, otherwise);

        Atom Make(string name, Func<Expr> value, Func<Expr> log, Func<Expr> logExcess) => algebra.Intern(
            $"{key} {name}", () => new OpaqueAtom(value, log, logExcess) { Varies = kernel.Varies, Range = Enclosure.Unit, Vanishes = true, Asymptote = kernel });

        Atom Tail(int side) => Make(
            side > 0 ? "lower" : "upper",
            value: () => BySide(side, Expr.Exp(direct.Value.Log), Rest()),
            log: () => BySide(side, direct.Value.Log, Expr.Log(Rest())),
            logExcess: () => BySide(side, direct.Value.LogOverKernel, Expr.Log(Rest()) - algebra.LogOf(kernel)));

        var both = Make(
            "both",
            value: () => Expr.Exp(direct.Value.Log) * Rest(),
            log: () => direct.Value.Log + Expr.Log(Rest()),
            logExcess: () => direct.Value.LogOverKernel + Expr.Log(Rest()));
        var (lower, upper) = (Tail(1), Tail(-1));
        (lower.Twin, upper.Twin) = ((upper, both), (lower, both));
        return (lower, upper);
    }
}
