using OrleansLifetime.Numerics.Special;

namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>
/// Sine, cosine and arctangent as terms. Where one rises over the whole range of its argument, it is a multiple of a
/// probability whose complement comes from an addition formula, so that 1 − sin(π/2 · G) keeps its precision.
/// </summary>
internal sealed class TrigonometricTerms(Algebra algebra)
{
    private const double HalfPi = Math.PI / 2;
    private const double Slack = 1 + Term.Rounding;

    public Term Sin(Term t)
    {
        if (TopOf(t) is not { } top)
        {
            return Odd("sin", Trigonometry.Sin, t, new(-1, 1));
        }

        if (top > HalfPi * Slack)
        {
            return 2 * Sin(0.5 * t) * Cos(0.5 * t);
        }

        var halfGap = 0.5 * algebra.Subtract(top, t);
        var rest = 2 * RisingSin(algebra.Add(Term.Cancel(HalfPi, -top), halfGap)) * RisingSin(halfGap);
        return Rising(RisingSin(t), rest, Trigonometry.Sin(top).Value);
    }

    public Term Cos(Term t) =>
        t.IsNumber ? Trigonometry.Cos(t.Coefficient).Value
        : TopOf(t) is not null ? algebra.Subtract(1, 2 * Sin(0.5 * t).Pow(2))
        : algebra.Intern($"cos {t.Key}", () => new OpaqueAtom(() => Trigonometry.Cos(algebra.ValueOf(t))) { Varies = t.Varies, Range = new(-1, 1) });

    public Term Atan(Term t)
    {
        if (!t.Varies)
        {
            return Odd("atan", Trigonometry.Atan, t, new(t.Sign > 0 ? 0 : -HalfPi, HalfPi));
        }

        if (t.Sign == 0)
        {
            return Math.PI * algebra.Add(-0.5, algebra.Pair(CauchyCdf(t), CauchyCdf(-t)).Probability);
        }

        if (t.Sign < 0)
        {
            return -Atan(-t);
        }

        var top = t.Range.High;
        var rest = double.IsFinite(top) ? algebra.Subtract(top, t) / algebra.Add(1, top * t) : t.Pow(-1);
        return Rising(RisingAtan(t), RisingAtan(rest), Trigonometry.Atan(top).Value);
    }

    /// <summary>
    /// The end of an angle that runs from 0 to at most a turn. Where a cdf is written out inside it, its range is known
    /// only loosely, so the usual ends are tried by subtraction.
    /// </summary>
    private double? TopOf(Term t)
    {
        if (!t.Varies || !t.Range.IsPositive)
        {
            return null;
        }

        double[] usual = [Math.PI / 8, Math.PI / 6, Math.PI / 4, Math.PI / 3, HalfPi, Math.PI];
        var top = usual.FirstOrDefault(end => end * Slack < t.Range.High && algebra.Subtract(end, t).Sign > 0, t.Range.High);
        return top <= Math.Tau * Slack ? top : null;
    }

    private Term Rising(Term value, Term restToTop, double top) => top * algebra.Pair(value / top, restToTop / top).Probability;

    private Term RisingSin(Term t) => Odd("rising-sin", Trigonometry.Sin, t, Enclosure.Unit);

    private Term RisingAtan(Term t) => Odd("atan", Trigonometry.Atan, t, new(0, HalfPi));

    private Term CauchyCdf(Term t) => algebra.Intern($"cauchy {t.Key}", () => new OpaqueAtom(() =>
    {
        var z = algebra.ValueOf(t);
        return Expr.IfLess(z, -1, Trigonometry.Atan(-1 / z), HalfPi + Trigonometry.Atan(z)) / Math.PI;
    })
    { Varies = true, Range = Enclosure.Unit });

    /// <summary>A function that is t near 0.</summary>
    private Term Odd(string name, Func<Expr, Expr> function, Term t, Enclosure range)
    {
        var vanishes = range.IsPositive && t.Vanishes;
        return t.IsNumber ? function(t.Coefficient).Value : algebra.Intern($"{name} {t.Key}", () => new OpaqueAtom(() => function(algebra.ValueOf(t)))
        {
            Varies = t.Varies,
            Range = range,
            Vanishes = vanishes,
            Asymptote = vanishes ? t : null,
        });
    }
}
