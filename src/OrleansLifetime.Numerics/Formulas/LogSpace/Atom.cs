namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>A factor that the algebra does not split. It knows how to compute both its value and its logarithm.</summary>
internal abstract class Atom
{
    /// <summary>Below e^−40, f(t) = t (1 + O(t)) equals t to the last bit.</summary>
    public const double LogNegligible = -40;

    /// <summary>The order of making, within one <see cref="Algebra"/>.</summary>
    public int Id { get; set; }

    /// <summary>Set, like <see cref="Id"/>, when the atom is interned.</summary>
    public Algebra Algebra { get; set; } = null!;

    /// <summary>Whether it depends on the variable, and not on parameters alone.</summary>
    public bool Varies { get; init; }

    public Enclosure Range { get; init; } = Enclosure.Real;

    public bool IsPositive => Range.IsPositive;

    /// <summary>Whether it is a parameter that may be exactly 0, so that nothing may be divided by it.</summary>
    public bool ReachesZero { get; set; }

    /// <summary>Whether it can be exponentially small, and so underflow.</summary>
    public bool Vanishes { get; init; }

    /// <summary>Whether it can be exponentially large, and so overflow.</summary>
    public bool Explodes { get; init; }

    /// <summary>Terms in older atoms that add up to this one, to be used when a sum might cancel.</summary>
    public IReadOnlyList<Term>? Expansion { get; init; }

    /// <summary>1 minus this atom, where that is known without a subtraction.</summary>
    public Term? Complement { get; set; }

    /// <summary>What the atom behaves like where its logarithm is huge.</summary>
    public Term? Asymptote { get; init; }

    /// <summary>The other tail of the same law, and the product of the two, which follows their asymptote at both ends.</summary>
    public (Atom Other, Atom Product)? Twin { get; set; }

    public Expr Value => field ??= ComputeValue();

    /// <summary>Small in absolute error, which is all that a product needs.</summary>
    public Expr Log => field ??= ComputeLog();

    /// <summary>log(atom / asymptote), computed without cancellation where both are extreme.</summary>
    public Expr LogExcess => field ??= ComputeLogExcess();

    /// <summary>For an atom that may be negative.</summary>
    public virtual Signed Signed => Signed.Of(Value);

    protected abstract Expr ComputeValue();

    protected virtual Expr ComputeLog() => Asymptote is null
        ? Expr.Log(Value)
        : Expr.IfLess(AsymptoteLog(), LogNegligible, AsymptoteLog(), Expr.Log(Value));

    protected virtual Expr ComputeLogExcess() => Expr.IfLess(AsymptoteLog(), LogNegligible, 0, Log - AsymptoteLog());

    protected Expr AsymptoteLog() => Algebra.LogOf(Asymptote!);
}
