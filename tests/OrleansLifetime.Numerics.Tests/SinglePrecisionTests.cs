using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Numerics.Special;

namespace OrleansLifetime.Numerics.Tests;

public class SinglePrecisionTests
{
    private static readonly Expr X = Expr.Variable("x");

    private static readonly float[] Points = DrawPoints();

    // The references are the runtime's functions of doubles, with Kahan's corrections near zero.
    [Fact]
    public void Exp_is_within_three_units_and_underflows_to_zero() => AssertClose(Expr.Exp(X), Math.Exp);

    [Fact]
    public void Log_is_within_three_units() => AssertClose(Expr.Log(X), Math.Log);

    [Fact]
    public void Expm1_keeps_its_precision_near_zero() =>
        AssertClose(Expr.Expm1(X), x => Math.Exp(x) is var u && u == 1 ? x : Math.Abs(x) < 1 ? (u - 1) * x / Math.Log(u) : u - 1);

    [Fact]
    public void Log1p_keeps_its_precision_near_zero() =>
        AssertClose(Expr.Log1p(X), x => 1 + x is var u && u == 1 ? x : Math.Abs(x) < 1 ? Math.Log(u) * x / (u - 1) : Math.Log(u));

    [Fact]
    public void A_special_function_passes_through_doubles()
    {
        float[] points = [.. Points.Where(x => x is > 0.01f and < 1000).Take(2000)];
        foreach (var (x, got) in points.Zip(Evaluate(LogGamma.StirlingError(X), points, Machine.Widest)))
        {
            var expected = MathNet.Numerics.SpecialFunctions.GammaLn(x) - (((x - 0.5) * Math.Log(x)) - x + (Math.Log(2 * Math.PI) / 2));
            Assert.Equal(expected, got, 1e-11 + (1e-7 * expected));
        }
    }

    [Theory]
    [InlineData(256)]
    [InlineData(512)]
    public void Every_width_gives_the_same_bits(int bits)
    {
        var formula = Expr.IfLess(X, 0, Expr.Exp(X) * Expr.Expm1(X), Expr.Max(Expr.Log(X), Expr.Log1p(X) / (1 + Expr.Sqrt(X))));
        Assert.Equal(Evaluate(formula, Points, VectorWidth.Bits128), Evaluate(formula, Points, (VectorWidth)bits));
    }

    private static float[] DrawPoints()
    {
        var random = RandomKey.FromSeed(1).Open();
        return
        [
            0, 1, -1, 88, -88, 88.7f, 88.8f, float.Epsilon, float.MaxValue, float.MinValue, float.PositiveInfinity, float.NegativeInfinity, float.NaN,
            .. Enumerable.Range(0, 60_000).Select(i => (i % 3) switch
            {
                0 => BitConverter.UInt32BitsToSingle((uint)random.NextBits()),
                1 => (float)((200 * random.NextUniform()) - 100),
                _ => (float)(((4 * random.NextUniform()) - 2) * Math.Pow(2, -random.NextIndex(8))),
            }),
        ];
    }

    private static void AssertClose(Expr formula, Func<double, double> reference)
    {
        const double Unit = 1.0 / (1 << 23), Underflow = 1.2e-38;
        foreach (var (x, got) in Points.Zip(Evaluate(formula, Points, Machine.Widest)))
        {
            var expected = reference(x);
            Assert.True(
                got.Equals((float)expected) || Math.Abs(got - expected) <= (3 * Unit * Math.Abs(expected)) + Underflow,
                $"At {x}: {got}, not {expected}.");
        }
    }

    private static unsafe float[] Evaluate(Expr formula, float[] points, VectorWidth width)
    {
        var kernel = new Kernel(new KernelDefinition([], [X]) { Values = [formula], Precision = Precision.Single }, width);
        var rows = (points.Length + Real<float>.Lanes - 1) / Real<float>.Lanes;
        var (inputs, outputs) = (new float[rows * Real<float>.Lanes], new float[rows * Real<float>.Lanes]);
        points.CopyTo(inputs, 0);
        fixed (float* columns = inputs, results = outputs)
        {
            kernel.Run(null, (double*)columns, rows, (double*)results);
        }

        return outputs[..points.Length];
    }
}
