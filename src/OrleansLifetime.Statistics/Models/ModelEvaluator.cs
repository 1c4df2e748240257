using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Approximation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Formulas.Implicit;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Models.Composition;
using OrleansLifetime.Statistics.Models.Definitions;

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

    /// <summary>The relative error that the numerical solver achieves, and that a closed quantile must match.</summary>
    private const double QuantileTolerance = 1e-11;

    /// <summary>A density whose integral is further than this from 1 is wrong, or a part of it has been missed.</summary>
    private const double MassTolerance = 1e-6;

    /// <summary>A time by which every unit that ever fails is taken to have failed.</summary>
    private const double Eternity = 1e300;

    /// <summary>The relative error of a probability that comes from quadrature or inversion.</summary>
    public const double NumericalError = 1e-10;

    private readonly Model model;
    private readonly ModelKernel[] logs;
    private readonly ModelKernel tails, tailError, ends, solver, massError, restrictedMean;
    private readonly ModelKernel? closedQuantile, closedQuantileOfLog;
    private readonly Lazy<MomentRule> moments;

    public ModelEvaluator(Model model)
    {
        this.model = model;
        ModelKernel Kernel(Func<ModelFormulas, Expr> formula) => new(model, () => [formula(model.Formulas)], Model.X);
        logs = [Kernel(all => all.LogPdf), Kernel(all => all.LogCdf), Kernel(all => all.LogSurvival), Kernel(all => all.LogHazard)];
        tailError = Kernel(all => RoundingError.Of(all.LogCdf) + RoundingError.Of(all.LogSurvival));
        tails = new(model, () => [model.LogCdf, model.LogSurvival, model.LogPdf], Model.X);
        ends = new(model, () => [model.Ends.Lower, model.Ends.Upper], Model.X);
        solver = Kernel(_ => QuantileSolver.TimeAt(model, Model.X));
        massError = Kernel(all => all.MassError);
        restrictedMean = Kernel(all =>
        {
            var v = Expr.Variable("@logTime");
            var logArea = all.LogSurvival.Substitute(Model.X, Expr.Exp(v)) + v;
            return Expr.Exp(LogIntegral.Of(logArea, v, Expr.Log(Model.X), double.NegativeInfinity, model.Variables.Zip(model.Variables)));
        });
        moments = new(() => new(model.LogPdf, model.Variables, Model.X, model.Support == Support.Real));
        if (model.HasClosedQuantile)
        {
            // A user's formula may cancel far out. NaN there leaves the level to the numerical solver.
            Expr Quantile() => model.IsBuiltIn ? ModelFormulas.QuantileOf(model) : RoundingError.Trusted(ModelFormulas.QuantileOf(model), QuantileTolerance);
            closedQuantile = new(model, () => [Quantile()], ModelFormulas.Below, ModelFormulas.Above);
            closedQuantileOfLog = Kernel(_ => Quantile().Substitute(new Dictionary<Expr, Expr>
            {
                [ModelFormulas.Below] = -Expr.Expm1(Model.X),
                [ModelFormulas.Above] = Expr.Exp(Model.X),
            }));
        }
    }

    public bool HasClosedQuantile => closedQuantile is not null;

    /// <summary>Where the model's axis begins. Beyond any ends inside that, the formulas hold their own values.</summary>
    private double Minimum => model.Support == Support.Real ? double.NegativeInfinity : 0;

    public (double Lower, double Upper) EndsAt(ReadOnlySpan<double> parameters)
    {
        Span<double> both = [model.Ends.Lower.Value, model.Ends.Upper.Value];
        if (!model.Ends.AreFixed)
        {
            ends.Run(parameters, [0], both);
        }

        return (both[0], both[1]);
    }

    /// <summary>ln S at the end of time.</summary>
    public double LogNeverFailing(ReadOnlySpan<double> parameters)
    {
        var log = double.NegativeInfinity;
        if (model.IsDefective)
        {
            logs[(int)ModelFunction.LogSurvival].Run(parameters, [Eternity], new Span<double>(ref log));
        }

        return Portable.Exp(log) > 0 ? log : double.NegativeInfinity;
    }

    /// <summary>Whether every density that was given alone integrates to 1 here, as far as quadrature can tell.</summary>
    public bool HasUnitMass(ReadOnlySpan<double> parameters)
    {
        var error = 0.0;
        if (model.IsNumerical)
        {
            massError.Run(parameters, [0], new Span<double>(ref error));
        }

        return error < MassTolerance;
    }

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
        var result = model.IsNumerical ? NumericalError : 0;
        if (!model.IsBuiltIn && !model.IsNumerical && x > Minimum && double.IsFinite(x))
        {
            tailError.Run(parameters, [x], new Span<double>(ref result));
        }

        return double.IsNaN(result) ? double.PositiveInfinity : result;
    }

    /// <summary>E[X^order], or null where no quick rule can vouch for it.</summary>
    public double? QuickMoment(ReadOnlySpan<double> parameters, double order)
    {
        if (LogNeverFailing(parameters) > double.NegativeInfinity)
        {
            return order > 0 ? double.PositiveInfinity : null;
        }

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

        if (model.HasEnds || model.Parts.Any(part => part.IsPiecewise))
        {
            return null;
        }

        Span<double> quartiles = [0.25, 0.5, 0.75];
        Evaluate(ModelFunction.Quantile, parameters, quartiles, quartiles);
        return moments.Value.Of(parameters, order, quartiles);
    }

    /// <summary>∫ S from 0 to a time, for each set of parameters. A smooth law's are found side by side.</summary>
    public void RestrictedMeans(ReadOnlySpan<double> sets, double time, Span<double> results)
    {
        var isQuick = !model.IsRough && model.Parameters.Count <= DefinitionReader.MaxParameters;
        Span<double> times = stackalloc double[Chunk];
        times.Fill(time);
        results.Fill(double.NaN);
        for (var start = 0; isQuick && start < results.Length; start += Chunk)
        {
            var count = Math.Min(Chunk, results.Length - start);
            restrictedMean.Run(Sets(sets, start, count), times[..count], results.Slice(start, count));
        }

        for (var i = 0; i < results.Length; i++)
        {
            var set = Sets(sets, i, 1);
            var isMissing = double.IsNaN(results[i]) && !set.Contains(double.NaN);
            results[i] = set.Contains(double.NaN) ? double.NaN
                : Math.Min(time, isMissing ? Properties.Moments.RestrictedMean(new Distribution(model, [.. set]), time) : results[i]);
        }
    }

    /// <summary>False where the formula gives no law at these values, as at a 0/0 whose limit the algebra has not found.</summary>
    public bool IsDefined(double[] parameters) => HasUnitMass(parameters) && Array.TrueForAll([0.25, 0.75], share =>
    {
        var level = share * (1 - Portable.Exp(LogNeverFailing(parameters)));

        // The quartile of a sound law may lie beyond the doubles, and then only the sum is tried.
        var x = Evaluate(ModelFunction.Quantile, parameters, level);
        var isInside = x > Minimum && double.IsFinite(x);
        var all = new double[3];
        tails.Run(parameters, [isInside ? x : 1], all);
        var (cdf, survival) = (Portable.Exp(all[0]), Portable.Exp(all[1]));
        var meetsLevel = isInside ? Math.Abs(cdf - level) < Noise : !double.IsNaN(x);
        return meetsLevel && Math.Abs(cdf + survival - 1) < Noise && !double.IsNaN(all[2]);
    });

    /// <summary>The points at which log(F / S) has these values, however extreme, among the units that fail.</summary>
    public double[] QuantilesOfLogOdds(ReadOnlySpan<double> parameters, ReadOnlySpan<double> logOdds)
    {
        var (times, never) = (logOdds.ToArray(), LogNeverFailing(parameters));
        for (var i = 0; i < times.Length && never > double.NegativeInfinity; i++)
        {
            times[i] = Portable.Log(-Portable.Expm1(never)) - Portable.LogSum(never, -times[i]);
        }

        solver.Run(parameters, times, times);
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
            else if (results[i] <= LawComposer.LeastLog && model.IsRough)
            {
                results[i] = double.NegativeInfinity;
            }
        }
    }

    /// <summary>The value outside the support, at its ends, or so far into a tail that the formula has broken down.</summary>
    private double AtEdge(ModelFunction function, ReadOnlySpan<double> parameters, double x, double computed)
    {
        Span<double> all = stackalloc double[3];
        tails.Run(parameters, [x], all);
        var (lower, upper) = EndsAt(parameters);
        var low = x <= lower || (x < upper && all[1] > -1e-12);
        var high = x >= upper || (x > lower && all[0] > -1e-12);
        var never = LogNeverFailing(parameters);
        var isOnEnd = double.IsFinite(x) && (x == lower || x == upper);
        return function switch
        {
            ModelFunction.LogPdf or ModelFunction.LogHazard when isOnEnd && !double.IsNaN(computed) => computed,
            ModelFunction.LogPdf or ModelFunction.LogHazard when isOnEnd =>
                Portable.Log(Properties.EndLimits.At(new Distribution(model, parameters.ToArray()), low ? ModelFunction.LogPdf : function, low ? -1 : 1)),
            _ when !low && !high => double.NaN,
            ModelFunction.LogCdf => low ? double.NegativeInfinity : Portable.Log1p(-Portable.Exp(never)) + 0.0,
            ModelFunction.LogSurvival => low ? 0 : never,
            ModelFunction.LogHazard when high && never == double.NegativeInfinity => double.NaN,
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

        // Past the end of a defective law, its quantile's formula may go on giving numbers.
        closedQuantileOfLog.Run(parameters, logSurvivals, results);
        if (model.IsDefective)
        {
            return false;
        }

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

        var (unsolved, isShared) = (false, parameters.Length == model.Parameters.Count);
        var never = isShared ? Portable.Exp(LogNeverFailing(parameters)) : 0;
        for (var i = 0; i < count; i++)
        {
            // From here on the levels are the log odds still to be solved for.
            var neverFails = model.IsDefective && both[count + i] < (isShared ? never : Portable.Exp(LogNeverFailing(Sets(parameters, i, 1))));
            var solved = neverFails || (double.IsFinite(results[i]) && both[i] > 0 && both[count + i] > 1e-300);
            levels[i] = solved ? double.NaN : Portable.Log(both[i]) - (fromLog ? levels[i] : Portable.Log(both[count + i]));
            results[i] = neverFails ? double.PositiveInfinity : solved ? results[i] : double.NaN;
            unsolved |= !solved;
        }

        if (unsolved)
        {
            solver.Run(parameters, levels, both[..count]);
            for (var i = 0; i < count; i++)
            {
                results[i] = double.IsNaN(levels[i]) ? results[i] : both[i];
            }
        }
    }
}
