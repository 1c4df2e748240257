namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>A variable, a parameter or a function that the algebra has no rules for.</summary>
internal sealed class OpaqueAtom(Func<Expr> value, Func<Expr>? log = null, Func<Expr>? logExcess = null) : Atom
{
    protected override Expr ComputeValue() => value();

    protected override Expr ComputeLog() => log?.Invoke() ?? base.ComputeLog();

    protected override Expr ComputeLogExcess() => logExcess?.Invoke() ?? base.ComputeLogExcess();
}

/// <summary>One of two terms that add up to 1, such as an inner model's cdf and survival. Sums do not look inside it.</summary>
internal sealed class ProbabilityAtom(Term inner) : Atom
{
    public Term Inner => inner;

    protected override Expr ComputeValue() => Algebra.ValueOf(inner);

    protected override Expr ComputeLog() => Algebra.LogOf(inner);
}

/// <summary>e to the power of a term whose coefficient is 1. The power a^b is exp(b log a).</summary>
internal sealed class ExpAtom(Term argument) : Atom
{
    public Term Argument => argument;

    /// <summary>Whether it is above 1, so that its negative powers are probabilities.</summary>
    public bool Grows => argument.Sign > 0;

    protected override Expr ComputeValue() => Expr.Exp(Log);

    protected override Expr ComputeLog() => Algebra.ValueOf(argument);
}

/// <summary>1 − exp(−h) for a positive h.</summary>
internal sealed class OneMinusExpAtom(Term hazard) : Atom
{
    public Term Hazard => hazard;

    protected override Expr ComputeValue() => -Expr.Expm1(-Algebra.ValueOf(hazard));
}

/// <summary>(exp(z) − 1) / z, which is positive whatever the sign of z, and 1 at 0.</summary>
internal sealed class ExpRatioAtom(Term argument) : Atom
{
    public Term Argument => argument;

    protected override Expr ComputeValue()
    {
        var z = Algebra.ValueOf(argument);
        Expr series = 1;
        for (var order = 9; order >= 2; order--)
        {
            series = 1 + (z * (1.0 / order) * series);
        }

        return Expr.IfLess(Expr.Abs(z), 0.03, series, Expr.Expm1(z) / z);
    }

    protected override Expr ComputeLog()
    {
        var z = Algebra.ValueOf(argument);
        return Expr.IfLess(z, -LogNegligible, Expr.Log(Value), z - Expr.Log(z));
    }
}

/// <summary>The logarithm of <paramref name="argument"/>, which is 1 + <paramref name="excess"/>.</summary>
internal sealed class LogAtom(Term argument, Term excess) : Atom
{
    public Term Argument => argument;

    public Term Excess => excess;

    /// <summary>The probability p, if the argument is 1/p and 1 − p is known.</summary>
    public static Atom? ReciprocalProbability(Term argument) =>
        argument is { Coefficient: 1, Factors: [{ Exponent: -1, Atom.Complement: not null } only] } ? only.Atom : null;

    protected override Expr ComputeValue()
    {
        if (ReciprocalProbability(argument) is { } probability)
        {
            return -Algebra.LogOfProbability(probability, probability.Complement!);
        }

        if (IsPositive)
        {
            return Algebra.Log1pOf(excess);
        }

        var log = Algebra.LogOf(argument);
        if (Array.Exists(excess.Factors, factor => factor.Atom is SumAtom { IsPositive: false, Cancels: false }))
        {
            return log;
        }

        var small = Algebra.ValueOf(excess);
        return Expr.IfLess(Expr.Abs(small), 0.5, Expr.Log1p(small), log);
    }
}
