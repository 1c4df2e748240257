using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>How a parameter θ follows from its search coordinate z.</summary>
internal enum CoordinateKind
{
    /// <summary>θ = lower + exp z.</summary>
    Above,

    /// <summary>θ = upper − exp z.</summary>
    Below,

    /// <summary>θ is the logistic function of z, stretched over an open range.</summary>
    Between,

    /// <summary>θ = z: a range that includes its ends, or the logarithm of a scale.</summary>
    Plain,

    /// <summary>θ = origin + unit × sinh z, which reaches any size in few steps.</summary>
    Real,

    /// <summary>
    /// For α in α x^γ, whose unit depends on another parameter: ln α = −γ ln(typical time) + (1 + γ) z. At large γ, z is the
    /// logarithm of a rate, which straightens the long thin valley of ln α against γ.
    /// </summary>
    Coupled,

    /// <summary>θ lies w = unit × (exp z − 1) above an <see cref="Anchor"/>, or a share w / (1 + w) of the way to a finite end.</summary>
    AboveAnchor,

    /// <summary>The same below it.</summary>
    BelowAnchor,

    /// <summary>A regression's coefficient: z is its effect over one spread of its term.</summary>
    Coefficient,
}

/// <summary>One free parameter's search coordinate: the map to the parameter, and its inverse.</summary>
/// <param name="Index">The parameter's place in the model.</param>
internal sealed record Coordinate(int Index, Parameter Parameter, Scaling? Scaling, CoordinateKind Kind)
{
    /// <summary>exp of this, and of its negative, is still a normal double.</summary>
    public const double LargestLog = 690;

    // ln 1e-14: nearer to an end other than zero, a parameter could not be told from the end.
    private const double LogOfNearestShare = -32.2;

    // A coefficient that multiplies a time by the exponential of this has run off.
    private const double LargestEffect = 100;

    public static Expr LogUnit { get; } = Expr.Variable("#logUnit");

    public static Expr Centre { get; } = Expr.Variable("#centre");

    /// <summary>The size of a coupled parameter's logarithm beyond which the search is pushed back.</summary>
    public static Expr Reach { get; } = Expr.Variable("#reach");

    /// <summary>It depends on the sample, so formulas take it as two constants: <see cref="AnchorValues"/>.</summary>
    public Anchor? Anchor { get; init; }

    /// <summary>For a coefficient: the spread of its term, and the power of the unit of time that it carries.</summary>
    public (double Spread, double TimePower) OfCoefficient { get; init; }

    /// <summary>Whether it gives the parameter in the middle of a regression's design: see <see cref="Centring"/>.</summary>
    public bool IsCentred { get; init; }

    /// <summary>Whether the parameter follows from this coordinate alone.</summary>
    public bool DecidesAlone => Kind != CoordinateKind.Coupled && !IsCentred;

    /// <summary>Whether it changes the law's form, and not its place or a covariate's effect.</summary>
    public bool IsShape => TimePower == 0 && Kind != CoordinateKind.Coefficient;

    public Expr[] AnchorVariables => Anchor is null ? [] : [Expr.Variable($"#anchor{Index}"), Expr.Variable($"#anchorUnit{Index}")];

    public double[] AnchorValues => Anchor is null ? [] : [Anchor.Value, AnchorUnit];

    public bool Increases => Kind is not (CoordinateKind.Below or CoordinateKind.BelowAnchor);

    /// <summary>The power of the unit of time that the parameter carries, with any other parameter in that power set to 1.</summary>
    public double TimePower => Scaling?.Power ?? 0;

    /// <summary>The coordinates beyond which doubles cannot hold the parameter.</summary>
    public (double Lower, double Upper) Walls => Kind switch
    {
        CoordinateKind.Above => (Nearest(Parameter.Lower), LargestLog),
        CoordinateKind.Below => (Nearest(Parameter.Upper), LargestLog),
        CoordinateKind.Between => (Math.Max(-LargestLog, Nearest(Parameter.Lower) - Portable.Log(Width)), Math.Min(-LogOfNearestShare, Portable.Log(Width) - Nearest(Parameter.Upper))),
        CoordinateKind.Plain when Parameter.Closed => (Parameter.Lower, Parameter.Upper),
        CoordinateKind.Real => (-LargestLog / 2, LargestLog / 2),
        CoordinateKind.Plain => (-1e15, 1e15),
        CoordinateKind.Coefficient => (-LargestEffect, LargestEffect),
        CoordinateKind.AboveAnchor or CoordinateKind.BelowAnchor =>
            (0, (double.IsInfinity(FarEnd) || FarEnd == 0 ? LargestLog / 2 : -LogOfNearestShare) - Math.Min(0, Portable.Log(AnchorUnit))),
        _ => (-LargestLog, LargestLog),
    };

    private double Width => Parameter.Upper - Parameter.Lower;

    /// <summary>The end of the range on the side that an anchor leaves open.</summary>
    private double FarEnd => Increases ? Parameter.Upper : Parameter.Lower;

    private double AnchorUnit =>
        Anchor!.LinearShare * (double.IsFinite(FarEnd) ? Math.Min(1, Anchor.Span / Math.Abs(FarEnd - Anchor.Value)) : Anchor.Span);

    private bool IsLocation => Scaling is { Power: 1, PowerParameter: < 0 };

    /// <param name="model">The model.</param>
    /// <param name="index">The parameter's place in it.</param>
    /// <param name="bounded">Bounds on the parameter must be a box in the coordinates, which rules out coupling.</param>
    /// <param name="anchor">Where an end of the support meets the sample, if the parameter sets one.</param>
    public static Coordinate For(Model model, int index, bool bounded, Anchor? anchor = null)
    {
        var (parameter, scaling) = (model.Parameters[index], model.Scalings[index]);
        if (model.Regression is { } regression && index >= regression.First)
        {
            var effect = regression.EffectOf(index - regression.First);
            var isInTime = effect.Parameter is { Lower: double.NegativeInfinity, Upper: double.PositiveInfinity };
            var power = isInTime && model.Scalings[effect.Index] is { Kind: ScalingKind.Multiply } own ? own.Power : 0;
            return new(index, parameter, null, CoordinateKind.Coefficient) { OfCoefficient = (regression.Design.Columns[index - regression.First].Spread, power) };
        }

        if (anchor is not null)
        {
            return new(index, parameter, scaling, anchor.IsAbove ? CoordinateKind.AboveAnchor : CoordinateKind.BelowAnchor) { Anchor = anchor };
        }

        var couples = !bounded && parameter.Lower == 0 && scaling is { Kind: ScalingKind.Multiply, PowerParameter: >= 0 and var other }
            && model.Parameters[other].Lower >= 0 && model.Scalings[other] is null;
        return new Coordinate(index, parameter, scaling, (double.IsFinite(parameter.Lower), double.IsFinite(parameter.Upper)) switch
        {
            (true, true) when parameter.IsHalfOpen => CoordinateKind.Below,
            (true, true) => parameter.Closed ? CoordinateKind.Plain : CoordinateKind.Between,
            (true, false) => couples ? CoordinateKind.Coupled : CoordinateKind.Above,
            (false, true) => CoordinateKind.Below,
            _ => scaling is { Kind: ScalingKind.Shift } ? CoordinateKind.Plain : CoordinateKind.Real,
        });
    }

    /// <summary>The parameter's formula, in forms whose logarithms simplify. Only a coupled one reads the other parameters.</summary>
    public Expr Formula(Expr z, IReadOnlyList<Expr> parameters)
    {
        switch (Kind)
        {
            case CoordinateKind.Above:
                return Parameter.Lower + Expr.Exp(z);
            case CoordinateKind.Below:
                return Parameter.Upper == 1 ? -Expr.Expm1(z) : Parameter.Upper - Expr.Exp(z);
            case CoordinateKind.Between:
                return Parameter.Lower + (Width * -Expr.Expm1(-Expr.Log1p(Expr.Exp(z))));
            case CoordinateKind.Real:
                return (IsLocation ? Centre : 0) + (Expr.Exp(TimePower * LogUnit) * 0.5 * (Expr.Expm1(z) - Expr.Expm1(-z)));
            case CoordinateKind.Coupled:
                var other = parameters[Scaling!.PowerParameter];
                var power = Scaling.PowerParameterExponent > 0 ? other : 1 / other;
                return Expr.Exp((TimePower * power * LogUnit) + ((1 + (Math.Abs(TimePower) * power)) * z));
            case CoordinateKind.AboveAnchor or CoordinateKind.BelowAnchor:
                var (anchor, w) = (AnchorVariables[0], AnchorVariables[1] * Expr.Expm1(z));
                return double.IsInfinity(FarEnd) ? anchor + (Increases ? w : -w)
                    : FarEnd == 0 ? anchor / (1 + w)
                    : anchor + ((FarEnd - anchor) * (w / (1 + w)));
            case CoordinateKind.Coefficient:
                return z * Expr.Exp(OfCoefficient.TimePower * LogUnit) * (1 / OfCoefficient.Spread);
            default:
                return z;
        }
    }

    /// <summary>The inverse of <see cref="Formula"/>; infinite at an open end of the range.</summary>
    public double Of(double value, ReadOnlySpan<double> parameters, DataScale scale)
    {
        switch (Kind)
        {
            case CoordinateKind.Above:
                return Portable.Log(value - Parameter.Lower);
            case CoordinateKind.Below:
                return Parameter.Upper == 1 ? Portable.Log1p(-value) : Portable.Log(Parameter.Upper - value);
            case CoordinateKind.Between:
                return Portable.Log(value - Parameter.Lower) - Portable.Log(Parameter.Upper - value);
            case CoordinateKind.Real:
                var ratio = (value - (IsLocation ? scale.Centre : 0)) / Portable.Exp(TimePower * scale.LogUnit);
                var size = Math.Abs(ratio);
                return Math.CopySign(size > 1e8 ? Portable.Log(2 * size) : Portable.Log1p(size + (size * size / (1 + Math.Sqrt(1 + (size * size))))), ratio);
            case CoordinateKind.Coupled:
                var other = parameters[Scaling!.PowerParameter];
                var power = Scaling.PowerParameterExponent > 0 ? other : 1 / other;
                return (Portable.Log(value) - (TimePower * power * scale.LogUnit)) / (1 + (Math.Abs(TimePower) * power));
            case CoordinateKind.AboveAnchor or CoordinateKind.BelowAnchor:
                var w = (value - Anchor!.Value) / (double.IsInfinity(FarEnd) ? Math.Sign(FarEnd) : FarEnd - value);
                return w < 0 ? double.NegativeInfinity : Portable.Log1p(w / AnchorUnit) + 0.0;
            case CoordinateKind.Coefficient:
                return value * OfCoefficient.Spread / Portable.Exp(OfCoefficient.TimePower * scale.LogUnit);
            default:
                return value;
        }
    }

    /// <summary>The coordinate of a moderate value for data of this scale.</summary>
    public double Middle(DataScale scale) => Kind switch
    {
        CoordinateKind.Plain when Parameter.Closed => Parameter.Lower + (Width / 2),
        CoordinateKind.Below when Parameter.IsHalfOpen => Portable.Log(Width / 2),
        CoordinateKind.AboveAnchor or CoordinateKind.BelowAnchor => Portable.Log1p(1 / Anchor!.LinearShare),
        CoordinateKind.Above or CoordinateKind.Below or CoordinateKind.Plain => TimePower * scale.LogUnit,
        _ => 0,
    };

    private static double Nearest(double end) => end == 0 ? -LargestLog : LogOfNearestShare + Portable.Log(Math.Abs(end));
}
