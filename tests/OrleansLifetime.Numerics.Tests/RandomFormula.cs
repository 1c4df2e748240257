using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Randomness;

namespace OrleansLifetime.Numerics.Tests;

/// <summary>A random formula in a, b, c and x, with the same function written in the runtime's arithmetic.</summary>
internal sealed record RandomFormula(Expr Graph, Func<double[], double> Plain)
{
    public static Expr[] Variables { get; } = [Expr.Variable("a"), Expr.Variable("b"), Expr.Variable("c"), Expr.Variable("x")];

    public static RandomFormula Draw(int seed, int operations)
    {
        var random = RandomKey.FromSeed(seed).Open();
        List<RandomFormula> pool = [.. Variables.Select((variable, i) => new RandomFormula(variable, at => at[i])), new(0.7, _ => 0.7)];
        for (var i = 0; i < operations; i++)
        {
            var (p, f) = pool[^(1 + random.NextIndex(3))];
            var (q, g) = pool[random.NextIndex(pool.Count)];
            pool.Add(random.NextIndex(12) switch
            {
                0 => new(p + q, at => f(at) + g(at)),
                1 => new(p - q, at => f(at) - g(at)),
                2 => new(p * q, at => f(at) * g(at)),
                3 => new(p / (1.5 + (q * q)), at => f(at) / (1.5 + Square(g(at)))),
                4 => new(-p, at => -f(at)),
                5 => new(Expr.Exp(-(p * p)), at => Math.Exp(-Square(f(at)))),
                6 => new(Expr.Expm1(-(p * p)), at => Math.Exp(-Square(f(at))) - 1),
                7 => new(Expr.Log(0.5 + (p * p)), at => Math.Log(0.5 + Square(f(at)))),
                8 => new(Expr.Log1p(p * p), at => Math.Log(1 + Square(f(at)))),
                9 => new(Expr.Sqrt(2 + Expr.Abs(p - 0.123)), at => Math.Sqrt(2 + Math.Abs(f(at) - 0.123))),
                10 => new(Expr.IfLess(q, 0.31, Expr.Min(p, 0.9), Expr.Log(q)), at => g(at) is var y && y < 0.31 ? Math.Min(f(at), 0.9) : Math.Log(y)),
                _ => new(Expr.Call(Hypotenuse.Instance, 0, p, 3 + (q * q)), at => double.Hypot(f(at), 3 + Square(g(at)))),
            });
        }

        return new(pool[^1].Graph + pool[^2].Graph, at => pool[^1].Plain(at) + pool[^2].Plain(at));
    }

    private static double Square(double x) => x * x;

    private sealed unsafe class Hypotenuse : Primitive
    {
        public static Hypotenuse Instance { get; } = new();

        public override string Name => "hypotenuse";

        public override Expr Partial(int output, int argument, IReadOnlyList<Expr> arguments) => arguments[argument] / Expr.Call(this, 0, [.. arguments]);

        public override void Apply<V>(double** arguments, double** results, int count)
        {
            for (var i = 0; i < count; i += V.Count)
            {
                var (a, b) = (V.Load(arguments[0] + i), V.Load(arguments[1] + i));
                V.Store(results[0] + i, V.Sqrt(V.Fma(a, a, b * b)));
            }
        }
    }
}
