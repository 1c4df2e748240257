using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Tests;

public class CompilerTests
{
    private static readonly Expr[] Parameters = RandomFormula.Variables[..3];
    private static readonly Expr[] Columns = RandomFormula.Variables[3..];
    private static readonly double[] At = [0.37, -0.82, 1.13];
    private static readonly double[] Xs = [.. Enumerable.Range(0, 300).Select(i => (0.0071 * i) - 0.9)];

    [Fact]
    public void Compiled_random_formulas_equal_plain_arithmetic()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var formula = RandomFormula.Draw(seed, 16);
            foreach (var (x, got) in Xs.Zip(Evaluate([formula.Graph], Xs, Machine.Widest)))
            {
                AssertClose(formula.Plain([.. At, x]), got, 1e-11, seed);
            }
        }
    }

    [Fact]
    public void Gradients_and_Hessians_match_finite_differences()
    {
        const double step = 1e-4;
        for (var seed = 0; seed < 80; seed++)
        {
            var formula = RandomFormula.Draw(seed, 14);
            double Shifted(int i, double di, int j, double dj)
            {
                double[] at = [.. At, 0.61];
                at[i] += di * step;
                at[j] += dj * step;
                return formula.Plain(at);
            }

            var jets = Evaluate([.. Jets.Of(formula.Graph, Parameters), .. Parameters.Select(formula.Graph.Derivative)], [0.61], Machine.Widest);
            for (var i = 0; i < 3; i++)
            {
                var slope = (Shifted(i, 1, i, 0) - Shifted(i, -1, i, 0)) / (2 * step);
                AssertClose(slope, jets[1 + i], 1e-5, seed);
                AssertClose(slope, jets[10 + i], 1e-5, seed);
                for (var j = 0; j <= i; j++)
                {
                    var curvature = (Shifted(i, 1, j, 1) - Shifted(i, 1, j, -1) - Shifted(i, -1, j, 1) + Shifted(i, -1, j, -1)) / (4 * step * step);
                    AssertClose(curvature, jets[4 + Triangle.Index(i, j)], 1e-4, seed);
                }
            }
        }
    }

    [Fact]
    public void Every_width_gives_the_same_bits_also_when_a_formula_spans_many_loops()
    {
        for (var seed = 0; seed < 4; seed++)
        {
            var jets = Jets.Of(RandomFormula.Draw(seed, 90).Graph, Parameters);
            var narrow = Evaluate(jets, Xs, VectorWidth.Bits128);
            Assert.Equal(narrow, Evaluate(jets, Xs, VectorWidth.Bits256));
            Assert.Equal(narrow, Evaluate(jets, Xs, VectorWidth.Bits512));
        }
    }

    [Fact]
    public void The_cache_never_grows_past_its_capacity()
    {
        for (var i = 0; i < 2 * KernelCache.Capacity; i++)
        {
            KernelCache.GetOrBuild("filler", [i], () => new object());
        }

        Assert.Equal(KernelCache.Capacity, KernelCache.Count);
    }

    private static double[] Evaluate(Expr[] outputs, double[] xs, VectorWidth width)
    {
        var results = new double[outputs.Length * xs.Length];
        CompiledFormula.Compile(outputs, Parameters, Columns, width).Evaluate(At, xs, results);
        return results;
    }

    private static void AssertClose(double expected, double actual, double tolerance, int seed) =>
        Assert.True(Math.Abs(expected - actual) <= tolerance * (1 + Math.Abs(expected)), $"seed {seed}: {actual}, not {expected}");
}
