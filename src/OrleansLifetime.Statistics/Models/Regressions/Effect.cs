using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime.Statistics.Models.Regressions;

internal enum EffectKind
{
    /// <summary>Accelerated life: S(t) = S₀(t exp(−η)).</summary>
    Time,

    /// <summary>Proportional hazards: S = S₀^exp(η).</summary>
    Hazard,

    /// <summary>η is added to a parameter's logarithm, to its logit or to itself.</summary>
    Parameter,
}

/// <summary>One sum η of coefficients times terms, and what it acts on (Kalbfleisch and Prentice 2002, section 2.3).</summary>
/// <param name="Columns">Its places in the design.</param>
internal sealed record Effect(EffectKind Kind, int[] Columns)
{
    /// <summary>The place of the parameter that it acts on, or −1.</summary>
    public int Index { get; init; } = -1;

    public Parameter? Parameter { get; init; }

    /// <summary>For an effect on the time or the hazard, how the model's own parameters absorb it; null if they cannot.</summary>
    public IReadOnlyList<Scaling?>? Moves { get; init; }

    /// <summary>What exp(η) multiplies; null if it is no ratio.</summary>
    public string? Multiplies => Parameter switch
    {
        null => Kind == EffectKind.Time ? "time" : "hazard",
        { Lower: 0, Upper: double.PositiveInfinity } => Parameter.Name,
        { Lower: 0, Upper: 1 } => $"odds of {Parameter.Name}",
        _ => null,
    };

    /// <summary>The parameter after η is added on its unconstrained scale.</summary>
    public Expr Shifted(Expr value, Expr eta)
    {
        static Expr Times(Expr positive, Expr log) => positive.Op == Op.Exp ? Expr.Exp(positive[0] + log) : positive * Expr.Exp(log);
        var (lower, upper) = (Parameter!.Lower, Parameter.Upper);
        return (double.IsFinite(lower), double.IsFinite(upper)) switch
        {
            (true, true) => lower + ((upper - lower) / (1 + Times((upper - value) / (value - lower), -eta))),
            (true, false) => lower + Times(value - lower, eta),
            (false, true) => upper - Times(upper - value, -eta),
            _ => value + eta,
        };
    }

    /// <inheritdoc cref="Shifted(Expr, Expr)"/>
    public double Shifted(double value, double eta)
    {
        var (lower, upper) = (Parameter!.Lower, Parameter.Upper);
        return (double.IsFinite(lower), double.IsFinite(upper)) switch
        {
            (true, true) => lower + ((upper - lower) / (1 + ((upper - value) / (value - lower) * Portable.Exp(-eta)))),
            (true, false) => lower + ((value - lower) * Portable.Exp(eta)),
            (false, true) => upper - ((upper - value) * Portable.Exp(-eta)),
            _ => value + eta,
        };
    }
}
