using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Formulas.LogSpace;

/// <summary>A range that holds every value of a quantity. It serves to prove signs.</summary>
internal readonly record struct Enclosure(double Low, double High)
{
    public static Enclosure Real => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Enclosure Positive => new(0, double.PositiveInfinity);

    public static Enclosure Unit => new(0, 1);

    public bool IsPositive => Low >= 0;

    public bool IsNegative => High <= 0;

    public static Enclosure operator +(Enclosure a, Enclosure b) => new(a.Low + b.Low, a.High + b.High);

    public static Enclosure operator *(Enclosure a, Enclosure b)
    {
        // An infinite end is never reached, so its product with zero is zero.
        static double Times(double x, double y) => x == 0 || y == 0 ? 0 : x * y;

        double[] corners = [Times(a.Low, b.Low), Times(a.Low, b.High), Times(a.High, b.Low), Times(a.High, b.High)];
        return new(corners.Min(), corners.Max());
    }

    public Enclosure Pow(double exponent)
    {
        if (!IsPositive)
        {
            return exponent == 1 ? this : double.IsEvenInteger(exponent) ? Positive : Real;
        }

        var (low, high) = (Raise(Low, exponent), Raise(High, exponent));
        return new(Math.Min(low, high), Math.Max(low, high));
    }

    /// <summary>A value inside the range for any real <paramref name="position"/>; 0 gives a central one.</summary>
    public double At(double position) => (double.IsFinite(Low), double.IsFinite(High)) switch
    {
        (false, false) => position,
        (true, false) => Low + Portable.Exp(position),
        (false, true) => High - Portable.Exp(-position),
        _ => Low + ((High - Low) / (1 + Portable.Exp(-position))),
    };

    public Enclosure Exp() => new(Portable.Exp(Low), Portable.Exp(High));

    /// <summary>A power that is exact for the exponents 1 and −1, and real for a negative root and a whole exponent.</summary>
    public static double Raise(double root, double exponent) => exponent switch
    {
        1 => root,
        -1 => 1 / (root + 0.0),
        2 => root * root,
        0.5 => Math.Sqrt(root),
        _ when root < 0 && double.IsInteger(exponent) => (double.IsEvenInteger(exponent) ? 1 : -1) * Raise(-root, exponent),
        _ => Portable.Exp(exponent * Portable.Log(root)),
    };
}
