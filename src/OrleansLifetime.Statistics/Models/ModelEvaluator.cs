using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Approximation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models;

internal enum ModelFunction
{
    LogPdf,
    LogCdf,
    LogSurvival,
    LogHazard,

    /// <summary>Takes a probability.</summary>
    Quantile,

    /// <summary>Takes the log of the survival probability, and so reaches far into the upper tail.</summary>
    QuantileOfLogSurvival,
}

/// <summary>Evaluates a model's functions in bulk, without allocating. An element's bits do not depend on its neighbours.</summary>
internal sealed class ModelEvaluator
{
    private const int Chunk = ModelKernel.Chunk;

    /// <summary>A probability that is out by this much is mere rounding noise.</summary>
    private const double Noise = 1e-3;

    private readonly Model model;
    private readonly ModelKernel[] logs;
    private readonly ModelKernel tails, tailError;
    private readonly ModelKernel? closedQuantile, closedQuantileOfLog;
    private readonly QuantileSolver solver;
    private readonly Lazy<MomentRule> moments;

    public ModelEvaluator(Model model)
    {
        this.model = model;
        ModelKernel Kernel(Func<ModelFormulas, Expr> formula) => new(model, () => [formula(model.Formulas)], Model.X);
        logs = [Kernel(all => all.LogPdf), Kernel(all => all.LogCdf), Kernel(all => all.LogSurvival), Kernel(all => all.LogHazard)];
        tailError = Kernel(all => RoundingError.Of(all.LogCdf) + RoundingError.Of(all.LogSurvival));
        tails = new(model, () => [model.LogCdf, model.LogSurvival, model.LogPdf], Model.X);
        closedQuantile = model.Parts.All(part => part.Quantile is not null)
            ? new(model, () => [ModelFormulas.QuantileOf(model)!], ModelFormulas.Below, ModelFormulas.Above)
            : null;
        closedQuantileOfLog = closedQuantile is null ? null : Kernel(_ => ModelFormulas.QuantileOf(model)!.Substitute(new Dictionary<Expr, Expr>
        {
            [ModelFormulas.Below] = -Expr.Expm1(Model.X),
            [ModelFormulas.Above] = Expr.Exp(Model.X),
        }));
        solver = new QuantileSolver(model);
        moments = new(() => new(model.LogPdf, model.Variables, Model.X, model.Support == Support.Real));
    }

    public bool HasClosedQuantile => closedQuantile is not null;

    private double Minimum => model.Support == Support.Real ? double.NegativeInfinity : 0;

    /// <param name="function">What to compute.</param>
    /// <param name="parameters">One set, or one for each result, set after set.</param>
    /// <param name="inputs">One value, or one for each result. It may be the same span as the results.</param>
    /// <param name="results">Where the values go.</param>
    [SkipLocalsInit]
    public void Evaluate(ModelFunction function, ReadOnlySpan<double> parameters, ReadOnlySpan<double> inputs, Span<double> results)
    {
        Span<double> buffer = stackalloc double[Chunk];
        for (var start = 0; start < results.Length; start += Chunk)
        {
            var chunk = buffer[..Math.Min(Chunk, results.Length - start)];
            if (inputs.Length == 1)
            {
                chunk.Fill(inputs[0]);
            }
            else
            {
                inputs.Slice(start, chunk.Length).CopyTo(chunk);
            }

            var sets = Sets(parameters, start, chunk.Length);
            if (function >= ModelFunction.Quantile)
            {
                Quantiles(function, sets, chunk, results.Slice(start, chunk.Length));
            }
            else
            {
                Logs(function, sets, chunk, results.Slice(start, chunk.Length));
            }
        }
    }

    public double Evaluate(ModelFunction function, ReadOnlySpan<double> parameters, double input)
    {
        var result = 0.0;
        Evaluate(function, parameters, [input], new Span<double>(ref result));
        return result;
    }

    /// <summary>All the log cdfs, then the log survivals, then the log densities, at points inside the support. NaN where a formula overflows.</summary>
    public void Tails(ReadOnlySpan<double> parameters, ReadOnlySpan<double> times, Span<double> results) => tails.Run(parameters, times, results);

    /// <summary>
    /// A bound on the rounding error of the log cdf and log survival at a point. A user's formula may cancel in ways that
    /// no rule rewrites; the built-in ones are tested not to, and give 0.
    /// </summary>
    public double TailError(ReadOnlySpan<double> parameters, double x)
    {
        var result = 0.0;
        if (!model.IsBuiltIn && x > Minimum && double.IsFinite(x))
        {
            tailError.Run(parameters, [x], new Span<double>(ref result));
        }

        return double.IsNaN(result) ? double.PositiveInfinity : result;
    }

    /// <summary>E[X^order], or null where no quick rule can vouch for it.</summary>
    public double? QuickMoment(ReadOnlySpan<double> parameters, double order)
    {
        if (order == 1 && closedQuantile is not null)
        {
            var farTimes = MeanRule.FarTimes(model.Support == Support.Real);
            Span<double> quantiles = stackalloc double[MeanRule.Nodes], farLogs = stackalloc double[farTimes.Length];
            closedQuantile.Run(parameters, MeanRule.Levels, quantiles);
            logs[(int)ModelFunction.LogPdf].Run(parameters, farTimes, farLogs);
            if (MeanRule.Of(quantiles, farLogs) is { } mean)
            {
                return mean;
            }
        }

        Span<double> quartiles = [0.25, 0.5, 0.75];
        Evaluate(ModelFunction.Quantile, parameters, quartiles, quartiles);
        return moments.Value.Of(parameters, order, quartiles);
    }

    /// <summary>False where the formula gives no law at these values, as at a 0/0 whose limit the algebra has not found.</summary>
    public bool IsDefined(double[] parameters) => Array.TrueForAll([0.25, 0.75], level =>
    {
        // The quartile of a sound law may lie beyond the doubles, and then only the sum is tried.
        var x = Evaluate(ModelFunction.Quantile, parameters, level);
        var isInside = x > Minimum && double.IsFinite(x);
        var all = new double[3];
        tails.Run(parameters, [isInside ? x : 1], all);
        var (cdf, survival) = (Portable.Exp(all[0]), Portable.Exp(all[1]));
        var meetsLevel = isInside ? Math.Abs(cdf - level) < Noise : !double.IsNaN(x);
        return meetsLevel && Math.Abs(cdf + survival - 1) < Noise && !double.IsNaN(all[2]);
    });

    /// <summary>The points at which log(F / S) has these values, however extreme.</summary>
    public double[] QuantilesOfLogOdds(ReadOnlySpan<double> parameters, ReadOnlySpan<double> logOdds)
    {
        var times = new double[logOdds.Length];
        for (var start = 0; start < times.Length; start += Chunk)
        {
            var count = Math.Min(Chunk, times.Length - start);
            solver.Solve(parameters, logOdds.Slice(start, count), times.AsSpan(start, count));
        }

        return times;
    }

    /// <summary>The definition's own quantile, with no numerical fallback.</summary>
    public double ClosedQuantile(ReadOnlySpan<double> parameters, double level)
    {
        var result = 0.0;
        closedQuantile!.Run(parameters, [level, 1 - level], new Span<double>(ref result));
        return result;
    }

    private ReadOnlySpan<double> Sets(ReadOnlySpan<double> parameters, int first, int count) =>
        model.Parameters.Count is var width && parameters.Length == width ? parameters : parameters.Slice(first * width, count * width);

    private void Logs(ModelFunction function, ReadOnlySpan<double> parameters, ReadOnlySpan<double> times, Span<double> results)
    {
        logs[(int)function].Run(parameters, times, results);
        var minimum = Minimum;
        for (var i = 0; i < times.Length; i++)
        {
            if (!(times[i] > minimum) || times[i] == double.PositiveInfinity || double.IsNaN(results[i]))
            {
                results[i] = double.IsNaN(times[i]) ? double.NaN : AtEdge(function, Sets(parameters, i, 1), times[i], results[i]);
            }
        }
    }

    /// <summary>The value outside the support, at its ends, or so far into a tail that the formula has broken down.</summary>
    private double AtEdge(ModelFunction function, ReadOnlySpan<double> parameters, double x, double computed)
    {
        Span<double> all = stackalloc double[3];
        tails.Run(parameters, [x], all);
        var (low, high) = (x <= Minimum || (x < double.PositiveInfinity && all[1] > -1e-12), x == double.PositiveInfinity || (x > Minimum && all[0] > -1e-12));
        return function switch
        {
            ModelFunction.LogPdf or ModelFunction.LogHazard when x == 0 && Minimum == 0 && !double.IsNaN(computed) => computed,
            ModelFunction.LogPdf or ModelFunction.LogHazard when x == 0 && Minimum == 0 =>
                Portable.Log(Properties.EndLimits.Of(new Distribution(model, parameters.ToArray()), ModelFunction.LogPdf).Lower),
            _ when !low && !high => double.NaN,
            ModelFunction.LogCdf => low ? double.NegativeInfinity : 0,
            ModelFunction.LogSurvival => low ? 0 : double.NegativeInfinity,
            ModelFunction.LogHazard when high => double.NaN,
            _ => double.NegativeInfinity,
        };
    }

    /// <summary>The quick way for draws: writes the closed quantiles, if there are any, and says whether all of them stand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AreAllClosed(ReadOnlySpan<double> parameters, ReadOnlySpan<double> logSurvivals, Span<double> results)
    {
        const double LeastLog = -690;
        if (closedQuantileOfLog is null)
        {
            return false;
        }

        closedQuantileOfLog.Run(parameters, logSurvivals, results);
        var (i, stand) = (0, Vector<long>.AllBitsSet);
        for (; i + Vector<double>.Count <= results.Length; i += Vector<double>.Count)
        {
            var logs = new Vector<double>(logSurvivals[i..]);
            stand &= Vector.AsVectorInt64(Vector.IsFinite(new Vector<double>(results[i..])));
            stand &= Vector.LessThan(logs, default) & Vector.GreaterThan(logs, new(LeastLog));
        }

        for (; i < results.Length; i++)
        {
            if (!(double.IsFinite(results[i]) && logSurvivals[i] is < 0 and > LeastLog))
            {
                return false;
            }
        }

        return stand == Vector<long>.AllBitsSet;
    }

    private void Quantiles(ModelFunction function, ReadOnlySpan<double> parameters, Span<double> levels, Span<double> results)
    {
        var (count, fromLog) = (levels.Length, function == ModelFunction.QuantileOfLogSurvival);
        if (fromLog && AreAllClosed(parameters, levels, results))
        {
            return;
        }

        Span<double> both = stackalloc double[2 * count];
        for (var i = 0; i < count; i++)
        {
            (both[i], both[count + i]) = fromLog ? (-Portable.Expm1(levels[i]), Portable.Exp(levels[i])) : (levels[i], 1 - levels[i]);
        }

        if (closedQuantile is null)
        {
            results.Fill(double.NaN);
        }
        else if (!fromLog)
        {
            closedQuantile.Run(parameters, both, results);
        }

        var unsolved = false;
        for (var i = 0; i < count; i++)
        {
            // From here on the levels are the log odds still to be solved for.
            var solved = double.IsFinite(results[i]) && both[i] > 0 && both[count + i] > 1e-300;
            levels[i] = solved ? double.NaN : Portable.Log(both[i]) - (fromLog ? levels[i] : Portable.Log(both[count + i]));
            results[i] = solved ? results[i] : double.NaN;
            unsolved |= !solved;
        }

        if (unsolved)
        {
            solver.Solve(parameters, levels, results);
        }
    }
}
