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

    /// <summary>
    /// mean − shape − shape·d, where d = log(mean / shape): the part of a kernel that cancels for a large shape. Near the
    /// mode it is shape·(e − log(1 + e)), summed as a series in e = mean / shape − 1 (Loader 2000). That e is good to
    /// 1e-16, where d, a difference of large logarithms, is not.
    /// </summary>
    public static Expr Deviance(Expr shape, Expr mean, Expr d)
    {
        // Nine orders give sixteen digits up to here.
        const double Near = 0.01;
        var e = (mean / shape) - 1;
        Expr series = 0;
        for (var order = 9; order >= 2; order--)
        {
            series = (1.0 / order) - (e * series);
        }

        return Expr.IfLess(Expr.Abs(e), Near, shape * (e * e * series), mean - shape - (shape * d));
    }
}
