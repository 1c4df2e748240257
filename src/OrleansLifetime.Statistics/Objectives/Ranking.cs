using System.Buffers;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Formulas.LogSpace;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>
/// The objective of an estimator that sets each ordered time x against a score s of its rank i, as a sum of weighted terms.
/// Each is maximised, and scaled to curve about as a log-likelihood does, so that the search's tolerances suit it.
/// <code>
///   ls        −6 (F − s)²                     s = i / (n + 1)              Swain, Venkatraman and Wilson (1988)
///   wls       −(F − s)² / (s (1 − s))         the same
///   cvm       −6 (F − s)²                     s = (i − ½) / n              Macdonald (1971)
///   ad        2 (s ln F + (1 − s) ln S)       the same                     Luceño (2006)
///   rad       2 (F + (1 − s) ln S)            the same
///   quantile  −(x − Q(s))² / (2 var x)        s = i / (n + 1)              Kao (1958)
///   rrx       −(X − a − b s)² / (2 var X)     s = the height on the paper  Johnson (1964)
///   rry       −(s − (X − a) / b)²             the same
/// </code>
/// On probability paper X is the time or its logarithm, and the law is the line X = a + b s.
/// </summary>
internal sealed class Ranking(Model model, Estimator estimator)
{
    // Half the reciprocal of a uniform's variance.
    private const double WeightOfProbability = 6;

    /// <summary>The term without its weight, in the time, the parameters and the score, which is <see cref="Likelihood.End"/>.</summary>
    public Expr Term()
    {
        static Expr Square(Expr value) => value * value;
        var (x, score, law) = (Model.X, Likelihood.End, model.Formulas);
        if (estimator.IsRankRegression())
        {
            var (place, start) = (model.Paper!.Across(x), model.Paper.Across(Quantile(ProbabilityPaper.LowerQuartile)));
            var slope = model.Paper.Across(Quantile(ProbabilityPaper.UpperQuartile)) - start;
            return -Square(estimator == Estimator.Rrx ? place - start - (slope * score) : score - ((place - start) * (1 / slope)));
        }

        // The plain cdf is the cheaper, but it holds only where the support has no end.
        var cdf = model.HasEnds || model.IsNumerical ? Expr.Exp(law.LogCdf) : law.Cdf;
        return estimator switch
        {
            Estimator.Ad => (score * law.LogCdf) + ((1 - score) * law.LogSurvival),
            Estimator.Rad => cdf + ((1 - score) * law.LogSurvival),
            Estimator.Quantile => -Square(x - Quantile(score)),
            _ => -Square(cdf - score),
        };
    }

    /// <summary>A row for each term: its time, its score in place of the later time, and its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LifetimeData Rows(LifetimeData data)
    {
        var summary = data.Summarise();
        var count = (int)summary.Failures;
        var buffer = ArrayPool<double>.Shared.Rent(3 * count);
        Span<double> times = buffer.AsSpan(0, count), scores = buffer.AsSpan(count, count), weights = buffer.AsSpan(2 * count, count);
        OrderedFailures.Of(data, times, ranks: scores);
        ToScores(scores, summary.Units);
        Weigh(times, scores, weights);
        var rows = Merged(times, scores, weights);
        ArrayPool<double>.Shared.Return(buffer);
        return rows;
    }

    private static double Variance(ReadOnlySpan<double> values)
    {
        double sum = 0, squares = 0;
        foreach (var value in values)
        {
            sum += value - values[0];
            squares += (value - values[0]) * (value - values[0]);
        }

        // Tied times still have a distance from a law, in their own unit.
        var variance = (squares - (sum * sum / values.Length)) / values.Length;
        return variance > 0 || values.IsEmpty ? variance : values[0] == 0 ? 1 : values[0] * values[0];
    }

    private Expr Quantile(Expr level) => model.HasClosedQuantile
        ? ModelFormulas.QuantileOf(model).Substitute(new Dictionary<Expr, Expr> { [ModelFormulas.Below] = level, [ModelFormulas.Above] = 1 - level })
        : QuantileSolver.TimeAt(model, Expr.Log(level / (1 - level)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToScores(Span<double> ranks, double units)
    {
        // Bernard's median rank is (r − 0.3) / (n + 0.4).
        var offset = estimator.IsRankRegression() ? 0.3 : estimator is Estimator.Cvm or Estimator.Ad or Estimator.Rad ? 0.5 : 0;
        foreach (ref var rank in ranks)
        {
            rank = (rank - offset) / (units + 1 - (2 * offset));
        }

        if (estimator.IsRankRegression())
        {
            model.Paper!.ToHeights(ranks);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(ReadOnlySpan<double> times, ReadOnlySpan<double> scores, Span<double> weights)
    {
        times.CopyTo(weights);
        if (estimator == Estimator.Rrx)
        {
            model.Paper!.ToPlaces(weights);
        }

        weights.Fill(estimator switch
        {
            Estimator.Ls or Estimator.Cvm => WeightOfProbability,
            Estimator.Ad or Estimator.Rad => 2,
            Estimator.Quantile or Estimator.Rrx => 0.5 / Variance(weights),
            _ => 1,
        });
        for (var i = 0; estimator == Estimator.Wls && i < weights.Length; i++)
        {
            weights[i] = 1 / (scores[i] * (1 - scores[i]));
        }
    }

    /// <summary>
    /// Tied times share their mean score. That changes a term only by a constant, unless the parameters multiply the score's square.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LifetimeData Merged(Span<double> times, Span<double> scores, Span<double> weights)
    {
        var last = -1;
        for (var i = 0; i < times.Length; i++)
        {
            if (last >= 0 && times[i] == times[last] && estimator is not (Estimator.Quantile or Estimator.Rrx))
            {
                weights[last] += weights[i];
                scores[last] += (scores[i] - scores[last]) * weights[i] / weights[last];
            }
            else
            {
                last++;
                (times[last], scores[last], weights[last]) = (times[i], scores[i], weights[i]);
            }
        }

        var rows = GC.AllocateUninitializedArray<Observation>(last + 1);
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = new Observation(times[i], scores[i], Weight: weights[i]);
        }

        return new LifetimeData(rows);
    }
}
