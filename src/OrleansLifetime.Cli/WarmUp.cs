using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Numerics.Special;

namespace OrleansLifetime.Cli;

/// <summary>Most of a small command's time is loading and compiling, some of which a second core can do beforehand.</summary>
internal static class WarmUp
{
    /// <param name="work">It only fills caches. If it fails, the command meets the same failure when it gets there.</param>
    public static void Start(Action work)
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    /// <summary>Compiles and runs a formula that every model's resembles, while the catalogue is still being read.</summary>
    public static void VectorCompiler()
    {
        // One ordinary argument, and one that takes each function's slow way.
        Span<double> values = [1, 1e308];
        var x = Expr.Variable("x");
        CompiledFormula.Compile([Expr.Exp(x) + Expr.Log(x) + Expr.Log1p(x)], [], [x]).Evaluate([], values, values);
        _ = Portable.Exp(Portable.Log(Portable.Log1p(StandardNormal.Quantile(0.975))));
    }

    /// <summary>Takes a step of Newton's method and of a swarm, while the model's own formulas are being compiled.</summary>
    public static void Search(int dimension)
    {
        if (dimension > 0)
        {
            var box = new Box(new double[dimension], new double[dimension]);
            var level = new PointwiseObjective(dimension, points => Array.ConvertAll(points, point => new LocalShape(0, point, new double[Triangle.Size(dimension)])));
            level.Climb([box.Lower], _ => box, new ClimbLimits(MaxIterations: 1, Tolerance: 0));
            level.SwarmLeaders(box, new SwarmOptions { Particles = 1, MinIterations = 0, MaxIterations = 2 }, default, leaders: 1, separation: 1);
        }
    }
}
