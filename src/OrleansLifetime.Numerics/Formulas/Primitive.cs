using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Formulas;

/// <summary>
/// A function that formulas call and that runs as its own loop, such as the incomplete gamma.
/// Calls with the same arguments share one run, so one primitive can return a value with its derivatives.
/// </summary>
internal abstract unsafe class Primitive
{
    /// <summary>Unique among primitives: it is part of an expression's identity.</summary>
    public abstract string Name { get; }

    public virtual int OutputCount => 1;

    /// <summary>The partial derivative of one output in one argument. Fits differentiate twice, and only in arguments that vary.</summary>
    public abstract Expr Partial(int output, int argument, IReadOnlyList<Expr> arguments);

    /// <summary>Fills each result from the arguments, element by element; an element must not depend on its neighbours.</summary>
    /// <param name="arguments">One array for each argument.</param>
    /// <param name="results">One array for each output, null where nobody reads it. None overlaps an argument.</param>
    /// <param name="count">The arrays' length, a multiple of every vector width.</param>
    public abstract void Apply<V>(double** arguments, double** results, int count)
        where V : unmanaged, ILanes<V>;
}
