using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Formulas.LogSpace;

// Derivatives of terms, for the sums that only a TailIntegral can compute.
internal sealed partial class Algebra
{
    /// <summary>A derivative may cancel in its turn, and is then integrated too. Each level takes eleven times the work.</summary>
    private const int MostNestedIntegrals = 2;

    private readonly Dictionary<Atom, Term?> slopes = [];
    private readonly Dictionary<Atom, Curve> curves = [];
    private readonly Dictionary<string, double> ordinaryValues = [];
    private bool isAxisReal;
    private int nestedIntegrals;

    /// <summary>The variable that derivatives are taken in, if there is one.</summary>
    public Expr? Axis { get; private set; }

    /// <summary>The variable of a law, which runs over the positive numbers or over all, or over a part of them.</summary>
    public Curve AxisVariable(string name, Enclosure range)
    {
        (Axis, isAxisReal) = (Expr.Variable(name), !range.IsPositive);
        return Remember(new(Variable(name, range), 1));
    }

    /// <summary>A formula's values at ordinary parameters, from x = exp(±0.6) out to exp(±150).</summary>
    public IEnumerable<double> AlongSupport(Expr formula) =>
        from rung in Enumerable.Range(0, Axis is null ? 0 : 9)
        let far = Portable.Exp(0.6 * (1 << rung))
        from x in (double[])[far, isAxisReal ? -far : 1 / far]
        select formula.Evaluate(name => ordinaryValues.GetValueOrDefault(name, x));

    /// <summary>Null if no derivative of the sum is known, or only one that is too long.</summary>
    public TailIntegral? Integrate(Atom sum, ScaledSum plain)
    {
        var (value, slope) = curves.TryGetValue(sum, out var known) ? known : new(sum, SlopeOf(sum) ?? Term.Zero);
        if (slope.IsZero || nestedIntegrals == MostNestedIntegrals)
        {
            return null;
        }

        nestedIntegrals++;
        var integral = TailIntegral.Of(Axis!, SignedOf(slope), SignedOf(value / sum), plain);
        nestedIntegrals--;
        return integral;
    }

    /// <summary>Records a derivative that the formula gave, which is the simplest form of it that is known.</summary>
    public Curve Remember(Curve curve)
    {
        var moving = curve.Value.Only(factor => factor.Atom.Varies);
        if (moving.SoleAtom is { } atom)
        {
            slopes.TryAdd(atom, curve.Slope * atom / curve.Value);
        }

        // Only of the newest atom is it sure that the other factors do not contain it.
        if (moving.Factors is [.., { Atom: SumAtom sum, Exponent: 1 }])
        {
            curves.TryAdd(sum, curve);
        }

        return curve;
    }

    /// <summary>The derivative in the variable; null if that of some atom is unknown.</summary>
    private Term? SlopeOf(Atom atom) => slopes.TryGetValue(atom, out var slope) ? slope : slopes[atom] = atom switch
    {
        { Complement.SoleAtom: { } other } when slopes.GetValueOrDefault(other) is { } opposite => -opposite,
        ProbabilityAtom probability => SlopeOf([probability.Inner]),
        ExpAtom power => SlopeOf([power.Argument]) is { } inner ? inner * power : null,
        LogAtom log => SlopeOf([log.Argument]) is { } inner ? inner / log.Argument : null,
        { Expansion: { } parts } => SlopeOf(parts),
        _ => null,
    };

    /// <summary>The derivative of a sum of terms, by the product rule.</summary>
    private Term? SlopeOf(IReadOnlyList<Term> terms)
    {
        List<Term> addends = [];
        foreach (var term in terms)
        {
            foreach (var (atom, exponent) in term.Only(factor => factor.Atom.Varies).Factors)
            {
                if (SlopeOf(atom) is not { } slope)
                {
                    return null;
                }

                addends.Add(exponent * term / atom * slope);
            }
        }

        return Add(addends);
    }
}
