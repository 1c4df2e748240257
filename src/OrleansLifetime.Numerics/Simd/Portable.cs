using System.Runtime.CompilerServices;

namespace OrleansLifetime.Numerics.Simd;

/// <summary>Scalar functions with the kernels' bits. <see cref="Math"/> calls the C library, whose last bit varies by platform.</summary>
internal static class Portable
{
    public static double Exp(double x) => First(VectorMath.Exp<Lanes128>(x));

    public static double Expm1(double x) => First(VectorMath.Expm1<Lanes128>(x));

    public static double Log(double x) => First(VectorMath.Log<Lanes128>(x));

    public static double Log1p(double x) => First(VectorMath.Log1p<Lanes128>(x));

    /// <summary>log(exp(a) + exp(b)).</summary>
    public static double LogSum(double a, double b) =>
        double.IsInfinity(a) || double.IsInfinity(b) ? Math.Max(a, b) : Math.Max(a, b) + Log1p(Exp(-Math.Abs(a - b)));

    /// <summary>A power of a base that is not negative.</summary>
    public static double Pow(double x, double power) => power == 0 ? 1 : Exp(power * Log(x));

    private static double First(Lanes128 lanes) => Unsafe.As<Lanes128, double>(ref lanes);
}
