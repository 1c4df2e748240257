using OrleansLifetime.Numerics.Formulas.Parsing;

namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>A term with its derivative in x.</summary>
internal readonly record struct Curve(Term Value, Term Slope)
{
    public static Curve Flat(Term value) => new(value, Term.Zero);
}

/// <summary>Carries a parsed formula into the <see cref="Algebra"/>, differentiating it on the way.</summary>
internal sealed class Translator(Algebra algebra)
{
    private readonly SpecialTerms special = new(algebra);
    private readonly TrigonometricTerms trigonometric = new(algebra);
    private HashSet<Syntax> innerFormulas = [];

    /// <summary>Every name in the formula must be among <paramref name="names"/> or the constants, and every call in <see cref="FormulaFunctions"/>.</summary>
    public Curve Translate(Syntax formula, IReadOnlyDictionary<string, Curve> names)
    {
        innerFormulas = InnerFormulas.Of(formula, name => names.TryGetValue(name, out var known) && !known.Slope.IsZero);
        return Part(formula, names);
    }

    private static Curve Chain(Curve inner, Term value, Func<Term> derivative) => new(value, inner.Slope.IsZero ? Term.Zero : derivative() * inner.Slope);

    private Curve Part(Syntax formula, IReadOnlyDictionary<string, Curve> names)
    {
        var curve = algebra.Remember(formula switch
        {
            Syntax.Number number => Curve.Flat(number.Value),
            Syntax.Name name => names.TryGetValue(name.Text, out var known) ? known : Curve.Flat(FormulaFunctions.Constants[name.Text]),
            Syntax.Operation operation => Operate(operation.Operator, Part(operation.Left, names), Part(operation.Right, names)),
            _ when Choice.Of(formula) is { } choice => Choose(choice, names),
            Syntax.Call call => Call(FormulaFunctions.All[call.Function], [.. call.Arguments.Select(argument => Part(argument, names))]),
            _ => throw new ArgumentOutOfRangeException(nameof(formula)),
        });
        return innerFormulas.Contains(formula) ? AsInnerLaw(curve) : curve;
    }

    /// <summary>A written-out probability is tied to its complement, as the G of a generator is. Plain exponentials need no tie.</summary>
    private Curve AsInnerLaw(Curve curve)
    {
        var isExponential = Array.TrueForAll(curve.Value.Factors, factor => factor.Atom is ExpAtom);
        if (isExponential || curve.Value.Sign <= 0 || algebra.Subtract(1, curve.Value) is not { Sign: 1 } complement)
        {
            return curve;
        }

        algebra.Remember(new(complement, -curve.Slope));
        return algebra.Remember(curve with { Value = algebra.Pair(curve.Value, complement).Probability });
    }

    private Curve Choose(Choice choice, IReadOnlyDictionary<string, Curve> names)
    {
        var (left, right) = (Part(choice.Left, names).Value, Part(choice.Right, names).Value);
        var (then, otherwise) = (Part(choice.Then, names), Part(choice.Otherwise, names));
        return new(algebra.IfLess(left, right, then.Value, otherwise.Value), algebra.IfLess(left, right, then.Slope, otherwise.Slope));
    }

    private Curve Operate(char operation, Curve a, Curve b) => operation switch
    {
        '+' => new(algebra.Add(a.Value, b.Value), algebra.Add(a.Slope, b.Slope)),
        '-' => new(algebra.Subtract(a.Value, b.Value), algebra.Subtract(a.Slope, b.Slope)),
        '*' => new(a.Value * b.Value, algebra.Add(a.Slope * b.Value, a.Value * b.Slope)),
        '/' => new(algebra.Divide(a.Value, b.Value), algebra.Divide(algebra.Subtract(a.Slope * b.Value, a.Value * b.Slope), b.Value.Pow(2))),
        _ => Power(a, b),
    };

    private Curve Power(Curve root, Curve exponent)
    {
        if (!exponent.Value.IsNumber)
        {
            return Exp(Operate('*', exponent, Log(root)));
        }

        var whole = double.IsInteger(exponent.Value.Coefficient);
        var value = algebra.Pow(root.Value, exponent.Value);
        return Chain(root, value, () => exponent.Value * value / (whole ? root.Value : algebra.Positive(root.Value)));
    }

    private Curve Exp(Curve power)
    {
        var value = algebra.Exp(power.Value);
        return Chain(power, value, () => value);
    }

    private Curve Log(Curve argument) => Chain(argument, algebra.Log(argument.Value), () => algebra.Positive(argument.Value).Pow(-1));

    private Curve Lambert(Curve argument, Term w) => Chain(argument, w, () => algebra.Exp(-w) / algebra.Add(1, w));

    private Curve Call(FormulaFunction function, Curve[] arguments)
    {
        if (function.Body is not null)
        {
            return Part(FormulaParser.Parse(function.Body), function.Arguments.Zip(arguments).ToDictionary());
        }

        var (first, last) = (arguments[0].Value, arguments[^1]);
        Curve Cdf((Term Value, Term Density) law) => Chain(last, law.Value, () => law.Density);

        return function.Name switch
        {
            "exp" => Exp(last),
            "log" => Log(last),
            "sin" => Chain(last, trigonometric.Sin(first), () => trigonometric.Cos(first)),
            "cos" => Chain(last, trigonometric.Cos(first), () => -trigonometric.Sin(first)),
            "atan" => Chain(last, trigonometric.Atan(first), () => algebra.Add(1, first.Pow(2)).Pow(-1)),
            "Phi" => Chain(last, special.NormalCdf(first), () => special.NormalDensity(first)),
            "qnorm" => Chain(last, special.NormalQuantile(first), () => special.NormalDensity(special.NormalQuantile(first)).Pow(-1)),
            "lgamma" => Curve.Flat(special.LogGamma(first)),
            "lbeta" => Curve.Flat(special.LogBeta(first, last.Value)),
            "gammainc" => Cdf(special.GammaCdf(first, last.Value)),
            "betainc" => Cdf(special.BetaCdf(first, arguments[1].Value, last.Value)),
            "exprel2" => Chain(last, special.SecondExpRatio(first, derivative: false), () => special.SecondExpRatio(first, derivative: true)),
            "lambertw" or "lambertwm1" => Lambert(last, special.LambertW(first, isLower: function.Name == "lambertwm1")),

            // NIST DLMF 10.29.2 and 10.29.1, in the forms whose terms have one sign.
            "besseli" => Chain(last, special.BesselI(first, last.Value), () =>
                algebra.Add(special.BesselI(algebra.Add(first, 1), last.Value), first / last.Value * special.BesselI(first, last.Value))),
            "besselk" => Chain(last, special.BesselK(first, last.Value), () =>
                -0.5 * algebra.Add(special.BesselK(algebra.Add(first, -1), last.Value), special.BesselK(algebra.Add(first, 1), last.Value))),
            _ => throw new ArgumentOutOfRangeException(nameof(function), function.Name),
        };
    }
}
