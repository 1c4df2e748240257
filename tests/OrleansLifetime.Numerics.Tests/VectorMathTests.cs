using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Tests;

public class VectorMathTests
{
    private static readonly Expr X = Expr.Variable("x");

    private static readonly double[] Edges =
    [
        0, 1, -1, 708, -708, 709.78, 709.79, -745.13, -745.14, double.Epsilon, 2.2250738585072014e-308, 1e300, double.MaxValue,
        double.MinValue, double.PositiveInfinity, double.NegativeInfinity, double.NaN,
    ];

    [Fact]
    public void Exp_matches_the_runtime_over_the_whole_range() => AssertWithin(2, Expr.Exp(X), Math.Exp);

    [Fact]
    public void Log_matches_the_runtime_over_the_whole_range() => AssertWithin(2, Expr.Log(X), Math.Log);

    // The runtime's own ExpM1 and LogP1 cancel near zero; Kahan's corrections of its exp and log do not.
    [Fact]
    public void Expm1_keeps_its_precision_near_zero() =>
        AssertWithin(5, Expr.Expm1(X), x => Math.Exp(x) is var u && u == 1 ? x : Math.Abs(x) < 1 ? (u - 1) * x / Math.Log(u) : u - 1);

    [Fact]
    public void Log1p_keeps_its_precision_near_zero() =>
        AssertWithin(5, Expr.Log1p(X), x => 1 + x is var u && u == 1 ? x : Math.Abs(x) < 1 ? Math.Log(u) * x / (u - 1) : Math.Log(u));

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Every_width_gives_the_bits_of_the_scalar_functions(int bits)
    {
        var points = Points();
        var results = new double[4 * points.Length];
        CompiledFormula.Compile([Expr.Exp(X), Expr.Expm1(X), Expr.Log(X), Expr.Log1p(X)], [], [X], (VectorWidth)bits).Evaluate([], points, results);

        double[] scalar = [.. points.Select(Portable.Exp), .. points.Select(Portable.Expm1), .. points.Select(Portable.Log), .. points.Select(Portable.Log1p)];
        Assert.True(scalar.AsSpan().SequenceEqual(results));
    }

    private static double[] Points()
    {
        var random = RandomKey.FromSeed(1).Open();
        return
        [
            .. Edges,
            .. Enumerable.Range(0, 90_000).Select(i => (i % 3) switch
            {
                0 => BitConverter.UInt64BitsToDouble(random.NextBits()),
                1 => (1500 * random.NextUniform()) - 750,
                _ => ((4 * random.NextUniform()) - 2) * Math.Pow(2, -random.NextIndex(8)),
            }),
        ];
    }

    private static void AssertWithin(int ulps, Expr formula, Func<double, double> reference)
    {
        var points = Points();
        var results = new double[points.Length];
        CompiledFormula.Compile([formula], [], [X]).Evaluate([], points, results);
        foreach (var (x, got) in points.Zip(results))
        {
            var expected = reference(x);
            var ulp = Math.BitIncrement(Math.Abs(expected)) - Math.Abs(expected);
            if (!got.Equals(expected) && !(Math.Abs(got - expected) <= ulps * ulp))
            {
                Assert.Fail($"{formula} at {x:R} is {got:R}, not {expected:R}");
            }
        }
    }
}
