using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models;

internal enum ScalingKind
{
    /// <summary>The parameter is multiplied by c^k, as a scale (k = 1) or a rate (k = −1) is.</summary>
    Multiply,

    /// <summary>The parameter moves by k·log c, as the mean of log X does.</summary>
    Shift,
}

/// <summary>
/// How a parameter changes when the data are multiplied by c. The exponent k is <paramref name="Power"/>, times another
/// parameter (or its reciprocal, for an exponent of −1) where one is named: in alpha·x^gamma, alpha has k = −gamma.
/// </summary>
internal sealed record Scaling(ScalingKind Kind, double Power, int PowerParameter = -1, int PowerParameterExponent = 1)
{
    public Expr Exponent(IReadOnlyList<Expr> parameters) => PowerParameter < 0 ? Power : Power * Expr.Pow(parameters[PowerParameter], PowerParameterExponent);

    public double Apply(double value, ReadOnlySpan<double> parameters, double logFactor)
    {
        var other = PowerParameter < 0 ? 1 : parameters[PowerParameter];
        var change = Power * (PowerParameterExponent > 0 ? other : 1 / other) * logFactor;
        return Kind == ScalingKind.Shift ? value + change : value * Portable.Exp(change);
    }

    public Expr Apply(Expr value, IReadOnlyList<Expr> parameters, Expr logFactor)
    {
        var change = Exponent(parameters) * logFactor;
        return Kind == ScalingKind.Shift ? value + change : value.Op == Op.Exp ? Expr.Exp(value[0] + change) : value * Expr.Exp(change);
    }
}
