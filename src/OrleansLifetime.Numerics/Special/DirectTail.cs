using OrleansLifetime.Numerics.Formulas;

namespace OrleansLifetime.Numerics.Special;

/// <summary>The tail of a law that is computed directly; the other is its complement.</summary>
/// <param name="Side">1 for the lower tail, −1 for the upper.</param>
/// <param name="Log">Its logarithm.</param>
/// <param name="LogOverKernel">The logarithm of its ratio to the law's kernel, which stays moderate however small the tail is.</param>
internal sealed record DirectTail(Expr Side, Expr Log, Expr LogOverKernel)
{
    /// <summary>
    /// As a shape goes to 0 the direct tail goes to 1, and its logarithm would drown in rounding.
    /// Below this shape the logarithm is taken as linear in the shape, which is good to about six digits.
    /// </summary>
    public const double TinyShape = 1e-6;

    /// <summary>mean − shape − shape·d, where d = log(mean / shape): the part of a kernel that cancels for a large shape.</summary>
    public static Expr Deviance(Expr shape, Expr mean, Expr d)
    {
        Expr series = 1;
        for (var order = 7; order >= 3; order--)
        {
            series = 1 + (d * (1.0 / order) * series);
        }

        return Expr.IfLess(Expr.Abs(d), 0.01, 0.5 * shape * (d * d * series), mean - shape - (shape * d));
    }
}
