namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>A number as the logarithm of its size, and a sign of 1 or −1.</summary>
internal sealed record Signed(Expr Log, Expr Sign)
{
    public static Signed Of(Expr value) => new(Expr.Log(Expr.Abs(value)), Expr.Sign(value));

    /// <summary>The logarithm of the number itself, which is NaN for a negative one.</summary>
    public Expr LogIfPositive => Log + Expr.IfLess(Sign, 0, double.NaN, 0);
}
