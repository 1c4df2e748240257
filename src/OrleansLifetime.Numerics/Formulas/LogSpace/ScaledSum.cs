namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>A sum as exp(<paramref name="LogUnit"/>) times the total of addends that do not overflow.</summary>
internal sealed record ScaledSum(Expr LogUnit, Expr[] Addends)
{
    public Expr Total => Addends.Aggregate((a, b) => a + b);

    /// <summary>The rounding error of the total is about 1e-16 of this.</summary>
    public Expr Size => Addends.Select(Expr.Abs).Aggregate((a, b) => a + b);

    /// <summary>The share of the addends that is left after they have cancelled.</summary>
    public Expr Remainder => Expr.Abs(Total) / Size;
}
